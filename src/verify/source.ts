/** Each clause of the source that lies in the production field must be subsumed by an implicate. */

import { Subsumption } from "../diagram/subsumption.js";
import { isValue } from "../logic/choices.js";
import type { Clause, Literal } from "../logic/literal.js";
import type { Model } from "../logic/model.js";
import { encode } from "../sat/encoding.js";
import type { Implicates } from "../solve/labels/label.js";
import type { Solution } from "../solve/problem.js";
import { counted, grouped } from "../text.js";
import { isWithin } from "./bounds.js";
import { clauseText, Faults, type Outcome } from "./report.js";

/** Gives a test of whether an implicate subsumes a clause over the symbols. The order may lack some of them. */
function subsumerOf({ diagram, order }: Solution): (clause: Clause) => boolean {
  const implicates = new Subsumption(diagram, order.length);
  const levels = new Map(Array.from(order, (variable, level) => [variable, level]));
  const overLevels = (literal: Literal): Literal | [] => {
    const level = levels.get(literal >> 1);
    return level === undefined ? [] : 2 * level + (literal & 1);
  };
  return (clause) => {
    const sorted = Int32Array.from(clause.flatMap(overLevels)).sort();
    return implicates.subsumes(sorted, sorted.length);
  };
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
