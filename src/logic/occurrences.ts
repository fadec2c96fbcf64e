import type { Clause } from "./literal.js";

/** For each literal, the clauses that hold it. A variable's two lists lie side by side. */
export class Occurrences {
  readonly #starts: Int32Array;
  readonly #clauses: Int32Array;

  constructor(variableCount: number, clauses: readonly Clause[]) {
    const starts = new Int32Array(2 * variableCount + 2);
    for (const clause of clauses) for (const literal of clause) starts[literal + 2]++;
    for (let i = 2; i < starts.length; i++) starts[i] += starts[i - 1];
    this.#clauses = new Int32Array(starts[starts.length - 1]);
    clauses.forEach((clause, index) => {
      for (const literal of clause) this.#clauses[starts[literal + 1]++] = index;
    });
    this.#starts = starts;
  }

  count(literal: number): number {
    return this.#starts[literal + 1] - this.#starts[literal];
  }

  /** The `nth` clause that holds the literal. Past its last come those that hold the next literal. */
  at(literal: number, nth: number): number {
    return this.#clauses[this.#starts[literal] + nth];
  }

  ofLiteral(literal: number): Int32Array {
    return this.#clauses.subarray(this.#starts[literal], this.#starts[literal + 1]);
  }
}
