import { LIMITS } from "../../limits.js";
import { and, count, FALSE, type Formula, iff, not, or, TRUE, xor } from "../../logic/formula.js";
import { positive } from "../../logic/literal.js";
import { Fault } from "../fault.js";
import type { Lexer, Token } from "./lexer.js";

export interface ParserOptions {
  readonly nesting?: number;
  /** Whether the base has a name of this spelling, which then wins over the keyword. */
  readonly isName?: (keyword: string) => boolean;
}

const PREFIXES: ReadonlySet<Token> = new Set(["not", "if", "fact", "assume"]);
const INFIXES: ReadonlySet<Token> = new Set(["and", "xor", "or", "then"]);
const COUNTS: ReadonlySet<Token> = new Set(["atleast", "atmost", "exactly"]);
const KEYWORD_HINT = "; a keyword is a name only in double quotes";

/** The grammar of formulas. Only brackets and the condition of an `if` recurse; operators are gathered in a loop. */
export class Parser {
  readonly #lexer: Lexer;
  /** Gives the variable of the lexer's current name. */
  readonly #resolve: () => number;
  readonly #nesting: number;
  readonly #isName: ParserOptions["isName"];

  constructor(lexer: Lexer, resolve: () => number, { nesting = LIMITS.nesting, isName }: ParserOptions = {}) {
    this.#isName = isName;
    this.#nesting = nesting;
    this.#lexer = lexer;
    this.#resolve = resolve;
  }

  /** The formula from the current token up to an `end` token. */
  formula(): Formula {
    const lexer = this.#lexer;
    const formula = this.#expression(0);
    if (this.#at("end")) return formula;
    if (this.#at(")")) throw lexer.fault("this bracket closes nothing");
    if (this.#at(","))
      throw lexer.unexpected("an operator", '; "and" is "&", and a name that holds a comma goes in double quotes');
    const joined = this.#at("name") || lexer.start === lexer.previousEnd;
    throw lexer.unexpected("an operator", joined ? "; a name with spaces or signs in it goes in double quotes" : "");
  }

  /** Where an operand may start, makes a name of a keyword that the base has as one, unless it has operands itself. */
  preferName(): Token {
    const lexer = this.#lexer;
    if (!this.#isNamed(lexer)) return lexer.token;
    const isOperator = COUNTS.has(lexer.token)
      ? lexer.ahead().next() === "("
      : PREFIXES.has(lexer.token) && this.#operandFollows();
    if (!isOperator) lexer.token = "name";
    return lexer.token;
  }

  #isNamed(lexer: Lexer): boolean {
    return this.#isName !== undefined && lexer.atKeyword && this.#isName(lexer.value);
  }

  /** Operands and infix operators alternate, so what ends a run of words that could be either decides them all. */
  #operandFollows(): boolean {
    const ahead = this.#lexer.ahead();
    let isEven = true;
    while (INFIXES.has(ahead.next()) && this.#isNamed(ahead)) {
      ahead.token = "name";
      isEven = !isEven;
    }
    const { token } = ahead;
    const isOperand = token === "name" || token === "(" || token === "not" || (ahead.atKeyword && !INFIXES.has(token));
    return isOperand === isEven;
  }

  #at(token: Token): boolean {
    return this.#lexer.token === token;
  }

  #take(token: Token): boolean {
    if (this.#lexer.token !== token) return false;
    this.#lexer.next();
    return true;
  }

  /** Each list is the unfinished chain of one operator. A looser operator finishes the tighter chains. */
  #expression(depth: number): Formula {
    let ands: Formula[] | undefined;
    let xors: Formula[] | undefined;
    let ors: Formula[] | undefined;
    let premises: Formula[] | undefined;
    let iffs: Formula[] | undefined;
    for (;;) {
      if (this.preferName() === "if" && !(ands || xors || ors)) {
        this.#enter(depth);
        premises = append(premises, not(this.#expression(depth + 1)));
        if (!this.#take("then")) throw this.#lexer.unexpected('"then"');
        continue;
      }
      let formula = this.#operand(depth);
      if (this.#take("and")) {
        ands = append(ands, formula);
        continue;
      }
      if (ands) formula = and(closed(ands, formula));
      ands = undefined;
      if (this.#take("xor")) {
        xors = append(xors, formula);
        continue;
      }
      if (xors) formula = xor(closed(xors, formula));
      xors = undefined;
      if (this.#take("or")) {
        ors = append(ors, formula);
        continue;
      }
      if (ors) formula = or(closed(ors, formula));
      ors = undefined;
      if (this.#take("implies")) {
        premises = append(premises, not(formula));
        continue;
      }
      if (premises) formula = or(closed(premises, formula));
      premises = undefined;
      if (!this.#take("iff")) return iffs ? equivalence(append(iffs, formula)) : formula;
      iffs = append(iffs, formula);
    }
  }

  #operand(depth: number): Formula {
    const lexer = this.#lexer;
    let negated = false;
    while (this.preferName() === "not" && this.#take("not")) negated = !negated;
    const { token, start } = lexer;
    let formula: Formula;
    if (token === "name") formula = positive(this.#resolve());
    else if (token === "(") {
      this.#enter(depth);
      formula = this.#expression(depth + 1);
      if (!this.#at(")")) throw this.#unclosed(start, 'an operator or ")"');
    } else if (token === "true") formula = TRUE;
    else if (token === "false") formula = FALSE;
    else if (token === "atleast" || token === "atmost" || token === "exactly") formula = this.#count(token, depth);
    else if (token === "if") throw lexer.fault('an "if" after a tighter operator needs brackets');
    else throw lexer.unexpected("a name or a formula", lexer.atKeyword ? KEYWORD_HINT : "");
    lexer.next();
    return negated ? not(formula) : formula;
  }

  /** Stops at the closing bracket. */
  #count(kind: "atleast" | "atmost" | "exactly", depth: number): Formula {
    const lexer = this.#lexer;
    if (lexer.next() !== "(") throw lexer.unexpected(`"(" after the keyword ${kind}`);
    const open = lexer.start;
    this.#enter(depth);
    if (!/^\d+$/.test(lexer.spelling())) throw lexer.unexpected(`a whole number, as in ${kind}(2, a, b, c)`);
    const bound = Number(lexer.value);
    if (lexer.next() !== ",") throw lexer.unexpected('"," and the formulas to count');
    const operands: Formula[] = [];
    while (this.#take(",")) operands.push(this.#expression(depth + 1));
    if (!this.#at(")")) throw this.#unclosed(open, 'an operator, "," or ")"');
    if (kind === "atmost") return count(0, Math.min(bound, operands.length), operands);
    return bound > operands.length ? FALSE : count(bound, kind === "exactly" ? bound : operands.length, operands);
  }

  /** Steps over the token that opens one more level. */
  #enter(depth: number): void {
    if (depth >= this.#nesting) {
      throw new Fault(this.#lexer.place, `the formula is nested more than ${this.#nesting} levels deep`, "limit");
    }
    this.#lexer.next();
  }

  /** Reports the bracket as unclosed if the text ends or another statement seems to start. */
  #unclosed(open: number, wanted: string): Fault {
    const lexer = this.#lexer;
    const newLine = !this.#at("invalid") && lexer.text.slice(lexer.previousEnd, lexer.start).includes("\n");
    if (this.#at("end")) return lexer.fault("this bracket is never closed", open);
    if (newLine) return lexer.fault("this bracket is not closed, or a line in it lacks its operator", open);
    return lexer.unexpected(wanted);
  }
}

function append(list: Formula[] | undefined, formula: Formula): Formula[] {
  if (list === undefined) return [formula];
  list.push(formula);
  return list;
}

/** A list that has grown by `push` keeps spare room, which would be most of a large model's memory. */
const closed = (list: Formula[], last: Formula): Formula[] =>
  list.length === 1 ? [list[0], last] : list.concat([last]);

/** `<->` is associative: a chain holds when an even number of its operands are false. */
function equivalence(operands: readonly Formula[]): Formula {
  if (operands.length === 2) return iff(operands[0], operands[1]);
  return operands.length % 2 === 1 ? xor(operands) : not(xor(operands));
}
