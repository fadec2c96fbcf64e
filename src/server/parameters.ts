/**
 * Reads a question's options from a query string or a JSON body, and describes them for OpenAPI.
 *
 * A value is converted to its option's type where that keeps its meaning: "5" to 5, 7 to the name "7", 1 to true, a value
 * to a list of one and back. A value that has another type even then is refused.
 */
import { usage } from "../check.js";
import { option } from "../option-names.js";
import { type JsonSchema, type Option, type Options, refusal, splitAtCommas } from "../options.js";

export type Part = "body" | "query string";

/** The options that one part of a request can hold. `required` names those that it must. */
export class Parameters {
  readonly #declared: ReadonlyMap<string, Option & { readonly schema: JsonSchema }>;
  readonly #part: Part;
  readonly #required: readonly string[];

  constructor(options: Options, part: Part, required: readonly string[] = []) {
    this.#declared = new Map(
      Object.entries(options).flatMap(([name, { schema, ...rest }]) =>
        schema && (part === "body" || schema.type !== "object") ? [[name, { schema, ...rest }]] : [],
      ),
    );
    this.#part = part;
    this.#required = required;
  }

  get schema(): object {
    const properties = [...this.#declared].map(([name, { schema, help, byDefault, default: value = byDefault }]) => [
      name,
      { ...schema, description: value === undefined ? help : `${help} (default ${value})` },
    ]);
    const required = this.#required.length > 0 && { required: this.#required };
    return { type: "object", properties: Object.fromEntries(properties), ...required, additionalProperties: false };
  }

  /** Leaves out what `read` would refuse as unknown. */
  known(given: unknown): object {
    return Object.fromEntries(Object.entries(given as object).filter(([name]) => this.#declared.has(name)));
  }

  /** `null` counts as left out, both for one option and for the whole part. */
  read(given: unknown): Record<string, unknown> {
    const sent = (given ?? {}) as Readonly<Record<string, unknown>>;
    if (typeof sent !== "object" || Array.isArray(sent)) throw usage("the body must be a JSON object");
    const values: Record<string, unknown> = {};
    for (const name in sent) {
      if (sent[name] === null) continue;
      const declared = this.#declared.get(name);
      if (declared === undefined) throw usage(`${JSON.stringify(name)} is no option of this route's ${this.#part}`);
      const value = converted(sent[name], declared.schema);
      if (!hasType(value, declared.schema)) throw refusal(name, declared, sent[name]);
      values[name] = declared.commas ? splitAtCommas(value as string[]) : value;
    }
    for (const name of this.#required)
      if (values[name] === undefined) throw usage(`this route needs ${option(name)} in its ${this.#part}`);
    return values;
  }
}

function converted(value: unknown, { type, items }: JsonSchema): unknown {
  if (items !== undefined) return (Array.isArray(value) ? value : [value]).map((item) => converted(item, items));
  if (type === "object") return value;
  const one: unknown = Array.isArray(value) && value.length === 1 ? value[0] : value;
  // Other numbers may not print as they were written: 1.10 would become the name "1.1".
  if (type === "string") return Number.isSafeInteger(one) ? String(one) : one;
  if (type === "boolean") return one === "true" || one === 1 ? true : one === "false" || one === 0 ? false : one;
  return typeof one === "string" && one.trim() !== "" ? Number(one) : one;
}

function hasType(value: unknown, { type, items }: JsonSchema): boolean {
  if (items !== undefined) return (value as unknown[]).every((item) => hasType(item, items));
  return typeof value === (type === "integer" ? "number" : type);
}
