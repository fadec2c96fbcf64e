/** Counts true literals in unary, by a tree of adders. An output and its clauses are made when it is first asked for. */

import { assert } from "../assert.js";
import { type Literal, negate, positive } from "../logic/literal.js";
import type { Solver } from "./solver.js";

export class Totalizer {
  readonly size: number;
  readonly #solver: Solver;
  readonly #halves: readonly Totalizer[] = [];
  readonly #outputs: Literal[] = [];

  /** Takes one input or more. */
  constructor(solver: Solver, inputs: readonly Literal[]) {
    this.size = inputs.length;
    this.#solver = solver;
    const half = inputs.length >> 1;
    if (half === 0) this.#outputs.push(inputs[0]);
    else this.#halves = [new Totalizer(solver, inputs.slice(0, half)), new Totalizer(solver, inputs.slice(half))];
  }

  /** A literal that must be true if `count` inputs are, for a count from 1 to `size`. */
  atLeast(count: number): Literal {
    assert(count >= 1 && count <= this.size, "a count is between 1 and the number of inputs");
    while (this.#outputs.length < count) {
      const [left, right] = this.#halves;
      const sum = this.#outputs.length + 1;
      const output = positive(this.#solver.addVariable());
      for (let i = Math.max(0, sum - right.size); i <= Math.min(sum, left.size); i++) {
        const clause = [output];
        if (i > 0) clause.push(negate(left.atLeast(i)));
        if (i < sum) clause.push(negate(right.atLeast(sum - i)));
        this.#solver.add(clause);
      }
      this.#outputs.push(output);
    }
    return this.#outputs[count - 1];
  }
}
