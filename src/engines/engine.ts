/**
 * What a question may need, and what an engine is.
 *
 * A question states its goals. An engine has a method for each kind of goal that it can reach, and the planner says
 * which engines to try. No question knows which engine answered it.
 */
import type { Formula } from "../logic/formula.js";
import type { Clause, Literal } from "../logic/literal.js";
import type { Resources } from "../pool/resources.js";
import type { Degree, Interval, Masses } from "../probability/masses.js";
import type { Weights } from "../probability/weights.js";
import type { DiagramSpace } from "../query/diagram-space.js";
import type { Evidence } from "../query/evidence.js";
import type { Listing, QuasiSupports } from "../query/listing.js";
import type { Selection } from "../query/lists.js";
import type { OpenBase } from "../query/open-base.js";
import type { Route, TakenRoute } from "../query/routes.js";
import type { Bounded, Exact, Work } from "../schedule/scheduler.js";

interface About {
  /** `FALSE` asks about the evidence alone. */
  readonly hypothesis: Formula;
  /** Whether to search for literals that the file hides. By default that is done if the file has bounds. */
  readonly searchesHidden?: boolean;
  /** The question can do without this goal, so one that the file cannot serve gives a note and no error. */
  readonly isOptional?: boolean;
}

export interface Goals {
  /** An error if the evidence contradicts the knowledge. */
  readonly consistency: About;
  readonly masses: About & {
    readonly acceptsInterval?: boolean;
    /** Which derivatives will be read. Posteriors need none by a probability of 0. */
    readonly derivatives?: "posteriors" | "all";
    /** The question has named the BDD as its method. */
    readonly needsBdd?: boolean;
  };
  readonly supports: About;
  /** Minimal sets of faults, all else being normal. */
  readonly cutSets: About & Selection & { readonly list: "supports" | "quasiSupports" | "contradictions" };
  /** For each of these assumptions, the degree of the union of the cut sets that hold its fault. */
  readonly cutSetUnions: About & { readonly variables: readonly number[] };
  readonly diagnoses: About & Selection & { readonly faults?: boolean; readonly smallest?: boolean };
  /** The degree of support of each of many proposition literals. */
  readonly literals: About & { readonly literals: readonly Literal[] };
  /** Which of these clauses hold in every model, whatever is assumed. */
  readonly entailed: About & { readonly clauses: readonly Clause[] };
  /** How many assignments to the kept symbols extend to a model. */
  readonly count: About;
}

export type GoalKind = keyof Goals;
export type Goal<Kind extends GoalKind = GoalKind> = { [Each in Kind]: { readonly kind: Each } & Goals[Each] }[Kind];

/** `undefined` for a literal that the time did not reach. */
export type LiteralDegrees = (literal: Literal) => Degree | Interval | undefined;

export interface Results {
  readonly consistency: true;
  readonly masses: Masses;
  readonly supports: QuasiSupports;
  readonly cutSets: Listing;
  /** Beside the degree of the hypothesis itself. A union that was out of reach is missing. */
  readonly cutSetUnions: { readonly support: Degree; readonly unions: ReadonlyMap<number, Degree> };
  readonly diagnoses: Listing;
  readonly literals: LiteralDegrees;
  readonly entailed: ReadonlySet<Clause>;
  readonly count: bigint;
}

/** What an engine can give in place of the exact result. A list says itself how far it is complete. */
export type Partials = Omit<Results, "masses"> & { readonly masses: Interval };

export type Result<Kind extends GoalKind> = Exact<Results[Kind]> | Bounded<Partials[Kind]>;

/** What a lookup may leave unread, because the question wants one list and nothing else. */
export type OnlyList = { readonly supportsOf: Formula } | "contradictions";

/** What engines know of the question in progress. */
export interface Context {
  readonly base: OpenBase;
  readonly evidence: Evidence;
  /** By symbol. */
  readonly weights: Weights;
  readonly via: Route;
  readonly only: OnlyList | undefined;
  readonly containing: Selection["containing"];
  /** By level. */
  weightsIn(space: DiagramSpace): Weights;
  /** The result of `make` for this key, which is worked out once in a question and shared by its goals. */
  remember<Key, Value>(make: (context: Context, key: Key) => Value, key: Key): Value;
  /** Records where implicates were read, for the answer's `via`. */
  took(route: TakenRoute): void;
  /** The error for evidence that contradicts the knowledge. */
  inconsistency(): Error;
  /** Plans and reaches the masses of one literal among many, within this share of the time that a search has left. */
  degreeOfLiteral(goal: Goal<"masses">, share: number): Degree | Interval | undefined;
}

export type Prospect = "sure" | "likely" | "unlikely";

/** One engine's try at one goal. */
export interface Run<Kind extends GoalKind> {
  readonly context: Context;
  /** The label whose stored diagram the planner chose. */
  readonly label?: Literal;
  /** The time and memory for a search. */
  resources(): Resources;
  /** Says what to settle for if the time or the memory runs out. A later offer replaces an earlier one. */
  offer(partial: () => Partials[Kind]): void;
  /** Says how likely the engine now is to finish, which sets its share of the steps. False if it should give up. */
  expect(prospect: Prospect): boolean;
}

/** A method returns `undefined` if it turns out not to apply. */
export type Method<Kind extends GoalKind> = (
  goal: Goal<Kind>,
  run: Run<Kind>,
) => Work<Result<Kind> | undefined> | Result<Kind> | undefined;

export type Engine = { readonly [Kind in GoalKind]?: Method<Kind> };
