/**
 * What some clauses say of one variable, whatever values the others have: that it always has a value, or at most one.
 *
 * Each clause is read as a rule: where its other literals are false, the variable is among the values that it allows. The
 * test splits on the other variables, the commonest first, so a gate or a conditional table takes about one visit to
 * each row. It gives up, and says no, where that takes too long.
 */
import { type Clause, isNegative, type Literal, negate } from "../logic/literal.js";
import { type Network, valuesOf, variableIn } from "./network.js";

interface Rule {
  readonly body: readonly Literal[];
  /** A bit for each value. */
  readonly allowed: bigint;
}

/** The literals that a test may look at, for each literal of its clauses. A wide gate needs as many as it has inputs. */
const EFFORT = { total: 16, unique: 2500 };

export class Definitions {
  /** The literals that all tests so far have looked at. */
  work = 0;
  readonly #network: Network;
  /** By variable: how many of the open rules hold it, or −1 if the present case gives it a value. */
  readonly #counts: Int32Array;
  /** The literals that unit clauses make false. No case needs to be tried for those. */
  readonly #denied: ReadonlySet<Literal>;
  #limit = 0;

  constructor(network: Network) {
    this.#network = network;
    this.#denied = new Set(network.clauses.filter((clause) => clause.length === 1).map(([literal]) => negate(literal)));
    this.#counts = new Int32Array(network.kinds.length);
  }

  /** Whether the clauses leave the variable at least one value in every case (`total`), or at most one (`unique`). */
  test(property: "total" | "unique", variable: number, clauses: readonly Clause[]): boolean {
    const bits = new Map(valuesOf(this.#network, variable).map((value, index) => [value, 1n << BigInt(index)]));
    const all = (1n << BigInt(bits.size)) - 1n;
    this.#limit = this.work;
    const rules = clauses.map((clause): Rule => {
      const body: Literal[] = [];
      let allowed = 0n;
      for (const literal of clause) {
        if (variableIn(this.#network, literal) !== variable) body.push(literal);
        else allowed |= bits.get(literal) ?? all ^ (bits.get(literal ^ 1) as bigint);
      }
      this.#limit += EFFORT[property] * clause.length;
      return { body, allowed };
    });
    return this.#holds(property === "total", rules, all);
  }

  #holds(isTotal: boolean, rules: readonly Rule[], before: bigint): boolean {
    const [network, counts] = [this.#network, this.#counts];
    const isOpen = (literal: Literal): boolean => counts[variableIn(network, literal)] >= 0;
    let allowed = before;
    for (const rule of rules) if (!rule.body.some(isOpen)) allowed &= rule.allowed;
    if (allowed === 0n) return !isTotal;
    if (!isTotal && (allowed & (allowed - 1n)) === 0n) return true;
    const open = rules.filter((rule) => (rule.allowed & allowed) !== allowed);
    // A value that every rule allows is always left, and so are two such values.
    const safe = open.reduce((left, rule) => left & rule.allowed, allowed);
    if (isTotal ? safe !== 0n : (safe & (safe - 1n)) !== 0n) return isTotal;
    if (this.work > this.#limit) return false;
    const variable = this.#commonest(open);
    counts[variable] = -1;
    try {
      for (const left of this.#cases(open, variable)) if (!this.#holds(isTotal, left, allowed)) return false;
      return true;
    } finally {
      counts[variable] = 0;
    }
  }

  #commonest(rules: readonly Rule[]): number {
    const counts = this.#counts;
    const seen: number[] = [];
    for (const { body } of rules) {
      this.work += body.length;
      for (const literal of body) {
        const variable = variableIn(this.#network, literal);
        if (counts[variable] >= 0 && counts[variable]++ === 0) seen.push(variable);
      }
    }
    const commonest = seen.reduce((a, b) => (counts[b] > counts[a] ? b : a));
    for (const variable of seen) counts[variable] = 0;
    return commonest;
  }

  /** For each value of the variable, the rules that it does not satisfy. */
  *#cases(rules: readonly Rule[], variable: number): Generator<Rule[]> {
    const network = this.#network;
    const isGroup = network.groups[variable] !== undefined;
    const byValue = new Map(
      valuesOf(network, variable)
        .filter((value) => !this.#denied.has(value))
        .map((value): [Literal, Rule[]] => [value, []]),
    );
    const always: Rule[] = [];
    for (const rule of rules) {
      const held = rule.body.filter((literal) => variableIn(network, literal) === variable);
      if (held.length === 0) always.push(rule);
      else if (held.length === 1 && (!isGroup || isNegative(held[0]))) byValue.get(held[0] ^ 1)?.push(rule);
      else {
        this.work += byValue.size;
        for (const [value, left] of byValue)
          if (held.every((literal) => (isNegative(literal) ? literal === (value ^ 1) : literal !== value)))
            left.push(rule);
      }
    }
    for (const left of byValue.values()) yield left.concat(always);
  }
}
