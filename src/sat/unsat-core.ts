/**
 * Which statements clash: a minimal unsatisfiable subset, by deletion.
 *
 * Each statement's clauses are guarded by a selector, which the solver assumes. Leave one statement out. If the others
 * still clash, keep only the solver's core of them. If not, that statement is needed, and rotating the model finds
 * more that are, with no further search.
 *
 * Every question gets new solvers, so its answer does not depend on the questions before it.
 */
import type { Formula } from "../logic/formula.js";
import { ascending, type Literal, negate, positive, variableOf } from "../logic/literal.js";
import { type Encoded, encode, Numbering } from "./encoding.js";
import { rotate } from "./rotation.js";
import { Solver } from "./solver.js";
import { Valuation } from "./valuation.js";

export class Statements {
  readonly #symbolCount: number;
  readonly #statements: readonly Encoded[];
  readonly #tick: (() => void) | undefined;

  constructor(symbolCount: number, formulas: readonly Formula[], tick?: () => void) {
    this.#symbolCount = symbolCount;
    this.#statements = formulas.map((formula) => encode(symbolCount, formula));
    this.#tick = tick;
  }

  /**
   * A subset-minimal set of indexes into `formulas` that is unsatisfiable together with all of `fixed`, ascending;
   * `null` if all together are satisfiable.
   */
  clash(fixed: readonly Formula[]): number[] | null {
    const always = fixed.map((formula) => encode(this.#symbolCount, formula));
    const whole = new Subsets(this.#symbolCount, this.#statements, always, this.#tick);
    const core = whole.core([...this.#statements.keys()]);
    if (core === null) return null;
    // Start again from the core alone, so that the rest of a large base costs nothing more.
    const suspects = core.map((index) => this.#statements[index]);
    return new Subsets(this.#symbolCount, suspects, always, this.#tick).minimal().map((index) => core[index]);
  }
}

/** One solver that holds the fixed statements, and the others each behind a selector. */
class Subsets {
  readonly #optionalCount: number;
  readonly #formulas: readonly Formula[];
  readonly #numbering: Numbering;
  readonly #solver: Solver;

  constructor(symbolCount: number, optional: readonly Encoded[], fixed: readonly Encoded[], tick?: () => void) {
    const all = optional.concat(fixed);
    this.#optionalCount = optional.length;
    this.#formulas = all.map(({ formula }) => formula);
    this.#numbering = new Numbering(symbolCount, all);
    this.#solver = new Solver(this.#numbering.variableCount + optional.length, tick);
    all.forEach(({ clauses }, index) => {
      for (const clause of clauses) {
        const literals = this.#numbering.clause(index, clause);
        if (index < optional.length) literals.push(negate(this.#selector(index)));
        this.#solver.add(literals);
      }
    });
  }

  /** Some of these statements that clash with the fixed ones, ascending; `null` if they have a model. */
  core(indexes: readonly number[]): number[] | null {
    if (this.#solver.solve(indexes.map((index) => this.#selector(index)))) return null;
    const blamed = this.#solver.core().map((selector) => variableOf(selector) - this.#numbering.variableCount);
    return blamed.sort(ascending);
  }

  /** A minimal unsatisfiable subset. Pre: all the statements together are unsatisfiable. Fixes every selector. */
  minimal(): number[] {
    const solver = this.#solver;
    const symbolCount = this.#numbering.symbols.length;
    const valuation = new Valuation(symbolCount, this.#formulas, (literal) => this.#numbering.dense(literal));
    const needed: number[] = [];
    let open = scattered(this.#optionalCount);
    while (open.length > 0) {
      const others = open.slice(1);
      solver.prefer(negate(this.#selector(open[0])));
      const core = this.core(others);
      let settled: Set<number>;
      if (core === null) {
        for (let variable = 0; variable < symbolCount; variable++) {
          valuation.set(variable, solver.holds(positive(variable)));
        }
        settled = rotate(valuation, symbolCount);
        for (const index of open) {
          if (!settled.has(index)) continue;
          needed.push(index);
          solver.add([this.#selector(index)]);
        }
      } else {
        settled = new Set(open);
        for (const index of core) settled.delete(index);
        for (const index of settled) {
          valuation.ignore(index);
          solver.add([negate(this.#selector(index))]);
        }
      }
      open = others.filter((index) => !settled.has(index));
    }
    return needed.sort(ascending);
  }

  #selector(index: number): Literal {
    return positive(this.#numbering.variableCount + index);
  }
}

/**
 * The numbers below `length` in bit-reversed order. Along some chains a model rotates one way only: trying the
 * statements in this order halves what is left each time, where source order could take them one by one.
 */
function scattered(length: number): number[] {
  const order = length > 0 ? [0] : [];
  for (let step = (2 ** Math.ceil(Math.log2(length))) >> 1; step > 0; step >>= 1) {
    for (const index of order.slice()) if (index + step < length) order.push(index + step);
  }
  return order;
}
