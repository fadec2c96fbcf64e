/**
 * The direct route: the BDD of Σ, then its prime implicates.
 *
 * It wins where Theorem 11 would pass through far more implicates than it ends with. Hidden variables leave the BDD
 * in one of two ways. A gate that its clauses define never enters: its function takes its place. Any other is
 * quantified after its last clause.
 */

import { Bdds, complement, ONE, ZERO } from "../diagram/bdd.js";
import { ClauseSets } from "../diagram/clause-sets.js";
import type { Bdd, ClauseSet, NodeTable } from "../diagram/node-table.js";
import { primeImplicates, primeOptions, shortPrimeImplicates } from "../diagram/primes.js";
import { BddSifting } from "../diagram/swaps.js";
import { firstAndLast, NO_OUTPUT, occurring } from "../logic/cnf.js";
import { type Clause, type Literal, negate, positive, renumber } from "../logic/literal.js";
import { isHidden, type Problem } from "./problem.js";
import { renumberSizes } from "./sizes.js";
import { Stepwise } from "./stepwise.js";

/** Places in `roots`: Σ so far, and what the current gate's clauses demand when it is false and when it is true. */
const WHOLE = 0;
const IF_FALSE = 1;
const IF_TRUE = 2;
const NO_SLOT = -1;

export class Direct extends Stepwise {
  readonly #bdds: Bdds;
  readonly #problem: Problem;
  /** By variable: the first clause that holds it, and the last that needs it. */
  readonly #first: Int32Array;
  readonly #until: Int32Array;
  /** By literal: the last clause that holds it. */
  readonly #last: Int32Array;
  /** By replaced gate: where in `roots` its function is, and the hidden variables in that function. */
  readonly #slots: Int32Array;
  readonly #beneath = new Map<number, readonly number[]>();
  /** The first clause of the current gate. */
  #from = 0;

  /** The problem is over levels, with its clauses in the order in which to take them. */
  constructor(table: NodeTable, problem: Problem, { sifts }: { readonly sifts: boolean }) {
    const { clauses, variableCount } = problem;
    const reordering = { Kind: BddSifting, growth: 3, siftsLast: !problem.wantsBdd };
    super(table, clauses.length + 1, variableCount, sifts ? reordering : undefined);
    this.#bdds = new Bdds(table);
    this.#problem = problem;
    ({ first: this.#first, last: this.#last } = firstAndLast(problem));
    this.#slots = new Int32Array(variableCount).fill(NO_SLOT);
    this.#until = this.#first.map((_, v) => Math.max(this.#last[2 * v], this.#last[2 * v + 1]));
    this.roots = [ONE, ONE, ONE];
  }

  protected override step(index: number): void {
    const { clauses, outputs } = this.#problem;
    if (index === clauses.length) {
      this.roots = [this.#problem.wantsBdd ? this.roots[WHOLE] : this.#primes()];
      return;
    }
    const output = outputs[index];
    const side = clauses[index].includes(negate(positive(output))) ? IF_TRUE : IF_FALSE;
    // Doing this twice, after an interruption, changes nothing.
    this.roots[side] = this.#completesGate(index)
      ? complement(this.roots[IF_FALSE + IF_TRUE - side])
      : this.#bdds.and(this.roots[side], this.#disjunction(clauses[index], output));
    if (output === NO_OUTPUT || output !== outputs[index + 1]) this.#closeGate(output, index + 1);
  }

  /** Whether this is the long clause of an AND or OR gate, whose short clauses have just given the same function. */
  #completesGate(index: number): boolean {
    const { clauses, outputs } = this.#problem;
    const [long, output] = [clauses[index], outputs[index]];
    if (output === NO_OUTPUT || long.length < 4 || long.length - 1 !== index - this.#from) return false;
    const opposed = new Set(long.map(negate));
    const gateLiteral = long.find((literal) => literal >> 1 === output);
    return clauses.slice(this.#from, index).every((short) => {
      const at = gateLiteral === undefined || short.length !== 2 ? -1 : short.indexOf(negate(gateLiteral));
      return at >= 0 && opposed.delete(short[1 - at]);
    });
  }

  #primes(): ClauseSet {
    const options = primeOptions(this.#problem.field, occurring(this.#problem), this.order);
    const sets = new ClauseSets(this.table);
    const sizeLimit = renumberSizes(this.#problem.sizeLimit, this.order);
    return sizeLimit === undefined
      ? primeImplicates(sets, this.#bdds, this.roots[WHOLE], options)
      : shortPrimeImplicates(sets, this.roots[WHOLE], sizeLimit, options);
  }

  /** Makes a gate's clauses, which end before `to`, a function to stand for it or else a part of Σ. */
  #closeGate(output: number, to: number): void {
    const { roots } = this;
    const variables = this.#problem.clauses
      .slice(this.#from, to)
      .flatMap((clause) => clause.map((literal) => literal >> 1));
    const hidden = [...new Set(variables)].filter((variable) => isHidden(this.#problem.field, variable));
    const reached = [...new Set(hidden.flatMap((variable) => this.#beneath.get(variable) ?? variable))];
    const definition = output === NO_OUTPUT ? undefined : this.#definition(output, to);
    if (definition === undefined) {
      let whole = this.#bdds.and(roots[WHOLE], this.#constraint(output));
      for (const variable of reached)
        if (this.#until[variable] < to) whole = this.#bdds.exists(whole, this.levelOf[variable]);
      roots[WHOLE] = whole;
    } else {
      // The variables in its function must stay for as long as the gate is used.
      const beneath = reached.filter((variable) => variable !== output);
      for (const variable of beneath) this.#until[variable] = Math.max(this.#until[variable], this.#until[output]);
      this.#beneath.set(output, beneath);
      this.#slots[output] = roots.push(definition) - 1;
    }
    for (const variable of hidden)
      if (this.#slots[variable] !== NO_SLOT && this.#until[variable] < to) roots[this.#slots[variable]] = ZERO;
    roots[IF_FALSE] = roots[IF_TRUE] = ONE;
    this.#from = to;
  }

  #definition(output: number, to: number): Bdd | undefined {
    if (!isHidden(this.#problem.field, output) || this.#first[output] < this.#from || this.#until[output] < to)
      return undefined;
    const [ifFalse, ifTrue] = [this.roots[IF_FALSE], this.roots[IF_TRUE]];
    if (ifTrue === complement(ifFalse)) return ifTrue;
    // If later clauses hold the gate with one sign only, it takes the value that satisfies them whenever it may.
    if (ifTrue === ONE && this.#last[positive(output)] < to) return complement(ifFalse);
    return ifFalse === ONE && this.#last[negate(positive(output))] < to ? ifTrue : undefined;
  }

  #constraint(output: number): Bdd {
    if (output === NO_OUTPUT) return this.roots[IF_FALSE];
    const gate = this.#of(positive(output));
    return this.#bdds.and(
      this.#bdds.or(gate, this.roots[IF_FALSE]),
      this.#bdds.or(complement(gate), this.roots[IF_TRUE]),
    );
  }

  #of(literal: Literal): Bdd {
    const slot = this.#slots[literal >> 1];
    return slot === NO_SLOT ? this.#bdds.literal(renumber(literal, this.levelOf)) : this.roots[slot] ^ (literal & 1);
  }

  #disjunction(clause: Clause, skipped: number): Bdd {
    return this.#bdds.orAll(clause.filter((literal) => literal >> 1 !== skipped).map((literal) => this.#of(literal)));
  }
}
