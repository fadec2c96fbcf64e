/**
 * The planner: from a goal and what the file covers to the engines to try, in order. It is pure, and does no work.
 *
 * The file answers what it can. A goal that goes past its bounds, or needs a literal that it hides, is searched for.
 */
import type { Goal } from "../engines/engine.js";
import type { EngineName } from "../engines/index.js";
import { type FieldBounds, isBounded } from "../logic/field-bounds.js";
import { asClause, FALSE, type Formula, not } from "../logic/formula.js";
import type { Literal } from "../logic/literal.js";
import type { SymbolInfo } from "../logic/model.js";
import { reachOf } from "../logic/reach.js";
import type { Evidence } from "../query/evidence.js";
import type { Route } from "../query/routes.js";
import type { LabelDiagrams } from "../store/label-diagrams.js";

/** What a file can answer without a search. */
export interface Coverage {
  readonly symbols: readonly SymbolInfo[];
  readonly field: Uint8Array;
  readonly bounds: FieldBounds;
  readonly labels: Pick<LabelDiagrams, "isEmpty" | "hasImplicates" | "hasBdds" | "isExact" | "anyWithExactBdd">;
  readonly assumptionCount: number;
  readonly hasChoices: boolean;
  readonly hasTops: boolean;
  /** Whether an Open-PSA model states the literal, as it does for a house event. */
  isFixed(literal: Literal): boolean;
  /** Whether the bounds may have left out some tail of a head that is within them. */
  readonly cutsTails: boolean;
  /** Whether a list that those bounds would cut is searched for. */
  readonly searchesLists?: boolean;
}

export interface Situation {
  readonly coverage: Coverage;
  readonly evidence: Pick<Evidence, "denial" | "orDenial">;
  readonly via: Route;
}

/**
 * An attempt that is `direct` runs to its end, and a lack of time or memory is then an error. Those that are `rival`
 * take turns, but one that is `first` runs alone until it knows its prospect, and one that is `late` gives the others a
 * start. A `fallback` gets the last part of the time, if the others have not finished by then.
 */
export type Role = "direct" | "first" | "rival" | "late" | "fallback";

export interface Attempt {
  readonly engine: EngineName;
  readonly role: Role;
  readonly reason: string;
  /** The label whose stored diagram it reads. */
  readonly label?: Literal;
}

export type Plan =
  | { readonly kind: "attempts"; readonly attempts: readonly Attempt[] }
  | { readonly kind: "hidden literals"; readonly literals: readonly Literal[] }
  | { readonly kind: "past the bounds" };

const READERS: readonly EngineName[] = ["lookup", "stored-bdd", "resolution", "one-by-one"];

export const isSearch = ({ engine }: Attempt): boolean => !READERS.includes(engine);

const planOf = (...attempts: Attempt[]): Plan => ({ kind: "attempts", attempts });
const direct = (engine: EngineName, reason: string, label?: Literal): Attempt => ({
  engine,
  role: "direct",
  reason,
  label,
});
const rival = (engine: EngineName, reason: string): Attempt => ({ engine, role: "rival", reason });
const fallback = (engine: EngineName, reason: string): Attempt => ({ engine, role: "fallback", reason });

const BY_LOOKUP = planOf(direct("lookup", "the stored implicates cover it"));
const BY_RESOLUTION = planOf(direct("resolution", "resolution was asked for"));
const LEADING_SETS = fallback("correction-sets", "the leading sets may be in reach where a BDD is not");

/** With this many assumptions and as many literals, a BDD for each literal may take far more than one elimination. */
const MANY_LITERALS = 200;

/** The cost of elimination follows the width of the model, which suits networks and tables. A BDD suits fault trees. */
function eliminating({ hasTops }: Coverage, cause: string): Attempt {
  if (hasTops) return { engine: "elimination", role: "late", reason: "a narrow model may have no small BDD" };
  return {
    engine: "elimination",
    role: "first",
    reason: `${cause}, and the model's width tells early if this suits it`,
  };
}

/** `cause` says why the file cannot answer. */
function bySearch(goal: Goal, coverage: Coverage, cause: string): Attempt[] {
  if (goal.kind === "count") return [{ engine: "elimination", role: "first", reason: cause }];
  if (goal.kind === "entailed") return [direct("solver", cause)];
  if (coverage.assumptionCount === 0) return [direct("solver", `${cause}, and there are no assumptions`)];
  switch (goal.kind) {
    case "consistency":
      return [direct(coverage.hasChoices ? "elimination" : "solver", cause)];
    case "literals":
      return [eliminating(coverage, cause), rival("one-by-one", "each literal may have an answer of its own")];
    case "masses":
      return [
        ...(goal.needsBdd ? [] : [eliminating(coverage, cause)]),
        rival("bdd", cause),
        ...(goal.acceptsInterval
          ? [fallback("bounding-bdds", "an interval may be in reach where the degree is not")]
          : []),
      ];
    case "supports":
      return [rival("implicates", cause), fallback("widening", "the short supports may be in reach where all are not")];
    case "cutSets":
      return [rival("bdd", cause), ...(goal.list === "contradictions" ? [] : [LEADING_SETS])];
    case "cutSetUnions":
      return [rival("bdd", cause)];
    case "diagnoses":
      if (!goal.smallest && goal.maxSize === undefined) return [rival("bdd", cause), LEADING_SETS];
      return [
        { engine: "correction-sets", role: "first", reason: `${cause}, and short diagnoses need no BDD` },
        rival("bdd", "correction sets do not apply where an assumption matters with both signs"),
      ];
  }
}

/** Where a tail is bounded, the implicates give short lists only. All else takes a label's BDD. */
function withBoundedTail(goal: Goal, coverage: Coverage, literals: readonly Literal[]): Attempt[] {
  const { labels } = coverage;
  const label = literals.length <= 1 ? (literals[0] ?? labels.anyWithExactBdd) : undefined;
  if (label === undefined || !labels.hasBdds(label))
    return bySearch(goal, coverage, "the file has only short tails, and no BDD for it");
  if (labels.isExact(label)) return [direct("stored-bdd", "the file has the literal's BDD", label)];
  const cause = "the file has only a lower and an upper BDD for the literal";
  if (goal.kind === "masses") return [eliminating(coverage, cause), { ...fallback("stored-bdd", cause), label }];
  if (goal.kind === "cutSetUnions") return bySearch(goal, coverage, cause);
  return goal.kind === "cutSets" && goal.list === "contradictions" ? [] : [rival("correction-sets", cause)];
}

function forFormula(goal: Goal, situation: Situation, searchesHidden: boolean): Plan {
  const { coverage, evidence, via } = situation;
  const { field, bounds, labels, symbols, cutsTails } = coverage;
  const reach = reachOf(evidence.orDenial(goal.hypothesis), symbols);
  const literals = [...reach.literals];
  const hidden = literals.filter((literal) => field[literal] === 0);
  const search = (cause: string): Plan => planOf(...bySearch(goal, coverage, cause));
  if (hidden.length > 0)
    return via === "auto" && searchesHidden
      ? search("it needs a literal that the file hides")
      : { kind: "hidden literals", literals: hidden };
  if (reach.head > (bounds.maxHead ?? reach.head)) return search("it has more literals than the stored heads");
  const isApart = literals.some((literal) => labels.hasImplicates(literal));
  if (isApart && literals.length > 1) return search("its literals are stored in separate diagrams");
  const label = isApart ? literals[0] : undefined;
  if (!cutsTails) return isApart ? planOf(direct("lookup", "the literal has a diagram of its own", label)) : BY_LOOKUP;
  if (goal.kind !== "supports" && goal.kind !== "consistency")
    return planOf(...withBoundedTail(goal, coverage, literals));
  if (goal.kind === "supports" && coverage.searchesLists) return search("the file has only short tails");
  // Crossing an assumption out of a tail that was too long could leave one that is not.
  if (reach.hasAssumptions) return search("it names an assumption, and the file has only short tails");
  return planOf(direct("lookup", "the stored implicates cover its short tails", label));
}

function forLiterals(goal: Goal<"literals">, situation: Situation): Plan {
  const { coverage, evidence, via } = situation;
  const { field, bounds, symbols, labels, cutsTails, assumptionCount } = coverage;
  const { literals, searchesHidden } = goal;
  const head = asClause(evidence.denial)?.filter((literal) => !symbols[literal >> 1].assumption);
  const isKept = literals.every((literal) => field[literal]);
  const isStored = head?.every((literal) => field[literal]) && head.length < (bounds.maxHead ?? head.length + 1);
  const isWalked = (via === "auto" || via === "diagram") && isKept && isStored && !cutsTails && labels.isEmpty;
  const searches = (hypothesis: Literal): boolean =>
    needsSearch({ kind: "masses", hypothesis, searchesHidden }, situation);
  if (!isWalked && literals.some(searches))
    return planOf(...bySearch(goal, coverage, "the file does not cover every literal"));
  const stored = isWalked
    ? direct("lookup", "one walk of the diagram finds the labels of all the literals")
    : direct("one-by-one", "each literal needs a lookup of its own");
  if (via !== "auto" || Math.min(assumptionCount, literals.length) < MANY_LITERALS) return planOf(stored);
  return planOf(
    { ...stored, role: "rival" },
    { engine: "elimination", role: "late", reason: "one elimination serves all the literals" },
  );
}

function needsSearch(goal: Goal, situation: Situation): boolean {
  const planned = plan(goal, situation);
  return planned.kind === "attempts" && planned.attempts.some(isSearch);
}

/** Evidence on hidden literals is searched for. Against a fixed event it is not: the refusal says how to change that. */
function searchesEvidence({ coverage, evidence, via }: Situation): boolean {
  if (via !== "auto" || evidence.denial === FALSE) return false;
  const hidden = [...reachOf(evidence.denial, coverage.symbols).literals].filter((literal) => !coverage.field[literal]);
  return hidden.length > 0 && !hidden.some((literal) => coverage.isFixed(literal));
}

export function plan(goal: Goal, situation: Situation): Plan {
  const { coverage, via } = situation;
  if (goal.kind === "literals") return forLiterals(goal, situation);
  if (goal.kind === "count") return planOf(...bySearch(goal, coverage, "counting takes the statements"));
  if (goal.kind === "entailed") return planOf(...bySearch(goal, coverage, "one solver settles all the clauses"));
  if (via === "resolution") return BY_RESOLUTION;
  if (via === "search") return planOf(...bySearch(goal, coverage, "a search was asked for"));
  const searchesHidden = (goal.searchesHidden ?? isBounded(coverage.bounds)) || searchesEvidence(situation);
  // A lookup in a whole file finds out for itself whether the formula's clauses need a hidden literal.
  if (!isBounded(coverage.bounds) && !searchesHidden) return BY_LOOKUP;
  const planned = forFormula(goal, situation, searchesHidden);
  if (via === "auto" || planned.kind !== "attempts" || !planned.attempts.some(isSearch)) return planned;
  const attempts = planned.attempts.filter((attempt) => !isSearch(attempt));
  return attempts.length > 0 ? planOf(...attempts) : { kind: "past the bounds" };
}

/**
 * The goal that gives a plausibility. A fault tree hides the negations of its tops by default, and they are not worth a
 * search where the file answers the hypothesis itself.
 */
export function negationOf(hypothesis: Formula, situation: Situation, kind: "masses" | "supports"): Goal<typeof kind> {
  const { bounds, hasTops } = situation.coverage;
  const isSearched = (kind: "masses" | "supports"): boolean => {
    const planned = plan({ kind, hypothesis }, situation);
    return planned.kind === "attempts" && planned.attempts.every(isSearch);
  };
  const searchesHidden = isBounded(bounds) && (!hasTops || isSearched("masses") || isSearched("supports"));
  return { kind, hypothesis: not(hypothesis), searchesHidden, isOptional: true };
}
