/**
 * Interval arithmetic on BDDs: a circuit is worked out with a lower and an upper function for each signal, and any that
 * outgrows the budget of nodes is rounded outwards. Conjunction and quantification keep the two sides, negation swaps them.
 */
import { Bdds, complement, ONE, ZERO } from "../../diagram/bdd.js";
import { fold } from "../../diagram/clause-sets.js";
import type { Bdd, NodeTable } from "../../diagram/node-table.js";
import { closeUpwards, roundDown } from "../../diagram/rounding.js";
import { occurring } from "../../logic/cnf.js";
import { type Literal, negate } from "../../logic/literal.js";
import { isHidden, type Problem } from "../problem.js";
import { Stepwise } from "../stepwise.js";
import { circuitOf } from "./circuit.js";

/** Winning back what rounding lost may make this many times as many nodes. */
const CLOSING_ROOM = 16;

/** The lower function and the upper. */
type Pair = readonly [Bdd, Bdd];

type Step =
  | { readonly kind: "conjoin"; readonly signal: number; readonly operands: readonly Literal[] }
  | { readonly kind: "constrain"; readonly operands: readonly Literal[] }
  | { readonly kind: "quantify"; readonly variable: number; readonly operands: readonly [] }
  | { readonly kind: "close"; readonly operands: readonly [] };

/** Each constraint comes after the conjunctions that it needs, and each hidden variable goes after its last constraint. */
function stepsOf(problem: Problem): Step[] {
  const { variableCount, field } = problem;
  const { conjunctions, constraints } = circuitOf(problem);
  const count = variableCount + conjunctions.length;
  const [first, last] = [new Int32Array(count).fill(constraints.length), new Int32Array(count).fill(-1)];
  const use = (literal: Literal, from: number, to: number): void => {
    first[literal >> 1] = Math.min(first[literal >> 1], from);
    last[literal >> 1] = Math.max(last[literal >> 1], to);
  };
  for (const [index, literal] of constraints.entries()) use(literal, index, index);
  for (let signal = count - 1; signal >= variableCount; signal--)
    for (const literal of conjunctions[signal - variableCount]) use(literal, first[signal], last[signal]);
  const groups = constraints.map((): Step[] => []);
  for (let signal = variableCount; signal < count; signal++)
    groups[first[signal]]?.push({ kind: "conjoin", signal, operands: conjunctions[signal - variableCount] });
  for (const [index, literal] of constraints.entries()) groups[index].push({ kind: "constrain", operands: [literal] });
  for (let variable = variableCount - 1; variable >= 0; variable--)
    if (isHidden(field, variable)) groups[last[variable]]?.push({ kind: "quantify", variable, operands: [] });
  return [...groups.flat(), { kind: "close", operands: [] }];
}

export interface Rounding {
  readonly maxNodes: number;
  /** By variable: how likely it is taken to be true. */
  readonly chances: Float64Array;
}

export class Enclosing extends Stepwise {
  readonly #bdds: Bdds;
  readonly #steps: readonly Step[];
  readonly #rounding: Rounding;
  readonly #occurs: Uint8Array;
  /** By signal: the last step that reads it. */
  readonly #until = new Map<number, number>();
  /** By conjunction still to be read: where in `roots` its pair is. That of Σ so far is at the start. */
  readonly #slots = new Map<number, number>();
  readonly #freeSlots: number[] = [];

  /** The problem is over levels, with its clauses in the order in which to take them. */
  constructor(table: NodeTable, problem: Problem, rounding: Rounding) {
    const steps = stepsOf(problem);
    super(table, steps.length, problem.variableCount);
    this.#bdds = new Bdds(table);
    this.#steps = steps;
    this.#occurs = occurring(problem);
    this.#rounding = rounding;
    for (const [index, { operands }] of steps.entries())
      for (const literal of operands) this.#until.set(literal >> 1, index);
    this.roots = [ONE, ONE];
  }

  /** Around Σ, once it has run. */
  get pair(): Pair {
    return [this.roots[0], this.roots[1]];
  }

  protected override step(index: number): void {
    const [bdds, step, { roots }] = [this.#bdds, this.#steps[index], this];
    const operands = step.operands.map((literal) => this.#of(literal));
    if (step.kind === "conjoin") {
      operands.sort(([f], [g]) => bdds.level(f) - bdds.level(g));
      const pair = fold<Pair>(operands, [ONE, ONE], (f, g) => this.#and(f, g));
      const slot = this.#freeSlots.pop() ?? roots.length;
      [roots[slot], roots[slot + 1]] = pair;
      this.#slots.set(step.signal, slot);
    } else if (step.kind === "constrain") [roots[0], roots[1]] = this.#and(this.pair, operands[0]);
    else if (step.kind === "close") [roots[0], roots[1]] = this.#closed(this.pair);
    else {
      const level = step.variable;
      [roots[0], roots[1]] = this.#rounded(bdds.exists(roots[0], level), bdds.exists(roots[1], level));
    }
    for (const literal of step.operands) {
      const slot = this.#slots.get(literal >> 1);
      if (slot === undefined || this.#until.get(literal >> 1) !== index) continue;
      roots[slot] = roots[slot + 1] = ZERO;
      this.#slots.delete(literal >> 1);
      this.#freeSlots.push(slot);
    }
  }

  /** Σ can only gain from a literal whose negation is in no clause, as a circuit does from a gate that fails. */
  #closed([lower, upper]: Pair): Pair {
    if (lower === upper) return [lower, upper];
    const room = CLOSING_ROOM * this.#rounding.maxNodes;
    return [
      closeUpwards(this.#bdds, lower, (literal) => !this.#occurs[negate(literal)], room),
      complement(closeUpwards(this.#bdds, complement(upper), (literal) => !this.#occurs[literal], room)),
    ];
  }

  #of(literal: Literal): Pair {
    const slot = this.#slots.get(literal >> 1);
    if (slot === undefined) {
      const f = this.#bdds.literal(literal);
      return [f, f];
    }
    const [lower, upper] = [this.roots[slot], this.roots[slot + 1]];
    return literal & 1 ? [complement(upper), complement(lower)] : [lower, upper];
  }

  #and(f: Pair, g: Pair): Pair {
    return this.#rounded(this.#bdds.and(f[0], g[0]), this.#bdds.and(f[1], g[1]));
  }

  #rounded(lower: Bdd, upper: Bdd): Pair {
    const { maxNodes, chances } = this.#rounding;
    const down = roundDown(this.#bdds, lower, chances, maxNodes);
    if (down === upper) return [down, down];
    return [down, complement(roundDown(this.#bdds, complement(upper), chances, maxNodes))];
  }
}
