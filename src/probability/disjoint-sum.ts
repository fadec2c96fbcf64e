/**
 * The loop of Theorem 16, which Abraham's and Heidtmann's methods share: each term is cut into products that are
 * disjoint from all the terms before it. It runs depth first, so the sets P_ij are summed and never stored.
 *
 * The contradictions go first, then the supports, then the empty conjunction. Their products add up to φ_○, to
 * φ_h ∧ ¬φ_○ and to ¬φ_h, so every figure is a sum of positive numbers and keeps its digits however small it is.
 */
import { ascending } from "../logic/literal.js";
import { Product } from "./product.js";
import type { StepLimit } from "./step-limit.js";
import { literalSpan, type Split, type Term } from "./term.js";
import type { Weights } from "./weights.js";
import { Wide } from "./wide.js";

/**
 * Narrows the product to a part that is disjoint from the term, or returns false if it has no such part. The product
 * does not contradict the term. If more than that part lies outside the term, the rule first calls `defer` with the
 * change that gives the remainder, and is later applied to that.
 */
export type Rule = (product: Product, term: Term, defer: (change: () => void) => void) => boolean;

interface Remainder {
  readonly mark: number;
  readonly index: number;
  readonly change: () => void;
}

const STEPS_PER_RULE = 12;

/** Short terms first, as both authors advise. Ties go by literals, so the order given changes nothing. */
function ordered(terms: readonly Term[]): Term[] {
  const compare = (a: Term, b: Term): number => {
    if (a.length !== b.length) return a.length - b.length;
    const at = a.findIndex((literal, i) => literal !== b[i]);
    return at < 0 ? 0 : a[at] - b[at];
  };
  return terms.map((term) => term.toSorted(ascending)).sort(compare);
}

export function disjointSum(
  rule: Rule,
  supports: readonly Term[],
  contradictions: readonly Term[],
  weights: Weights,
  work: StepLimit,
): Split {
  const all = [...ordered(contradictions), ...ordered(supports), []];
  const product = new Product(literalSpan(all), weights, work);
  const remainders: Remainder[] = [];
  let index = 0;

  const defer = (change: () => void): void => {
    remainders.push({ mark: product.mark, index, change });
  };

  /** Makes the product disjoint from the terms from `index` up to `end`; false if nothing is left of it. */
  const separate = (end: number): boolean => {
    for (; index < end; index++) {
      if (product.contradicts(all[index])) continue;
      work.spend(STEPS_PER_RULE + 3 * all[index].length);
      if (!rule(product, all[index], defer)) return false;
    }
    return true;
  };

  /** Adds the products of the `j`th term to the sum, and counts them. */
  const accumulate = (j: number, sum: Wide): number => {
    let count = 0;
    const start = (): void => {
      for (const literal of all[j]) product.add(literal);
    };
    for (let next: Remainder | undefined = { mark: 0, index: 0, change: start }; next; next = remainders.pop()) {
      product.undo(next.mark);
      next.change();
      index = next.index;
      if (!separate(j)) continue;
      sum.add(product.probability());
      count++;
    }
    return count;
  };

  const [proved, unproved, conflict] = [new Wide(), new Wide(), new Wide()];
  let terms = 0;
  for (let j = 0; j < all.length - 1; j++) terms += accumulate(j, j < contradictions.length ? conflict : proved);
  accumulate(all.length - 1, unproved);
  return { proved, unproved, conflict, terms };
}
