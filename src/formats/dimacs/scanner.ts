import { Fault, mention } from "../fault.js";
import type { Report } from "../report.js";
import { endOfLine, type Input, type Word } from "../source.js";
import { Annotations } from "./annotations.js";
import { bounded, type Header, isMaxSat, maxSatFault, parseHeader } from "./header.js";
import { type NameComment, parseNameComment } from "./names.js";

interface SignedClause extends Word {
  readonly numbers: number[];
  /** An odd number of its literals hold: CryptoMiniSat's `x1 2 0`. */
  readonly isParity: boolean;
}

const DIRECTIVE = /^(?:c|(?:p|w|vp)\s)/;
const PARITY = /^x\s*[-+]?\d/;
const WHOLE_CLAUSE = /^(?:x\s*)?[-+]?\d.*\s0(?:\s|$)/;

const isBlank = (code: number): boolean =>
  code === 0x20 || (code >= 0x09 && code <= 0x0d) || (code >= 0xa0 && /\s/.test(String.fromCharCode(code)));
const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;

/** The syntax of DIMACS: a header, comments, and clauses that end in 0 wherever the lines break. */
export class DimacsScanner {
  header: Header | undefined;
  readonly annotations = new Annotations();
  readonly nameComments: NameComment[] = [];
  readonly clauses: SignedClause[] = [];
  /** The greatest variable in a clause. */
  highest = 0;
  /** False once a line was faulty, after which the counts mean nothing. */
  sound = true;
  readonly #input: Input;
  readonly #report: Report;
  /** The file is in some other format, so only one error is reported. */
  #foreign = false;
  /** The clause that still lacks its 0, and where it starts. */
  #open: number[] = [];
  #openOffset = 0;
  #isParity = false;
  /** Whether what follows the declared clauses is something else. It is decided once, on getting there. */
  #hasAppendix: boolean | undefined;

  constructor(input: Input, report: Report) {
    this.#input = input;
    this.#report = report;
  }

  scan(): void {
    const { text } = this.#input;
    for (let at = 0; at < text.length && !this.#foreign; at++) {
      const end = endOfLine(text, at);
      while (at < end && isBlank(text.charCodeAt(at))) at++;
      if (text[at] === "%") {
        this.#trailer(at);
        break;
      }
      try {
        if (at < end && !this.#isInAppendix(at, end)) {
          if (isDigit(text.charCodeAt(at)) || text[at] === "-") this.#numbers(at, end);
          else this.#directive(at, end);
        }
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        this.#report.fault(error);
        this.sound = false;
        this.#open = [];
        this.#isParity = false;
      }
      at = end;
    }
    if (this.#open.length === 0) return;
    const message = "the last clause does not end in 0; it is kept, but the file may be cut short";
    this.#report.warn(this.#input.at(this.#openOffset), "file endings", message);
    this.#close(this.#openText());
  }

  /** Some files go on after their clauses, with marginals or a solver's output. One more clause there rules that out. */
  #isInAppendix(start: number, end: number): boolean {
    if (this.#hasAppendix === false || this.clauses.length !== this.header?.clauses || this.#open.length > 0)
      return false;
    const { text } = this.#input;
    if (DIRECTIVE.test(text.slice(start, end))) return false;
    if (this.#hasAppendix === undefined) {
      const [rest] = text.slice(start).split(/^[^\S\n]*%/m, 1);
      const lines = rest
        .split("\n")
        .map((line) => line.trim())
        .filter((line) => !DIRECTIVE.test(line));
      this.#hasAppendix =
        lines.some((line) => /[^-+\d\s]/.test(line)) &&
        !lines.some((line) => WHOLE_CLAUSE.test(line) || isMaxSat(line));
      const message = "the text after the declared clauses is not read, since it holds no clause";
      if (this.#hasAppendix) this.#report.warn(this.#input.at(start), "file endings", message);
    }
    return this.#hasAppendix;
  }

  #openText(): string {
    return (this.#isParity ? "x" : "") + this.#open.join(" ");
  }

  #directive(start: number, end: number): void {
    const input = this.#input;
    const line = { text: input.text.slice(start, end).trimEnd(), input, offset: start };
    this.#foreign = isMaxSat(line.text);
    if (this.#foreign) throw maxSatFault(line);
    if (this.annotations.read(line)) return;
    if (line.text.startsWith("c")) {
      const named = parseNameComment(line, this.header !== undefined);
      if (named !== undefined) this.nameComments.push(named);
    } else if (line.text.startsWith("p")) {
      if (this.header !== undefined) throw new Fault(line, "a second header; a file holds one formula", "syntax");
      this.header = parseHeader(line);
    } else if (PARITY.test(line.text)) {
      if (this.#open.length > 0) throw new Fault(line, "the clause before this line does not end in 0", "syntax");
      this.#isParity = true;
      this.#numbers(start + 1, end);
    } else this.#numbers(start, end);
  }

  #numbers(from: number, end: number): void {
    const input = this.#input;
    const { text } = input;
    for (let at = from; at < end; at++) {
      if (isBlank(text.charCodeAt(at))) continue;
      const start = at;
      const negative = text[at] === "-";
      if (negative || text[at] === "+") at++;
      let value = 0;
      const digits = at;
      for (; at < end && isDigit(text.charCodeAt(at)); at++) value = value * 10 + text.charCodeAt(at) - 0x30;
      if (at === digits || (at < end && !isBlank(text.charCodeAt(at))) || (negative && value === 0)) {
        const [word] = text.slice(start, end).split(/\s/, 1);
        throw new Fault(
          input.at(start),
          `expected a literal such as 7 or -7, or 0, but found ${mention(word)}`,
          "syntax",
        );
      }
      if (this.#open.length === 0) this.#openOffset = start;
      if (value > this.highest) this.highest = bounded(value, input.at(start));
      if (value !== 0) this.#open.push(negative ? -value : value);
      else if (this.#openOffset < from || this.#isParity) this.#close(`${this.#openText()} 0`);
      else this.#close(text.slice(this.#openOffset, at));
    }
  }

  #close(text: string): void {
    if (this.#open.length === 0) {
      const message = "a 0 with no literal before it is the empty clause, which nothing satisfies";
      this.#report.warn(this.#input.at(this.#openOffset), "empty clauses", message);
    }
    this.clauses.push({
      numbers: this.#open,
      isParity: this.#isParity,
      text,
      input: this.#input,
      offset: this.#openOffset,
    });
    this.#isParity = false;
    this.#open = [];
  }

  /** SATLIB ends its files with `%` and a 0 that is no clause. */
  #trailer(at: number): void {
    if (/^(?:0\s*)?$/.test(this.#input.text.slice(at + 1).trimStart())) return;
    this.#report.warn(this.#input.at(at), "file endings", '"%" ends the file; what follows it is not read');
  }
}
