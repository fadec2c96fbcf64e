/** The implicates against the statements, by the SAT solver: these checks use no operation on diagrams. */

import type { Clause } from "../logic/literal.js";
import type { SymbolInfo } from "../logic/model.js";
import { grouped } from "../text.js";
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

/** `judge` gives a fault, `null` for none, or `undefined` if it cannot tell. */
function checkEach(
  prover: Prover,
  { clauses, description }: Sample,
  question: string,
  judge: (clause: Clause) => string | null | undefined,
): Outcome {
  const faults = new Faults();
  let unchecked = 0;
  prover.refill();
  for (const clause of clauses) {
    const fault = judge(clause);
    if (fault === undefined) unchecked++;
    else if (fault !== null) faults.add(fault);
  }
  const rest = unchecked > 0 ? ` Its budget ran out, which left ${grouped(unchecked)} of them unchecked.` : "";
  return faults.outcome(`${description}, put to the SAT solver: ${question}.${rest}`, unchecked === 0);
}

export function checkImplied(prover: Prover, sample: Sample, symbols: readonly SymbolInfo[]): Outcome {
  return checkEach(prover, sample, "each must follow from the statements", (clause) => {
    const isImplied = prover.implies(clause);
    if (isImplied === undefined) return undefined;
    return isImplied ? null : `${clauseText(clause, symbols)} does not follow from the statements`;
  });
}

export function checkPrime(prover: Prover, sample: Sample, symbols: readonly SymbolInfo[]): Outcome {
  return checkEach(prover, sample, "none may follow with a literal left out", (clause) => {
    const spare = prover.spareLiteral(clause);
    if (typeof spare !== "number") return spare;
    return `${clauseText(clause, symbols)} also follows without ${clauseText([spare], symbols)}`;
  });
}
