/** Answers clauses without parsing them as formulas, for one set of a query's options and one state of the file. */

import { usage } from "../../check.js";
import { ImplicateError } from "../../errors.js";
import { type Formula, or } from "../../logic/formula.js";
import { fromSigned } from "../../logic/literal.js";
import { printLiteral } from "../../logic/print.js";
import type { OpenBase } from "../../query/open-base.js";
import { withDescriptions } from "../../questions/descriptions.js";
import { type AnyAnswer, answerFormula, type QueryOptions, query } from "../../questions/query.js";
import { toJson } from "../../text.js";
import { TUNABLES } from "../../tunables.js";
import { ClauseReader, NOT_PLAIN } from "./clause-reader.js";
import { LineBuffer } from "./line-buffer.js";
import { PlainClauses, Verdict } from "./plain-clauses.js";

const JSON_START = '{"hypothesis":"';
const LINE_START = LineBuffer.of(JSON_START);

/** Runs work that makes diagrams, within the question's limits. */
export type Guard = <Result>(work: () => Result) => Result;

const readerOf = ({ stored }: OpenBase): ClauseReader => new ClauseReader(stored, TUNABLES.lookup.maxHeadByRows);

export class FastPath {
  readonly base: OpenBase;
  readonly #options: QueryOptions;
  readonly #reader: ClauseReader;
  #plain: PlainClauses | undefined;
  /** By verdict: a line of JSON from after the hypothesis on. Empty where names may bring descriptions with them. */
  #endings: readonly LineBuffer[] = [];
  /** By literal: its text as the first of a clause, and as a later one. */
  #spellings: (readonly [string, string] | undefined)[] | undefined;
  #questions: number;

  /** Preparing costs a few questions' time, so the first `delay` questions take the general route. */
  constructor(base: OpenBase, options: QueryOptions, delay: number) {
    this.base = base;
    this.#options = options;
    this.#questions = -delay;
    this.#reader = base.keep(readerOf);
  }

  /** `undefined` if the text is not a plain clause. */
  answer(text: string | undefined, guard: Guard): AnyAnswer | undefined {
    const plain = this.#plain ?? this.#prepare(guard);
    if (this.#questions <= 0 || typeof text !== "string") return undefined;
    const length = this.#reader.read(text);
    if (length === NOT_PLAIN) return undefined;
    const { literals } = this.#reader;
    const answer = plain && this.#fast(literals, length, text, guard);
    if (answer !== undefined) return answer;
    // Even where the rows cannot answer at once, the reader has been quicker than the parser.
    const clause: Formula[] = [];
    for (let i = 0; i < length; i++) clause.push(literals[i]);
    return this.#general(or(clause), text, guard);
  }

  /** The clause is the signed symbol ids from `from` up to `to`. */
  answerNumbers(numbers: ArrayLike<number>, from: number, to: number, guard: Guard): AnyAnswer {
    const { symbols } = this.base.stored;
    const literals = to - from <= this.#reader.literals.length ? this.#reader.literals : new Int32Array(to - from);
    this.#spellings ??= new Array(2 * symbols.length).fill(undefined);
    let text = "false";
    for (let i = from; i < to; i++) {
      const number = numbers[i];
      if (!Number.isInteger(number) || number === 0 || Math.abs(number) > symbols.length)
        throw usage(`${number} is no literal of this base, whose symbols are numbered from 1 to ${symbols.length}`);
      const literal = fromSigned(number);
      literals[i - from] = literal;
      this.#spellings[literal] ??= [printLiteral(literal, symbols), ` | ${printLiteral(literal, symbols)}`];
      const spelling = this.#spellings[literal];
      text = i === from ? spelling[0] : text + spelling[1];
    }
    const answer = (this.#plain ?? this.#prepare(guard)) && this.#fast(literals, to - from, text, guard);
    return answer ?? this.#general(or([...literals.subarray(0, to - from)]), text, guard);
  }

  /**
   * Writes the JSON for the line at `from`, if that is a clause whose answer is 0 or 1 throughout. Gives the place of the
   * line's line feed, or −1 if nothing was written.
   */
  writeConstant(input: LineBuffer, from: number, output: LineBuffer): number {
    if (this.#plain === undefined || this.#endings.length === 0) return -1;
    const reader = this.#reader;
    const length = reader.readLine(input, from);
    const verdict = length === NOT_PLAIN ? Verdict.declined : this.#plain.classify(reader.literals, length);
    if (verdict >= Verdict.between) return -1;
    output.copy(LINE_START, 0, LINE_START.length);
    if (reader.isVerbatim) output.copy(input, from, reader.end);
    else output.write(toJson(input.bytes.toString("utf8", from, reader.end).trim()).slice(1, -1));
    output.copy(this.#endings[verdict], 0, this.#endings[verdict].length);
    return reader.end;
  }

  #fast(literals: Int32Array, length: number, text: string, guard: Guard): AnyAnswer | undefined {
    const plain = this.#plain as PlainClauses;
    const verdict = plain.classify(literals, length);
    const answer =
      plain.answerAtOnce(verdict, text) ??
      (verdict === Verdict.between ? guard(() => plain.answer(literals, length, text)) : undefined);
    return answer && withDescriptions(this.base.stored.descriptions, query, answer);
  }

  #general(hypothesis: Formula, text: string, guard: Guard): AnyAnswer {
    const answer = guard(() => answerFormula(this.base, hypothesis, text, this.#options));
    return withDescriptions(this.base.stored.descriptions, query, answer);
  }

  #prepare(guard: Guard): PlainClauses | undefined {
    if (this.#questions++ !== 0) return undefined;
    try {
      this.#plain = guard(() => PlainClauses.for(this.base, this.#options));
    } catch (error) {
      // The general route will say what is wrong with the options. Anything else is worth another try.
      if (error instanceof ImplicateError && error.code !== "limit") return undefined;
      this.#questions = 0;
      throw error;
    }
    if (this.#plain !== undefined && this.base.stored.descriptions.size === 0)
      this.#endings = this.#plain.constants.map((answer) =>
        LineBuffer.of(`${toJson(answer).slice(JSON_START.length)}\n`),
      );
    return this.#plain;
  }
}
