/** The tokens of UVL. Within brackets a line goes on, and comments and blank lines give no token. */
import { Fault, mention } from "../fault.js";
import { endOfLine, type Input, type Word } from "../source.js";

/** Its text has its quotes, so that no quoted name is taken for a keyword or a sign. */
export interface Token extends Word {
  readonly kind: "word" | "quoted" | "string" | "number" | "sign" | "line end" | "file end";
}

const KINDS = ["word", "quoted", "string", "number", "sign"] as const;
const TOKEN =
  /([\p{L}_][\p{L}\p{N}\p{M}_#§%?\\';]*)|("[^"\n]*")|('[^'\n]*')|(\d*\.\d+(?:[eE][+-]?\d+)?|\d+(?:[eE][+-]?\d+)?)|(<=>|=>|[=<>!]=|\.\.|[-+*/<>!&|()[\]{},.])/uy;
const SPACE = /[^\S\n]*/y;

export class Lexer {
  token: Token;
  /** The white space that opens the line of `token`. */
  indent = "";
  /** Where the token before `token` ends. */
  end = 0;
  readonly #input: Input;
  readonly #open: Token[] = [];
  #at = 0;

  constructor(input: Input) {
    this.#input = input;
    this.token = this.#scan(true);
  }

  /** Moves on, and gives the token that was passed. */
  next(): Token {
    const passed = this.token;
    this.end = passed.offset + passed.text.length;
    this.token = this.#scan(passed.kind === "line end" || passed.kind === "file end");
    return passed;
  }

  take(text: string): boolean {
    const isNext = this.token.text === text;
    if (isNext) this.next();
    return isNext;
  }

  expected(what: string): Fault {
    const { kind, text } = this.token;
    const found = text === "" ? `the end of the ${kind === "line end" ? "line" : "file"}` : mention(text);
    return new Fault(this.token, `expected ${what}, but found ${found}`, "syntax");
  }

  #scan(opensLine: boolean): Token {
    const input = this.#input;
    const { text } = input;
    for (;;) {
      SPACE.lastIndex = this.#at;
      const space = SPACE.exec(text)?.[0] ?? "";
      if (opensLine && (this.#at === 0 || text[this.#at - 1] === "\n")) this.indent = space;
      this.#at += space.length;
      const offset = this.#at;
      if (offset === text.length) {
        const open = this.#open.at(-1);
        if (open !== undefined) throw new Fault(open, `${mention(open.text)} is never closed`, "syntax");
        return { kind: opensLine ? "file end" : "line end", text: "", input, offset };
      }
      if (text[offset] === "\n") {
        this.#at++;
        if (!opensLine && this.#open.length === 0) return { kind: "line end", text: "", input, offset };
      } else if (text.startsWith("//", offset)) this.#at = endOfLine(text, offset);
      else if (text.startsWith("/*", offset)) {
        const end = text.indexOf("*/", offset + 2);
        if (end < 0) throw new Fault(input.at(offset), "the comment is never closed", "syntax");
        this.#at = end + 2;
      } else return this.#token(input, offset);
    }
  }

  #token(input: Input, offset: number): Token {
    TOKEN.lastIndex = offset;
    const match = TOKEN.exec(input.text);
    if (match === null) {
      const [character] = input.text.slice(offset, offset + 2);
      const message = /["']/.test(character)
        ? "the quote is not closed on its line"
        : `UVL has no ${mention(character)}; a name that holds one needs straight double quotes`;
      throw new Fault(input.at(offset), message, "syntax");
    }
    const token = { kind: KINDS[match.indexOf(match[0], 1) - 1], text: match[0], input, offset };
    this.#at += token.text.length;
    if (/^[([{]/.test(token.text)) this.#open.push(token);
    else if (/^[)\]}]/.test(token.text)) this.#open.pop();
    return token;
  }
}
