import { endOfName, isKeyword, type Keyword } from "../../logic/names.js";
import { Fault, mention } from "../fault.js";
import { endOfLine, type Input, type Place } from "../source.js";

/** Every spelling of an operator gives the same token. An `invalid` token has its cause in `Lexer.value`. */
export type Token = Keyword | "name" | "implies" | "iff" | "(" | ")" | "," | "end" | "invalid";

const NEWLINE = 0x0a;
const QUOTE = 0x22;
const HASH = 0x23;
const AMPERSAND = 0x26;
const MINUS = 0x2d;
const DOT = 0x2e;
const SEMICOLON = 0x3b;
const GREATER = 0x3e;
const BACKSLASH = 0x5c;
const BAR = 0x7c;

const IN_NAME = Uint8Array.from({ length: 128 }, (_, code) => endOfName(String.fromCharCode(code), 0));

/** A statement continues on the next line after one of these. */
const OPERATORS: ReadonlySet<Token> = new Set(["not", "and", "xor", "or", "implies", "iff", "if", "then"]);

const ESCAPE = /\\(?:u[0-9a-fA-F]{4}|["\\/bfnrt])/y;
/** The arrows other than `->`. Word processors turn its hyphen into a dash. */
const ARROW = /<[-=–—−]>|[=–—−]>/y;
/** Each curly quote, and those that close it. */
const CURLY = new Map([
  ["“", '”“"'],
  ["”", '”“"'],
  ["„", '”“"'],
  ["‘", "’"],
]);
/** Nothing but spaces and comments, up to the end of the line or of the text. */
const REST_OF_LINE = /[^\S\n]*(?:#[^\n]*)?(?:\n|$)/y;
const REST_OF_TEXT = /\s*(?:#[^\n]*(?:\n\s*|$))*$/y;

/** The tokens of one character, by its code. */
const SIGNS = new Map<number, Token>();
const SPELLINGS = {
  not: "!-~¬",
  and: "&∧",
  xor: "^",
  or: "|∨",
  implies: "→⇒",
  iff: "↔⇔",
  "(": "(",
  ")": ")",
  ",": ",",
};
for (const [token, signs] of Object.entries(SPELLINGS))
  for (const sign of signs) SIGNS.set(sign.charCodeAt(0), token as Token);

/** Hints for operators that other languages have and this one lacks. */
const MEANT = new Map([
  ["=", 'a value is written "x", "!x" or "choice.value", equivalence is "<->", and '],
  ["+", '"or" is "|", and '],
  ["*", '"and" is "&", and '],
  ["/", 'a comment starts with "#", and '],
  ["<", 'the arrows are "->" and "<->", and '],
]);

/** Splits formulas into tokens, one at a time and without an object for each. */
export class Lexer {
  readonly input: Input;
  readonly text: string;
  token: Token = "end";
  /** For a name, the name without quotes or escapes. */
  value = "";
  start = 0;
  end = 0;
  /** Where the token before this one ended. */
  previousEnd = 0;
  /** How many brackets are open. */
  depth = 0;
  readonly #lines: boolean;

  /** With `lines`, the end of a complete line is an `end` token; without, only the end of the text is. */
  constructor(input: Input, lines: boolean) {
    this.input = input;
    this.text = input.text;
    this.#lines = lines;
  }

  /** Forgets the current statement; the next token is the first from `offset` on. */
  seek(offset: number): void {
    this.token = "end";
    this.end = offset;
    this.depth = 0;
  }

  next(): Token {
    const { text } = this;
    this.previousEnd = this.end;
    for (let at = this.end; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 0x20) continue;
      if (code < 128 && IN_NAME[code] === 1) return this.#word(at);
      if (code === MINUS && text.charCodeAt(at + 1) === GREATER) return this.#emit("implies", at, at + 2);
      const token = SIGNS.get(code);
      if (token !== undefined) {
        if (token === "(") this.depth++;
        else if (token === ")") this.depth--;
        const doubled = (code === AMPERSAND || code === BAR) && text.charCodeAt(at + 1) === code;
        return this.#emit(token, at, at + (doubled ? 2 : 1));
      }
      if (code === NEWLINE) {
        if (this.#lines && this.depth <= 0 && !OPERATORS.has(this.token)) return this.#emit("end", at, at + 1);
      } else if (code === HASH) at = endOfLine(text, at) - 1;
      else if (code === QUOTE) return this.#quoted(at, '"');
      else if (code === SEMICOLON) return this.#semicolon(at);
      else if (!/\s/.test(text[at])) return this.#other(at);
    }
    return this.#emit("end", text.length, text.length);
  }

  /** A copy that can read ahead, as if the current token were a name. */
  ahead(): Lexer {
    const copy = new Lexer(this.input, this.#lines);
    copy.token = "name";
    copy.end = this.end;
    copy.depth = this.depth;
    return copy;
  }

  /** Whether the current token is a keyword that is spelt in letters. `value` then holds that spelling. */
  get atKeyword(): boolean {
    return this.token !== "name" && isKeyword(this.spelling());
  }

  /** The next token, where nothing but a name can stand. */
  nextName(): Token {
    this.next();
    if (this.atKeyword) this.token = "name";
    return this.token;
  }

  /** The current token as written. */
  spelling(): string {
    return this.text.slice(this.start, this.end);
  }

  /** Whether the current token is this word, bare and in any case. */
  atWord(word: string): boolean {
    return this.end - this.start === word.length && this.spelling().toLowerCase() === word;
  }

  get place(): Place {
    return this.input.at(this.start);
  }

  fault(message: string, offset = this.start): Fault {
    return new Fault(this.input.at(offset), message, "syntax");
  }

  /** The fault "expected `wanted`, but found the current token". */
  unexpected(wanted: string, hint = ""): Fault {
    if (this.token === "invalid") return this.fault(this.value);
    if (this.token === "end") {
      const what = this.#lines ? "statement" : "formula";
      return this.fault(`expected ${wanted}, but the ${what} ends here`, this.previousEnd);
    }
    const found = mention(this.token === "name" ? this.value : this.spelling());
    return this.fault(`expected ${wanted}, but found ${found}${hint}`);
  }

  #emit(token: Token, start: number, end: number): Token {
    this.start = start;
    this.end = end;
    this.token = token;
    return token;
  }

  #invalid(start: number, end: number, cause: string): Token {
    this.value = cause;
    return this.#emit("invalid", start, end);
  }

  #word(start: number): Token {
    const { text } = this;
    let end = start;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code >= 128) end = endOfName(text, end);
      if (code >= 128 || IN_NAME[code] === 0) break;
    }
    if (text.charCodeAt(end - 1) === DOT && this.depth <= 0) {
      const closed = this.#endAfter(end);
      if (closed >= 0 && --end === start) return this.#emit("end", start, closed);
    }
    this.value = text.slice(start, end);
    return this.#emit(isKeyword(this.value) ? (this.value.toLowerCase() as Keyword) : "name", start, end);
  }

  /** Where the statement ends, if nothing of it comes after `offset`; otherwise -1. */
  #endAfter(offset: number): number {
    const rest = this.#lines ? REST_OF_LINE : REST_OF_TEXT;
    rest.lastIndex = offset;
    return rest.test(this.text) ? rest.lastIndex : -1;
  }

  #semicolon(at: number): Token {
    const closed = this.#endAfter(at + 1);
    if (closed >= 0) return this.#emit("end", at, closed);
    const advice = this.#lines ? "give each statement its own line" : 'join formulas with "&" or "|"';
    return this.#invalid(at, at + 1, `nothing may follow a closing ";"; ${advice}`);
  }

  #quoted(start: number, closers: string): Token {
    const { text } = this;
    let name = "";
    let from = start + 1;
    for (let at = from; at < text.length && text.charCodeAt(at) !== NEWLINE; at++) {
      const code = text.charCodeAt(at);
      if (closers.length === 1 ? code === closers.charCodeAt(0) : closers.includes(text[at])) {
        this.value = name + text.slice(from, at);
        if (this.value === "") return this.#invalid(start, at + 1, "a name cannot be empty");
        return this.#emit("name", start, at + 1);
      }
      if (code !== BACKSLASH) continue;
      ESCAPE.lastIndex = at;
      const sequence = ESCAPE.exec(text)?.[0];
      if (sequence === undefined) {
        return this.#invalid(at, endOfLine(text, at), "unknown escape; a backslash itself is written \\\\");
      }
      name += text.slice(from, at) + String(JSON.parse(`"${sequence}"`));
      from = at + sequence.length;
      at = from - 1;
    }
    return this.#invalid(start, endOfLine(text, start), "this quote is not closed on its line");
  }

  #other(at: number): Token {
    ARROW.lastIndex = at;
    if (ARROW.test(this.text)) return this.#emit(this.text[at] === "<" ? "iff" : "implies", at, ARROW.lastIndex);
    if (endOfName(this.text, at) > at) return this.#word(at);
    const closers = CURLY.get(this.text[at]);
    if (closers !== undefined) return this.#quoted(at, closers);
    const [character] = this.text.slice(at, at + 2);
    const cause = `unexpected character ${mention(character)}; ${MEANT.get(character) ?? ""}a name that holds it goes in double quotes`;
    return this.#invalid(at, at + character.length, cause);
  }
}
