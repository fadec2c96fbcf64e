/** For each leading support, a minimal set of statements that turns it into the hypothesis, in the order of a proof. */

import * as Type from "@sinclair/typebox";
import type { Goal } from "../engines/engine.js";
import { normalBeside } from "../logic/faults.js";
import { asClause, type Formula, not } from "../logic/formula.js";
import { type Literal, negate } from "../logic/literal.js";
import { nameOfLiteral } from "../logic/names.js";
import { resultLiteral } from "../logic/print.js";
import { reachOf } from "../logic/reach.js";
import { Inquiry } from "../plan/inquiry.js";
import { describe } from "../query/family.js";
import { listingOf, nothingFound } from "../query/listing.js";
import type { Item } from "../query/lists.js";
import type { OpenBase } from "../query/open-base.js";
import { derivation } from "../sat/derivation.js";
import { FAULT_OPTIONS } from "./options.js";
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

const NORMAL = Type.Object({
  /** The normal literals of assumptions that the proof uses. */
  literals: TEXTS,
  /** The steps that follow from those, and from no fault. They come before the item's own. */
  steps: Type.Array(STEP),
});

const REPLY = Type.Object({
  hypothesis: TEXT,
  supports: familyWith<ExplainedItem>({ steps: Type.Array(STEP), normal: Type.Optional(NORMAL) }),
  ...REMARKS,
});

/** A source statement, the literals that it needs and those that it gives. */
export interface Step extends TypeOf<typeof STEP> {}
export interface ExplainedItem extends Item {
  /** None can be left out. */
  readonly steps: readonly Step[];
  /** With `faults`: the part of the proof that is about what works. */
  readonly normal?: TypeOf<typeof NORMAL>;
}
export interface Explanation extends TypeOf<typeof REPLY> {}

export const explain: HypothesisQuestion<typeof FAULT_OPTIONS, Explanation> = {
  summary: "Show the source lines that turn each support into the hypothesis",
  examples: [
    ["alarm.db burglary --given alarm", "Why does the alarm mean a burglary?"],
    ["network.db at_t --limit 2 --dot | dot -Tsvg > why.svg", "The same as a picture"],
  ],
  hypothesis: "A formula",
  options: FAULT_OPTIONS,
  reply: REPLY,
  goals,
  answer,
  mentions: ({ hypothesis, supports }) => [
    hypothesis.trim(),
    ...namesIn(supports),
    ...supports.items.flatMap(({ steps, normal }) =>
      normal ? steps.flatMap(({ derives }) => derives.map(nameOfLiteral)) : [],
    ),
  ],
};

type Input = HypothesisInput<typeof FAULT_OPTIONS>;
type Proof = Pick<ExplainedItem, "steps" | "normal">;

function goals({ base }: Inquiry, options: Input): { supports?: Goal<"supports">; cutSets?: Goal<"cutSets"> } {
  const { faults, limit, maxSize, containing } = options;
  const hypothesis = parseHypothesis(base, options.hypothesis);
  if (faults) return { cutSets: { kind: "cutSets", hypothesis, list: "supports", limit, maxSize, containing } };
  return { supports: { kind: "supports", hypothesis } };
}

function answer(base: OpenBase, options: Input): Explanation {
  const inquiry = new Inquiry(base, options);
  const hypothesis = parseHypothesis(base, options.hypothesis);
  const { supports, cutSets } = inquiry.reach(goals(inquiry, options));
  const listing = cutSets?.value ?? listingOf(supports?.value ?? nothingFound(base.space), "supports");
  if (cutSets) inquiry.noteGuesses(listing);
  const proofOf = (support: readonly Literal[]): Proof => {
    const literals = support.map((literal) => listing.space.toSymbols(literal));
    return cutSets ? fromFaults(inquiry, literals, hypothesis) : { steps: stepsOf(inquiry, literals, hypothesis) };
  };
  return {
    hypothesis: options.hypothesis,
    supports: describe(listing, options, proofOf),
    ...inquiry.remarks,
  };
}

/** The proof from the faults with all else normal. The steps that rest on normal parts alone are set apart. */
function fromFaults(inquiry: Inquiry, faults: readonly Literal[], hypothesis: Formula): Proof {
  const { symbols } = inquiry.base.stored;
  const spell = (literal: Literal): string => resultLiteral(literal, symbols);
  const normal = normalBeside(faults, symbols);
  const all = stepsOf(inquiry, [...faults, ...normal], hypothesis);
  const [faulty, working] = [new Set(faults.map(spell)), new Set(normal.map(spell))];
  const [steps, folded]: Step[][] = [[], []];
  for (const step of all) {
    const usesFault = step.uses.some((literal) => faulty.has(literal));
    const isFolded = !usesFault && step.derives.length > 0 && step.uses.some((literal) => working.has(literal));
    (isFolded ? folded : steps).push(step);
    if (usesFault || isFolded) for (const literal of step.derives) (usesFault ? faulty : working).add(literal);
  }
  const named = reachOf(
    hypothesis,
    symbols.map((symbol) => ({ ...symbol, assumption: false })),
  ).literals;
  const used = new Set([...all.flatMap(({ uses }) => uses), ...[...named].map(spell)]);
  return { steps, normal: { literals: normal.map(spell).filter((literal) => used.has(literal)), steps: folded } };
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
