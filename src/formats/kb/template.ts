/** The template tag `kb`, which writes a program's values into `.kb` text so that none can be read as syntax. */
import { usage } from "../../check.js";
import { nameOfLiteral, quote } from "../../logic/names.js";

/** Text that the tag copies as it is. */
class Fragment {
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  toString(): string {
    return this.#text;
  }
}

type Value = string | number | bigint | Fragment;

/** Quoted names and comments. A quote that is left once they are taken out is open. */
const CLOSED = /"(?:\\.|[^"\\\n])*"|“[^”\n]*”|#.*/g;

function spell(value: unknown): string {
  if (typeof value === "string" && value !== "") return quote(value);
  if (Number.isFinite(value) || typeof value === "bigint" || value instanceof Fragment) return String(value);
  const kind = Array.isArray(value) ? "an empty or nested array" : value === "" ? "an empty string" : undefined;
  const found = kind ?? (value instanceof Object ? `a value of type ${typeof value}` : String(value));
  throw usage(`kb takes names, finite numbers, kb.literal(), kb.raw() and arrays of those, not ${found}`);
}

/** Each string becomes one quoted name, whatever it holds, each number a number, and an array a list with commas. */
export function kb(parts: TemplateStringsArray, ...values: readonly (Value | readonly Value[])[]): string {
  if (!Array.isArray(parts?.raw)) throw usage("kb is a template tag: write kb`…`, without brackets");
  const texts = parts.map((part, i) => part ?? parts.raw[i]);
  if (/["“].*\0/.test(texts.join("\0").replace(CLOSED, (text) => (/^[^#].*\0/.test(text) ? text : ""))))
    throw usage("kb quotes each name itself; put no value between quotes, and join the parts of a name first");
  const spelled = values.map((value) =>
    Array.isArray(value) && value.length > 0 ? Array.from(value, spell).join(", ") : spell(value),
  );
  return texts.map((text, i) => text + (spelled[i] ?? "")).join("");
}

/** A literal as results spell it, such as `!pump`, or the conjunction of a list of them. */
kb.literal = (literals: string | readonly string[]): Fragment => {
  const spelled = [literals].flat().map((literal) => {
    if (typeof literal !== "string") throw usage("kb.literal takes a literal of a result, or an array of them");
    return (literal.startsWith("!") ? "!" : "") + spell(nameOfLiteral(literal));
  });
  return new Fragment(spelled.length > 1 ? `(${spelled.join(" & ")})` : (spelled[0] ?? "true"));
};

/** Text that is already `.kb`, such as what another use of the tag gave. It is not checked. */
kb.raw = (text: string): Fragment => {
  if (typeof text !== "string") throw usage("kb.raw takes a string");
  return new Fragment(text);
};
