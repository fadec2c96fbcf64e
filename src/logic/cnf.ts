/**
 * Formulas to clauses.
 *
 * Disjunctions are multiplied out while the result stays small. Past that, and inside parities and votes, a
 * subformula gets a helper variable defined as equivalent to it (Tseitin), which constrains no other variable.
 * A vote is a sequential counter of n · k helpers, never a list of subsets.
 */

import { type Compound, type Formula, not, xor } from "./formula.js";
import { type Clause, type Literal, negate, normalise, positive, variableOf } from "./literal.js";
import type { Model } from "./model.js";

export const NO_OUTPUT = -1;

export interface Cnf {
  /** The model's symbols, then the helpers. */
  readonly variableCount: number;
  /** Each sorted, and none a tautology. */
  readonly clauses: readonly Clause[];
  /** For each clause, the variable whose gate or rule it belongs to, or `NO_OUTPUT`. */
  readonly outputs: readonly number[];
}

/** Multiplying out may make this many clauses. */
const MAX_PRODUCT = 16;
/** Many clauses longer than this get a helper, or deep brackets would copy them once for each level. */
const MAX_COPIED = 48;

interface Draft {
  readonly literals: readonly Literal[];
  readonly output: number;
}

export class CnfBuilder implements Cnf {
  variableCount: number;
  readonly clauses: Clause[] = [];
  readonly outputs: number[] = [];
  readonly #helpers = new Map<Formula, Literal>();

  constructor(symbolCount: number) {
    this.variableCount = symbolCount;
  }

  assert(formula: Formula): void {
    this.#emit(this.#clausesOf(formula, false));
  }

  #emit(drafts: readonly Draft[]): void {
    for (const { literals, output } of drafts) {
      const clause = normalise(literals);
      if (clause === null) continue;
      this.clauses.push(clause);
      this.outputs.push(output);
    }
  }

  #clausesOf(formula: Formula, negated: boolean): Draft[] {
    if (typeof formula === "number") return [{ literals: [negated ? negate(formula) : formula], output: NO_OUTPUT }];
    switch (formula.kind) {
      case "not":
        return this.#clausesOf(formula.operands[0], !negated);
      case "and":
      case "or":
        return (formula.kind === "or") === negated
          ? formula.operands.flatMap((operand) => this.#clausesOf(operand, negated))
          : this.#disjunction(formula.operands, negated);
      case "iff": {
        const [left, right] = formula.operands;
        const [output, body] = typeof left !== "number" && typeof right === "number" ? [right, left] : [left, right];
        return this.#gate(this.#name(negated ? not(output) : output), body);
      }
      case "xor": {
        if (formula.operands.length === 0) return negated ? [] : [{ literals: [], output: NO_OUTPUT }];
        const [first, ...others] = formula.operands;
        return this.#gate(this.#name(negated ? first : not(first)), xor(others));
      }
      case "count":
        return this.#clausesOf(this.#counter(formula), negated);
    }
  }

  #disjunction(operands: readonly Formula[], negated: boolean): Draft[] {
    const common: Literal[] = [];
    let product: Draft[] = [{ literals: [], output: NO_OUTPUT }];
    for (const operand of operands) {
      if (typeof operand === "number") {
        common.push(negated ? negate(operand) : operand);
        continue;
      }
      const factor = this.#clausesOf(operand, negated);
      if (factor.length === 1) for (const literal of factor[0].literals) common.push(literal);
      else if (product.length > 1 && product.length * factor.length > MAX_PRODUCT) common.push(this.#implying(factor));
      else {
        product = product.flatMap((a) =>
          factor.map((b) => ({ literals: a.literals.concat(b.literals), output: Math.max(a.output, b.output) })),
        );
      }
    }
    const isLong = ({ literals }: Draft): boolean => literals.length > MAX_COPIED;
    if (product.length > MAX_PRODUCT && (common.length > MAX_PRODUCT || product.some(isLong))) {
      product = [{ literals: [this.#implying(product)], output: NO_OUTPUT }];
    }
    const last = operands.at(-1);
    const conclusion = typeof last === "number" && !negated && (last & 1) === 0 ? variableOf(last) : NO_OUTPUT;
    return product.map(({ literals, output }) => ({
      literals: common.concat(literals),
      output: output === NO_OUTPUT ? conclusion : output,
    }));
  }

  /** A helper that implies these clauses: all that a disjunction needs of it. */
  #implying(drafts: readonly Draft[]): Literal {
    const helper = positive(this.variableCount++);
    this.#emit(drafts.map(({ literals }) => ({ literals: [negate(helper), ...literals], output: variableOf(helper) })));
    return helper;
  }

  /** A literal equivalent to the formula. */
  #name(formula: Formula): Literal {
    if (typeof formula === "number") return formula;
    if (formula.kind === "not") return negate(this.#name(formula.operands[0]));
    const helper = this.#helpers.get(formula) ?? this.#define(formula);
    this.#helpers.set(formula, helper);
    return helper;
  }

  /** A new helper that is equivalent to the formula. */
  #define(formula: Formula): Literal {
    const helper = positive(this.variableCount++);
    this.#emit(this.#gate(helper, formula));
    return helper;
  }

  /** The clauses of `out ↔ body`. */
  #gate(out: Literal, body: Formula): Draft[] {
    const ofGate = (clauses: readonly Clause[]): Draft[] =>
      clauses.map((literals) => ({ literals, output: variableOf(out) }));
    if (typeof body === "number") return this.#gate(out, { kind: "and", operands: [body] });
    if (body.kind === "not") return this.#gate(negate(out), body.operands[0]);
    if (body.kind === "count") return this.#gate(out, this.#counter(body));
    const inputs = body.operands.map((operand) => this.#name(operand));
    if (body.kind === "and" || body.kind === "or") {
      const flip = body.kind === "or" ? 1 : 0;
      const forward = [out ^ flip, ...inputs.map((input) => input ^ flip ^ 1)];
      return ofGate([forward, ...inputs.map((input) => [out ^ flip ^ 1, input ^ flip])]);
    }
    if (inputs.length < 2) return this.#gate(out, { kind: "or", operands: inputs });
    let b = inputs[inputs.length - 1];
    for (let i = inputs.length - 2; i > 0; i--) b = this.#define(xor([inputs[i], b]));
    const a = body.kind === "iff" ? negate(inputs[0]) : inputs[0];
    return ofGate([
      [out, a, negate(b)],
      [out, negate(a), b],
      [negate(out), a, b],
      [negate(out), negate(a), negate(b)],
    ]);
  }

  /** The vote as a conjunction of at most two counter outputs. */
  #counter({ min, max, operands }: Extract<Compound, { kind: "count" }>): Formula {
    const inputs = operands.map((operand) => this.#name(operand));
    const bounds = [this.#atLeast(min, inputs), not(this.#atLeast(max + 1, inputs))];
    if (max >= inputs.length) return bounds[0];
    return min <= 0 ? bounds[1] : { kind: "and", operands: bounds };
  }

  #atLeast(wanted: number, inputs: readonly Literal[]): Formula {
    if (wanted <= 0) return { kind: "and", operands: [] };
    if (wanted > inputs.length) return { kind: "or", operands: [] };
    if (wanted === 1) return { kind: "or", operands: inputs };
    if (wanted === inputs.length) return { kind: "and", operands: inputs };
    // row[k]: at least k of the inputs from i on are true.
    const row: Literal[] = [];
    for (let i = inputs.length - 1; i >= 0; i--) {
      const left = inputs.length - i;
      for (let k = Math.min(wanted, left); k >= Math.max(1, wanted - i); k--) {
        const taken = k === 1 ? inputs[i] : this.#define({ kind: "and", operands: [inputs[i], row[k - 1]] });
        row[k] = k === left ? taken : this.#define({ kind: "or", operands: [taken, row[k]] });
      }
    }
    return row[wanted];
  }
}

/** The clauses of all the formulas, as plain data. Helpers are numbered from `variableCount` on. */
export function cnfOf(variableCount: number, formulas: readonly Formula[]): Cnf {
  const cnf = new CnfBuilder(variableCount);
  for (const formula of formulas) cnf.assert(formula);
  return { variableCount: cnf.variableCount, clauses: cnf.clauses, outputs: cnf.outputs };
}

export const cnfOfModel = ({ symbols, statements }: Pick<Model, "symbols" | "statements">): Cnf =>
  cnfOf(
    symbols.length,
    statements.map(({ formula }) => formula),
  );

/** The clauses with those of more formulas. */
export function cnfWith(cnf: Cnf, formulas: readonly Formula[]): Cnf {
  const { variableCount, clauses, outputs } = cnfOf(cnf.variableCount, formulas);
  return { variableCount, clauses: cnf.clauses.concat(clauses), outputs: cnf.outputs.concat(outputs) };
}

/** By literal: 1 if some clause holds it. */
export function occurring({ variableCount, clauses }: Pick<Cnf, "variableCount" | "clauses">): Uint8Array {
  const occurs = new Uint8Array(2 * variableCount);
  for (const clause of clauses) for (const literal of clause) occurs[literal] = 1;
  return occurs;
}

/** For each variable the index of the first clause that holds it, and for each literal that of the last, or −1. */
export function firstAndLast({ variableCount, clauses }: Cnf): { first: Int32Array; last: Int32Array } {
  const first = new Int32Array(variableCount).fill(clauses.length);
  const last = new Int32Array(2 * variableCount).fill(-1);
  clauses.forEach((clause, index) => {
    for (const literal of clause) {
      first[literal >> 1] = Math.min(first[literal >> 1], index);
      last[literal] = index;
    }
  });
  return { first, last };
}
