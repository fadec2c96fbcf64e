/** For each leading support, a minimal set of statements that turns it into the hypothesis, in the order of a proof. */

import * as Type from "@sinclair/typebox";
import type { Goal } from "../engines/engine.js";
import { asClause, type Formula, not } from "../logic/formula.js";
import { type Literal, negate } from "../logic/literal.js";
import { resultLiteral } from "../logic/print.js";
import { Inquiry } from "../plan/inquiry.js";
import { familyOf, itemOf, rank } from "../query/family.js";
import { listingOf, nothingFound } from "../query/listing.js";
import type { Item } from "../query/lists.js";
import type { OpenBase } from "../query/open-base.js";
import { derivation } from "../sat/derivation.js";
import { LIST_OPTIONS } from "./options.js";
import { type HypothesisInput, type HypothesisQuestion, parseHypothesis } from "./question.js";
import { familyWith, namesIn, REMARKS, TEXT, TEXTS, type TypeOf, WHOLE } from "./reply.js";

const STEP = Type.Object({
  file: TEXT,
  line: WHOLE,
  text: TEXT,
  uses: TEXTS,
  /** Empty for a statement that acts only together with others, by cases. */
  derives: TEXTS,
});

const REPLY = Type.Object({
  hypothesis: TEXT,
  supports: familyWith<ExplainedItem>({ steps: Type.Array(STEP) }),
  ...REMARKS,
});

/** A source statement, the literals that it needs and those that it gives. */
export interface Step extends TypeOf<typeof STEP> {}
export interface ExplainedItem extends Item {
  /** None can be left out. */
  readonly steps: readonly Step[];
}
export interface Explanation extends TypeOf<typeof REPLY> {}

export const explain: HypothesisQuestion<typeof LIST_OPTIONS, Explanation> = {
  summary: "Show the source lines that turn each support into the hypothesis",
  examples: [
    ["alarm.db burglary --given alarm", "Why does the alarm mean a burglary?"],
    ["network.db at_t --limit 2 --dot | dot -Tsvg > why.svg", "The same as a picture"],
  ],
  hypothesis: "A formula",
  options: LIST_OPTIONS,
  reply: REPLY,
  goals,
  answer,
  mentions: ({ hypothesis, supports }) => [hypothesis.trim(), ...namesIn(supports)],
};

type Input = HypothesisInput<typeof LIST_OPTIONS>;

function goals({ base }: Inquiry, { hypothesis }: Input): { supports: Goal<"supports"> } {
  return { supports: { kind: "supports", hypothesis: parseHypothesis(base, hypothesis) } };
}

function answer(base: OpenBase, options: Input): Explanation {
  const inquiry = new Inquiry(base, options);
  const wanted = goals(inquiry, options);
  const { hypothesis } = wanted.supports;
  const listing = listingOf(inquiry.reach(wanted).supports.value ?? nothingFound(base.space), "supports");
  const { space, weights, completeness } = listing;
  const ranked = rank(listing, options);
  const items = ranked.conjunctions.map((support) => ({
    ...itemOf(space, weights, support),
    steps: stepsOf(
      inquiry,
      support.map((literal) => space.toSymbols(literal)),
      hypothesis,
    ),
  }));
  return {
    hypothesis: options.hypothesis,
    supports: familyOf(ranked, items, completeness, options),
    ...inquiry.searched,
  };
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
