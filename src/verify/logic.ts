/** The implicates against the statements, by the SAT solver: these checks use no operation on diagrams. */

import type { SymbolInfo } from "../logic/model.js";
import type { Prover } from "./prover.js";
import { clauseText, Faults, failed, type Outcome, skipped } from "./report.js";
import type { Sample } from "./sample.js";

export function checkConsistent(prover: Prover, stated: number): Outcome {
  prover.refill();
  const isRefuted = prover.implies([]);
  if (isRefuted === undefined) return skipped("Unchecked: the SAT solver's budget ran out.");
  const covered = `The SAT solver finds that the statements have ${isRefuted ? "no" : "a"} model.`;
  return stated === Number(!isRefuted)
    ? new Faults().outcome(covered)
    : failed(covered, `table base has consistent ${stated}`);
}

export function checkImplied(prover: Prover, sample: Sample, symbols: readonly SymbolInfo[]): Outcome {
  const faults = new Faults();
  prover.refill();
  for (const clause of sample.clauses) {
    if (prover.implies(clause) === false)
      faults.add(`${clauseText(clause, symbols)} does not follow from the statements`);
  }
  return prover.outcome(faults, `${sample.description}, put to the SAT solver: each must follow from the statements.`);
}

export function checkPrime(prover: Prover, sample: Sample, symbols: readonly SymbolInfo[]): Outcome {
  const faults = new Faults();
  prover.refill();
  for (const clause of sample.clauses) {
    const spare = prover.spareLiteral(clause);
    if (spare !== undefined)
      faults.add(`${clauseText(clause, symbols)} also follows without ${clauseText([spare], symbols)}`);
  }
  return prover.outcome(
    faults,
    `${sample.description}, put to the SAT solver: none may follow with a literal left out.`,
  );
}
