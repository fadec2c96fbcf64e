/** For each leading support, a minimal set of statements that turns it into the hypothesis, in the order of a proof. */

import { asClause, type Formula, not } from "../logic/formula.js";
import { type Literal, negate } from "../logic/literal.js";
import { resultLiteral } from "../logic/print.js";
import { derivation } from "../sat/derivation.js";
import { familyOf, itemOf, rank } from "./family.js";
import { Inquiry } from "./inquiry.js";
import type { OpenBase } from "./open-base.js";
import { parseHypothesis } from "./query.js";
import type { Explanation, ListOptions, Step } from "./types.js";

export function explain(base: OpenBase, text: string, options: ListOptions): Explanation {
  const hypothesis = parseHypothesis(base, text);
  const inquiry = new Inquiry(base, options);
  const { space, weights, factors, contradictions, completeUpTo } = inquiry.about(hypothesis).sets();
  const supports = space.sets.difference(space.sets.productAll(factors), contradictions);
  const ranked = rank({ space, weights, completeUpTo, set: supports }, options);
  const items = ranked.conjunctions.map((support) => ({
    ...itemOf(space, weights, support),
    steps: stepsOf(
      inquiry,
      support.map((literal) => space.toSymbols(literal)),
      hypothesis,
    ),
  }));
  return { hypothesis: text, supports: familyOf(ranked, items, completeUpTo, options), ...inquiry.searched };
}

function stepsOf({ base, evidence: { given } }: Inquiry, support: readonly Literal[], hypothesis: Formula): Step[] {
  const { symbols } = base.stored;
  base.budget.tick();
  // Given literals are premises, like the support; any other given formula is a step.
  const observed = given.map(({ formula }) => asClause(formula, true)?.map(negate));
  const known = [...support, ...observed.flatMap((literals) => literals ?? [])];
  const needed = base.source.clash(
    given.filter((_, i) => observed[i] === undefined),
    [...known, not(hypothesis)],
  );
  const spell = (literal: Literal): string => resultLiteral(literal, symbols);
  const formulas = needed.map((statement) => statement.formula);
  return derivation(symbols.length, formulas, [...needed.keys()], known, hypothesis).map(
    ({ statement, uses, derives }) => {
      const { file, line, text } = needed[statement];
      return { file, line, text, uses: uses.map(spell), derives: derives.map(spell) };
    },
  );
}
