/** Each clause of the source that lies in the production field must be subsumed by an implicate. */

import type { Diagram } from "../diagram/diagram.js";
import { BOTTOM, type Ref } from "../diagram/node-table.js";
import { isValue } from "../logic/choices.js";
import { ascending, type Clause, type Literal } from "../logic/literal.js";
import type { Model } from "../logic/model.js";
import { encode } from "../sat/encoding.js";
import type { Implicates } from "../solve/labels/label.js";
import type { Solution } from "../solve/problem.js";
import { counted, grouped } from "../text.js";
import { isWithin } from "./bounds.js";
import { clauseText, Faults, type Outcome } from "./report.js";

/** The first literal of a sorted clause at this level or below. */
function firstFrom(clause: Clause, level: number): number {
  let [low, high] = [0, clause.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (clause[middle] >> 1 < level) low = middle + 1;
    else high = middle;
  }
  return clause[low] ?? 2 * BOTTOM;
}

/** Jump pointers (Myers) pass the levels that a clause does not hold, or a chain of n rules would cost n². */
class Subsumption {
  readonly #diagram: Diagram;
  readonly #jumps: Int32Array;
  readonly #visits: Int32Array;
  #visit = 0;

  constructor(diagram: Diagram) {
    const { nodes } = diagram;
    const jumps = new Int32Array(nodes.length >> 2);
    const depths = new Int32Array(jumps.length);
    for (let node = 1; node < jumps.length; node++) {
      const rest = nodes[4 * node + 3] >> 2;
      const far = jumps[rest] >> 2;
      depths[node] = depths[rest] + 1;
      const isEven = far > 0 && depths[rest] - depths[far] === depths[far] - depths[jumps[far] >> 2];
      jumps[node] = isEven ? jumps[far] : nodes[4 * node + 3];
    }
    this.#diagram = diagram;
    this.#jumps = jumps;
    this.#visits = depths.fill(0);
  }

  /** The clause is sorted, and over levels. */
  subsumes(clause: Clause): boolean {
    const { nodes, root } = this.#diagram;
    const stack: Ref[] = [root];
    this.#visit++;
    for (let ref = stack.pop(); ref !== undefined; ref = stack.pop()) {
      if (ref === 1) return true;
      if (ref === 0 || this.#visits[ref >> 2] === this.#visit) continue;
      this.#visits[ref >> 2] = this.#visit;
      const literal = firstFrom(clause, nodes[ref]);
      const jump = this.#jumps[ref >> 2];
      if (literal >> 1 === nodes[ref]) stack.push(nodes[ref + 3], nodes[ref + 1 + (literal & 1)]);
      else stack.push(nodes[jump] <= literal >> 1 ? jump : nodes[ref + 3]);
    }
    return false;
  }
}

/** For clauses over the symbols, of which the order may lack some. */
function subsumerOf({ diagram, order }: Solution): (clause: Clause) => boolean {
  const implicates = new Subsumption(diagram);
  const levels = new Map(Array.from(order, (variable, level) => [variable, level]));
  const overLevels = (literal: Literal): Literal | [] => {
    const level = levels.get(literal >> 1);
    return level === undefined ? [] : 2 * level + (literal & 1);
  };
  return (clause) => implicates.subsumes(clause.flatMap(overLevels).sort(ascending));
}

export function checkSource(model: Model, { main, labels }: Implicates): Outcome {
  const { symbols, statements, field } = model;
  const faults = new Faults();
  const isWithinBounds = isWithin(model);
  const inMain = subsumerOf(main);
  const inLabel = new Map(labels.map(({ literal, implicates }) => [literal, implicates && subsumerOf(implicates)]));
  // No implicate holds a choice's value unnegated, or says only that two values exclude each other.
  const isInField = (clause: Clause): boolean => {
    const choices = clause.flatMap((literal) => symbols[literal >> 1]?.choice ?? []);
    const isKept = clause.every((literal) => field[literal] === 1 && !isValue(literal, symbols));
    return isKept && new Set(choices).size === choices.length && isWithinBounds(clause);
  };
  let [total, inside] = [0, 0];
  for (const { formula, file, line } of statements) {
    for (const clause of encode(symbols.length, formula).clauses) {
      total++;
      if (!isInField(clause)) continue;
      inside++;
      if (inMain(clause) || clause.some((literal) => inLabel.get(literal)?.(clause))) continue;
      faults.add(`${file}:${line}: no implicate subsumes ${clauseText(clause, symbols)}`);
    }
  }
  const others = inside < total ? "; the others hold a helper symbol or lie outside the field" : "";
  return faults.outcome(
    `${grouped(inside)} of the statements' ${counted(total, "clause")}, each for an implicate that subsumes it${others}.`,
  );
}
