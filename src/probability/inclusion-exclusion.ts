/**
 * The inclusion-exclusion method (Theorem 12): P′(f₁ ∨ … ∨ fᵣ) = S₁ − S₂ + S₃ − …, where Sₖ sums the probabilities of
 * the conjunctions of k terms. The subsets are walked depth first, so each costs only the literals that its last term
 * adds, and one that is inconsistent is left out together with its supersets.
 *
 * The sums cancel, and Theorem 1 subtracts them again, so no fixed precision would do: the arithmetic is exact.
 */
import type { Literal } from "../logic/literal.js";
import { type Decimal, DecimalSum, minus, ONE, plus, times, toWide, ZERO } from "./decimal.js";
import type { StepLimit } from "./step-limit.js";
import { literalSpan, type Split, type Term } from "./term.js";
import type { Weights } from "./weights.js";

const STEPS_PER_SUBSET = 20;

export interface PartialSums {
  /** S₁, S₁ − S₂, S₁ − S₂ + S₃, and so on. */
  readonly sums: readonly Decimal[];
  /** How many consistent conjunctions went into them. */
  readonly terms: number;
}

/** The partial sums of Theorem 12 as far as S_depth, or as far as Sᵣ if that comes first. */
export function partialSums(terms: readonly Term[], depth: number, weights: Weights, work: StepLimit): PartialSums {
  const bySize = Array.from({ length: Math.min(depth, terms.length) }, () => new DecimalSum());
  const span = literalSpan([...terms, weights.choices.map(([first]) => 2 * first)]);
  // A variable's two literals exclude each other, and so do a choice's values, which count as its first variable.
  const variables = Int32Array.from(
    { length: span },
    (_, literal) => weights.choiceOf(literal >> 1)?.[0] ?? literal >> 1,
  );
  // By variable: how many terms of the present subset hold it, and with which literal.
  const uses = new Uint8Array(span);
  const held = new Int32Array(span);
  const clashes = (literal: Literal): boolean => uses[variables[literal]] > 0 && held[variables[literal]] !== literal;
  const exact: (Decimal | undefined)[] = new Array(span);
  let count = 0;

  const extend = (from: number, size: number, probability: Decimal): void => {
    for (let index = from; index < terms.length; index++) {
      const term = terms[index];
      work.spend(STEPS_PER_SUBSET + 2 * term.length);
      if (term.some(clashes)) continue;
      let joint = probability;
      for (const literal of term) {
        if (uses[variables[literal]]++ > 0) continue;
        held[variables[literal]] = literal;
        exact[literal] ??= weights.exact(literal);
        joint = times(joint, exact[literal], work);
      }
      bySize[size].add(joint);
      count++;
      if (size + 1 < bySize.length) extend(index + 1, size + 1, joint);
      for (const literal of term) uses[variables[literal]]--;
    }
  };
  extend(0, 0, ONE);

  const sums: Decimal[] = [];
  for (const sum of bySize) sums.push((sums.length % 2 === 0 ? plus : minus)(sums.at(-1) ?? ZERO, sum.total(work)));
  return { sums, terms: count };
}

export function inclusionExclusion(
  supports: readonly Term[],
  contradictions: readonly Term[],
  weights: Weights,
  work: StepLimit,
): Split {
  const union = (terms: readonly Term[]): PartialSums => partialSums(terms, terms.length, weights, work);
  const { sums, terms } = union([...contradictions, ...supports]);
  const quasiSupport = sums.at(-1) ?? ZERO;
  const conflict = supports.length === 0 ? quasiSupport : (union(contradictions).sums.at(-1) ?? ZERO);
  return {
    proved: toWide(minus(quasiSupport, conflict)),
    unproved: toWide(minus(ONE, quasiSupport)),
    conflict: toWide(conflict),
    terms,
  };
}
