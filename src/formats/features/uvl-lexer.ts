/** The tokens of UVL. Within brackets a line goes on, and comments and blank lines give no token. */
import { Fault, mention } from "../fault.js";

export interface Token {
  readonly kind: "word" | "quoted" | "string" | "number" | "sign" | "line end" | "file end";
  /** With its quotes, so that no quoted name is taken for a keyword or a sign. */
  readonly text: string;
  readonly offset: number;
  readonly line: number;
}

const KINDS = ["word", "quoted", "string", "number", "sign"] as const;
const TOKEN =
  /([\p{L}_][\p{L}\p{N}\p{M}_#§%?\\';]*)|("[^"\n]*")|('[^'\n]*')|(\d*\.\d+(?:[eE][+-]?\d+)?|\d+(?:[eE][+-]?\d+)?)|(<=>|=>|[=<>!]=|\.\.|[-+*/<>!&|()[\]{},.])/uy;
const SPACE = /[^\S\n]*/y;

export class Lexer {
  token: Token = { kind: "line end", text: "", offset: 0, line: 1 };
  /** The white space that opens the line of `token`. */
  indent = "";
  /** Where the token before `token` ends. */
  end = 0;
  readonly #text: string;
  readonly #open: Token[] = [];
  #at = 0;
  #line = 1;

  constructor(text: string) {
    this.#text = text;
    this.next();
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
    const { kind, text, offset } = this.token;
    const found = text === "" ? `the end of the ${kind === "line end" ? "line" : "file"}` : mention(text);
    return new Fault("syntax", offset, `expected ${what}, but found ${found}`);
  }

  #space(): string {
    SPACE.lastIndex = this.#at;
    const space = SPACE.exec(this.#text)?.[0] ?? "";
    this.#at += space.length;
    return space;
  }

  #scan(opensLine: boolean): Token {
    const text = this.#text;
    for (;;) {
      const isAtMargin = this.#at === 0 || text[this.#at - 1] === "\n";
      const space = this.#space();
      if (opensLine && isAtMargin) this.indent = space;
      const [offset, line] = [this.#at, this.#line];
      if (offset === text.length) {
        const open = this.#open.at(-1);
        if (open !== undefined) throw new Fault("syntax", open.offset, `${mention(open.text)} is never closed`);
        return { kind: opensLine ? "file end" : "line end", text: "", offset, line };
      }
      if (text[offset] === "\n") {
        this.#at++;
        this.#line++;
        if (!opensLine && this.#open.length === 0) return { kind: "line end", text: "", offset, line };
      } else if (text.startsWith("//", offset)) {
        const end = text.indexOf("\n", offset);
        this.#at = end < 0 ? text.length : end;
      } else if (text.startsWith("/*", offset)) {
        const end = text.indexOf("*/", offset + 2);
        if (end < 0) throw new Fault("syntax", offset, "the comment is never closed");
        for (; this.#at < end + 2; this.#at++) if (text[this.#at] === "\n") this.#line++;
      } else return this.#token(offset, line);
    }
  }

  #token(offset: number, line: number): Token {
    TOKEN.lastIndex = offset;
    const match = TOKEN.exec(this.#text);
    if (match === null) {
      const [character] = this.#text.slice(offset, offset + 2);
      const message = /["']/.test(character)
        ? "the quote is not closed on its line"
        : `UVL has no ${mention(character)}; a name that holds one needs straight double quotes`;
      throw new Fault("syntax", offset, message);
    }
    const token = { kind: KINDS[match.indexOf(match[0], 1) - 1], text: match[0], offset, line };
    this.#at += token.text.length;
    if (/^[([{]/.test(token.text)) this.#open.push(token);
    else if (/^[)\]}]/.test(token.text)) this.#open.pop();
    return token;
  }
}
