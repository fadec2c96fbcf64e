/** The paper's ways to a degree of support from lists of terms (section 4), and the sizes at which they are refused. */
import { LIMITS } from "../limits.js";
import { abraham } from "./abraham.js";
import { disjointSum } from "./disjoint-sum.js";
import { heidtmann } from "./heidtmann.js";
import { inclusionExclusion } from "./inclusion-exclusion.js";
import { asIndependent } from "./independent-terms.js";
import { refusal, StepLimit } from "./step-limit.js";
import type { Split, Term } from "./term.js";
import type { Weights } from "./weights.js";

export const TERM_METHODS = ["inclusion-exclusion", "abraham", "heidtmann"] as const;
export type TermMethod = (typeof TERM_METHODS)[number];

/** Throws a `limit` error if these counts alone rule the method out, so that the terms need not be listed. */
export function checkSize(method: TermMethod, supports: bigint, contradictions: bigint): void {
  const count = supports + contradictions;
  const [most, growth] =
    method === "inclusion-exclusion"
      ? [LIMITS.summedTerms, "sums over every subset of"]
      : [LIMITS.disjointTerms, "compares every pair of"];
  if (count > most) {
    throw refusal(`${method} ${growth} the supports and contradictions: it takes at most ${most}, not ${count}`);
  }
}

/** The parts of P′ for φ_○ = ∨ contradictions and φ_h = φ_○ ∨ ∨ supports. `tick` may throw to cancel. */
export function splitByTerms(
  method: TermMethod,
  supports: readonly Term[],
  contradictions: readonly Term[],
  weights: Weights,
  tick: () => void,
): Split {
  checkSize(method, BigInt(supports.length), BigInt(contradictions.length));
  const subject = `these ${supports.length + contradictions.length} supports and contradictions`;
  if (method === "inclusion-exclusion") {
    const work = new StepLimit(tick, () => refusal(`${method} needs too much exact arithmetic for ${subject}`));
    return inclusionExclusion(supports, contradictions, weights, work);
  }
  const work = new StepLimit(tick, () => refusal(`${method} needs too many steps to make ${subject} disjoint`));
  const { convert, weights: independent } = asIndependent(weights);
  const rule = method === "abraham" ? abraham : heidtmann;
  return disjointSum(rule, supports.map(convert), contradictions.map(convert), independent, work);
}
