/** For each literal, the items that hold it, by a counting sort into two flat arrays. */
import type { Clause, Literal } from "./literal.js";

export type VisitPair = (literal: Literal, item: number) => void;

export class Postings {
  readonly #starts: Int32Array;
  readonly #items: Int32Array;

  /** `eachPair` is called twice and must give the same pairs. Each list keeps their order. */
  constructor(variableCount: number, eachPair: (visit: VisitPair) => void) {
    const starts = new Int32Array(2 * variableCount + 2);
    eachPair((literal) => {
      starts[literal + 2]++;
    });
    for (let i = 2; i < starts.length; i++) starts[i] += starts[i - 1];
    const items = new Int32Array(starts[starts.length - 1]);
    eachPair((literal, item) => {
      items[starts[literal + 1]++] = item;
    });
    this.#starts = starts;
    this.#items = items;
  }

  /** The items are the clauses' indexes. */
  static ofClauses(variableCount: number, clauses: readonly Clause[]): Postings {
    return new Postings(variableCount, (visit) => {
      for (let index = 0; index < clauses.length; index++) for (const literal of clauses[index]) visit(literal, index);
    });
  }

  /** The number of pairs. */
  get size(): number {
    return this.#items.length;
  }

  count(literal: Literal): number {
    return this.#starts[literal + 1] - this.#starts[literal];
  }

  /** The `nth` item that holds the literal. Past its last come those that hold the next literal. */
  at(literal: Literal, nth: number): number {
    return this.#items[this.#starts[literal] + nth];
  }

  ofLiteral(literal: Literal): Int32Array {
    return this.#items.subarray(this.#starts[literal], this.#starts[literal + 1]);
  }
}
