/** One question in progress. It plans the question's goals, has the engines reach them, and keeps the notes. */

import { EMPTY_CLAUSE } from "../diagram/clause-sets.js";
import type { Context, Goal, GoalKind, OnlyList } from "../engines/engine.js";
import { ImplicateError } from "../errors.js";
import { guessedNormal, isInDoubt } from "../logic/faults.js";
import { FALSE, type Formula } from "../logic/formula.js";
import { printLiteral } from "../logic/print.js";
import { cached } from "../once.js";
import { forShare, now } from "../pool/resources.js";
import { ANY_DEGREE, type Degree, degreeOf, type Interval } from "../probability/masses.js";
import type { Weights } from "../probability/weights.js";
import type { DiagramSpace } from "../query/diagram-space.js";
import { Evidence } from "../query/evidence.js";
import { adviceOn, OutsideField, PastBounds } from "../query/field-limits.js";
import type { Listing } from "../query/listing.js";
import { Notes } from "../query/notes.js";
import type { OpenBase } from "../query/open-base.js";
import type { Route, TakenRoute } from "../query/routes.js";
import { type Changes, whatIf } from "../query/what-if.js";
import { finish, unavailable } from "../schedule/scheduler.js";
import { someOf } from "../text.js";
import { execute, type Pending, type Reached, workOf } from "./execute.js";
import { type Attempt, type Coverage, isSearch, plan, type Situation } from "./planner.js";

/** In a larger base, finding the statements that clash takes a thousand lookups' time, so a batch does without. */
const MAX_STATEMENTS_EXPLAINED_IN_BATCH = 100;

/** From the quickest to the slowest. */
const BY_COST: readonly Route[] = ["index", "diagram", "resolution", "search"];

export interface InquiryOptions extends Changes {
  readonly given?: string | readonly string[];
  readonly containing?: string | readonly string[];
  readonly via?: Route;
  readonly inBatch?: boolean;
}

/** A question's goals by name, the one that matters most first. One that is not needed is `undefined`. */
export type NamedGoals = Readonly<Record<string, Goal | undefined>>;

type ReachedFor<Wanted> = Wanted extends { readonly kind: infer Kind extends GoalKind } ? Reached<Kind> : undefined;

export type ReachedGoals<Named extends NamedGoals> = { readonly [Name in keyof Named]: ReachedFor<Named[Name]> };

export interface PlannedAttempt extends Omit<Attempt, "label"> {
  readonly goal: string;
}

function coverageOf({ stored, assumptionCount, cutsTails, searchesLists }: OpenBase): Coverage {
  const { symbols, field, bounds, labels, header } = stored;
  return {
    symbols,
    field,
    bounds,
    labels,
    cutsTails,
    searchesLists,
    assumptionCount,
    hasChoices: stored.choices.length > 0,
    isFixed: (literal) => adviceOn(stored, literal) !== undefined,
    hasTops: header.top !== "[]",
  };
}

/** The degree of support if it was reached, or else an interval that holds it. */
export function supportOf(masses: Reached<"masses"> | undefined): Degree | Interval {
  if (masses?.kind === "exact") return degreeOf(masses.value, "proved");
  const { lower, upper } = masses?.value ?? ANY_DEGREE;
  return lower === upper ? lower : { lower, upper };
}

export class Inquiry implements Context, Situation {
  readonly base: OpenBase;
  readonly coverage: Coverage;
  readonly evidence: Evidence;
  readonly changes: Changes;
  readonly weights: Weights;
  readonly via: Route;
  readonly containing: InquiryOptions["containing"];
  readonly notes = new Notes();
  only: OnlyList | undefined;
  /** The slowest route that was taken. */
  route: TakenRoute = "index";
  readonly #inBatch: boolean;
  readonly #remembered = new Map<unknown, Map<unknown, unknown>>();
  #isConsistent: boolean;

  constructor(base: OpenBase, options: InquiryOptions) {
    const { given, containing, via = "auto", inBatch = false } = options;
    this.base = base;
    this.coverage = base.keep(coverageOf);
    this.changes = options;
    this.weights = whatIf(base, options);
    this.evidence = new Evidence(base.stored.names, given);
    this.via = via;
    this.containing = containing;
    this.#inBatch = inBatch;
    this.#isConsistent = this.evidence.given.length === 0;
  }

  /** To spread into an answer: its notes, and its route if that is a search. */
  get remarks(): Notes["field"] & { readonly via?: "search" } {
    return { ...(this.route === "search" && { via: "search" }), ...this.notes.field };
  }

  /** The attempts that `reach` would make. */
  describe(goals: NamedGoals): PlannedAttempt[] {
    return Object.entries({ consistency: this.#consistencyFor(goals), ...goals }).flatMap(([name, goal]) => {
      const attempts = goal && this.#unlessOptional(goal, name, () => this.#attemptsAt(goal));
      return (attempts ?? []).map(({ engine, role, reason }) => ({ goal: name, engine, role, reason }));
    });
  }

  /**
   * `share` is the part of the time left that a search may take. `onMasses` is called at most once: when all the masses
   * are exact and another goal is still searched for.
   */
  reach<Named extends NamedGoals>(
    goals: Named,
    share = 1,
    onMasses?: (soFar: ReachedGoals<Named>) => void,
  ): ReachedGoals<Named> {
    if (!this.base.stored.header.consistent) throw this.inconsistency();
    const consistency = this.#consistencyFor(goals);
    if (consistency !== undefined) this.#directly(consistency, this.#attemptsAt(consistency)[0]);
    this.#isConsistent = true;
    const reached: Record<string, Reached | undefined> = {};
    const searches: (Pending & { readonly name: string })[] = [];
    for (const name in goals) {
      const goal = goals[name];
      if (goal === undefined) continue;
      const result = this.#unlessOptional(goal, name, () => {
        const attempts = this.#attemptsAt(goal);
        if (attempts[0]?.role === "direct") return this.#directly(goal, attempts[0]);
        if (attempts.length > 0) searches.push({ name, goal, attempts });
        return unavailable("unsuited");
      });
      reached[name] = result;
    }
    if (searches.length > 0) {
      const resources = forShare(this.base.budget.forSearch(), share);
      let isTold = false;
      const tell = (): void => {
        if (onMasses === undefined || isTold) return;
        for (const { name, result } of searches) reached[name] = result ?? reached[name];
        const masses = Object.keys(reached).filter((name) => goals[name]?.kind === "masses" && reached[name]);
        isTold = masses.length > 0 && masses.every((name) => reached[name]?.kind === "exact");
        if (isTold && searches.some(({ result }) => result?.kind !== "exact")) onMasses(reached as never);
      };
      tell();
      const results = execute(searches, this, resources, tell);
      for (const [index, { name }] of searches.entries()) reached[name] = results[index];
    }
    return reached as never;
  }

  /** Reaches the goals, and reads the degrees from their masses. `onDegrees` gets those early if a list takes longer. */
  reachWithDegrees<Named extends NamedGoals, Degrees>(
    goals: Named,
    degreesOf: (reached: ReachedGoals<Named>) => Degrees,
    onDegrees?: (degrees: Degrees) => void,
  ): [ReachedGoals<Named>, Degrees] {
    let early: Degrees | undefined;
    const onMasses = (soFar: ReachedGoals<Named>): void => {
      early = degreesOf(soFar);
      onDegrees?.(early);
    };
    const reached = this.reach(goals, 1, onDegrees && onMasses);
    return [reached, early ?? degreesOf(reached)];
  }

  /**
   * For a list of faults: says which literals were only guessed to be normal. It names those in doubt, or all of them if
   * the list says that no fault is needed.
   */
  noteGuesses(listing: Pick<Listing, "set"> | undefined): void {
    const { symbols } = this.base.stored;
    const guessed = guessedNormal(symbols).filter(
      (literal) => listing?.set === EMPTY_CLAUSE || isInDoubt(literal, symbols),
    );
    if (guessed.length === 0) return;
    const named = someOf(guessed.map((literal) => printLiteral(literal, symbols)));
    this.notes.add(`guessed to be normal: ${named}; a line "fault NAME" or "fault !NAME" in a .kb source settles it`);
  }

  degreeOfLiteral(goal: Goal<"masses">, share: number): Degree | Interval | undefined {
    if (this.route === "search" && now() > this.base.budget.forSearch().deadline) return undefined;
    const degree = supportOf(this.reach({ goal }, share).goal);
    this.#remembered.delete(goal.hypothesis);
    return degree;
  }

  weightsIn(space: DiagramSpace): Weights {
    return this.weights === this.base.weights() ? space.weights : space.reweighted(this.weights);
  }

  remember<Key, Value>(make: (context: Context, key: Key) => Value, key: Key): Value {
    const known = cached(this.#remembered, key, () => new Map());
    return cached(known, make, () => make(this, key)) as Value;
  }

  took(route: TakenRoute): void {
    if (route !== this.route && BY_COST.indexOf(route) > BY_COST.indexOf(this.route)) this.route = route;
  }

  inconsistency(): ImplicateError {
    const { base } = this;
    if (!this.#inBatch || base.stored.statementCount <= MAX_STATEMENTS_EXPLAINED_IN_BATCH)
      return base.source.inconsistency(this.evidence.given);
    return new ImplicateError(
      "inconsistent",
      "the knowledge and the facts contradict each other; ask this query alone to see which",
    );
  }

  /** Evidence is checked first, by the route that the leading goal's hypothesis takes. */
  #consistencyFor(goals: NamedGoals): Goal | undefined {
    if (this.#isConsistent) return undefined;
    const leading = Object.values(goals).find((goal) => goal !== undefined && !goal.isOptional);
    // Inconsistent evidence has no models, which is an answer to a count.
    if (leading?.kind === "count") return undefined;
    const hypothesis: Formula = leading?.hypothesis ?? FALSE;
    return { kind: "consistency", hypothesis, searchesHidden: leading?.searchesHidden };
  }

  #attemptsAt(goal: Goal): readonly Attempt[] {
    const planned = plan(goal, this);
    if (planned.kind === "attempts") return planned.attempts;
    const { stored } = this.base;
    throw planned.kind === "hidden literals" ? new OutsideField(stored, planned.literals) : new PastBounds(stored);
  }

  /** An optional goal that the file cannot serve gives a note, and `undefined`. */
  #unlessOptional<Value>(goal: Goal, name: string, work: () => Value): Value | undefined {
    try {
      return work();
    } catch (error) {
      if (!(goal.isOptional && error instanceof ImplicateError && error.code === "outside-field")) throw error;
      this.notes.add(`no ${name}: ${error.message}`);
      return undefined;
    }
  }

  #directly(goal: Goal, attempt: Attempt): Reached {
    if (isSearch(attempt)) {
      this.took("search");
      this.base.budget.forSearch();
    }
    const run = {
      context: this,
      label: attempt.label,
      resources: () => this.base.budget.forSearch(),
      offer: () => {},
      expect: () => true,
    };
    return finish(workOf(goal, attempt, run)) ?? unavailable("bounds");
  }
}
