/** What a question takes and gives. The command line's JSON is these same objects. */

import type { Failure } from "../errors.js";
import type { Info } from "../store/info.js";

export const ROUTES = ["auto", "index", "diagram", "resolution", "search"] as const;
export const DEGREE_METHODS = ["bdd", "inclusion-exclusion", "abraham", "heidtmann"] as const;
export const DEFAULT_LIMIT = 20;
export const QUERY_FIELDS = [
  "support",
  "plausibility",
  "conflict",
  "supports",
  "quasiSupports",
  "evidence",
  "orders",
] as const;

export const DIAGNOSIS_FIELDS = ["diagnoses", "conflict", "posteriors", "priors", "evidence"] as const;
export const CONFLICT_FIELDS = ["contradictions", "conflict", "evidence"] as const;

export type DiagnosisField = (typeof DIAGNOSIS_FIELDS)[number];
export type ConflictField = (typeof CONFLICT_FIELDS)[number];
/** The fields of an answer for which none are named. */
export type UsualField = Exclude<QueryField, "evidence" | "orders">;
export type Route = (typeof ROUTES)[number];
export type QueryField = (typeof QUERY_FIELDS)[number];

export interface OpenOptions {
  /** Worker threads for long questions (default: one for each core). None starts until it is needed. */
  readonly workers?: number;
  /** Megabytes for all the questions that run at one time (default: half the machine's memory). */
  readonly maxMemory?: number;
}

export interface ListOptions {
  /** Formulas to take as facts, for this question only. */
  readonly given?: string | readonly string[];
  /** How many items a list shows (default 20). 0 gives counts only, `Infinity` everything. */
  readonly limit?: number;
  /** The same as `limit: Infinity`. */
  readonly all?: boolean;
  /** Keep only the sets of at most this many literals. Degrees are not affected. */
  readonly maxSize?: number;
  /** Keep only the sets that hold this literal, or all of these. */
  readonly containing?: string | readonly string[];
  /** Where the implicates are read (default `auto`). The answer is the same on every route. */
  readonly via?: Route;
  /** Other probabilities for some assumptions, for this question only: numbers, or text such as `5%`. */
  readonly probabilities?: Readonly<Record<string, number | string>>;
  /** Seconds that the question may take. A search stops after 60 by default, and gives what it has found. */
  readonly timeout?: number;
  /** Megabytes that the question may take (default: all that the open base may). */
  readonly maxMemory?: number;
  readonly signal?: AbortSignal;
}

export interface FaultOptions extends ListOptions {
  /** List the minimal sets of faults, all else being normal. Sizes then count faults. */
  readonly faults?: boolean;
}

/** For the questions that rank symbols, and list no sets. */
export type RankingOptions = Omit<ListOptions, "maxSize" | "containing">;

export interface InfoOptions extends Pick<ListOptions, "timeout" | "maxMemory" | "signal"> {
  /** `false` leaves out `tops`, which takes a question for each. */
  readonly tops?: boolean;
}

export interface QueryOptions<Field extends QueryField = QueryField> extends FaultOptions {
  /** Compute only these. */
  readonly fields?: readonly Field[];
  /** How degrees are computed (default `bdd`). Naming one adds `terms` to the answer. */
  readonly degreeMethod?: (typeof DEGREE_METHODS)[number];
  /** Add `bounds` on the degree of support, from the intersections of up to 2 · `bounds` + 1 quasi-supports. */
  readonly bounds?: number;
  /** Add `sensitivity`. */
  readonly sensitivity?: boolean;
}

export interface ConflictOptions<Field extends ConflictField = ConflictField> extends FaultOptions {
  /** Compute only these. */
  readonly fields?: readonly Field[];
}

export interface DiagnoseOptions<Field extends DiagnosisField = DiagnosisField> extends FaultOptions {
  /** Compute only these. */
  readonly fields?: readonly Field[];
  /** Only the diagnoses with the fewest literals. */
  readonly smallest?: boolean;
  /** Add `tests` for these propositions: names, or patterns with `*`. */
  readonly tests?: string | readonly string[];
}

/** A conjunction of assumption literals, each `name` or `!name`. */
export interface Item {
  readonly literals: readonly string[];
  /** Before conditioning on the knowledge; `null` if an assumption in it has no probability. */
  readonly probability: number | null;
}

/** A set of conjunctions: most probable first, then shorter, then by name. */
export interface Family<Entry extends Item = Item> {
  /** Exact, whatever `limit` is; but if `complete` is false, of the sets that were found. */
  readonly count: string;
  readonly items: readonly Entry[];
  /** Present if `limit` or `maxSize` left something out, or if sets above `maxSize` were not looked for. */
  readonly cut?: true;
  /** The count without `maxSize`, if that differs and is known. */
  readonly total?: string;
  /** Present if a bound of the file, or the time, may have left some sets unfound. */
  readonly complete?: false;
}

/** A degree is `null` if it depends on an assumption with no probability, if the evidence has probability 0, or if it is out of reach. */
export interface QueryValues {
  /** The probability that the assumptions prove the hypothesis, given that they are consistent. */
  readonly support: number | null;
  /** The probability that they do not refute it; also `null` if its negation is outside the production field. */
  readonly plausibility: number | null;
  /** The prior probability that the assumptions contradict the knowledge. */
  readonly conflict: number | null;
  /** The minimal consistent conjunctions that prove the hypothesis. */
  readonly supports: Family;
  /** The minimal conjunctions that prove it, contradictions included. */
  readonly quasiSupports: Family;
  /** The prior probability that the evidence is possible. It is a decimal string, since it may be `"3.2e-1042"`. */
  readonly evidence: string | null;
  /** By size: how many supports there are, as a decimal string. */
  readonly orders: Readonly<Record<string, string>>;
}

export interface Described {
  /** By name, for those symbols in the result that have one. */
  readonly descriptions?: Readonly<Record<string, string>>;
}

export type Answer<Field extends QueryField = UsualField> = Pick<QueryValues, Field> &
  Described & {
    readonly hypothesis: string;
    readonly via: Exclude<Route, "auto">;
    readonly degreeMethod?: QueryOptions["degreeMethod"];
    /** How many terms the method summed for the degree of support; for `bdd`, how many nodes. */
    readonly terms?: number;
    /** On request, and where the support is out of reach. */
    readonly bounds?: Bounds;
    /** For every assumption, the greatest effect first. */
    readonly sensitivity?: readonly Sensitivity[] | null;
    /** Why a degree is `null`. */
    readonly notes?: readonly string[];
  };

/** Asks in the caller's thread, and sees a replaced file at its next call. */
export interface PreparedQuery<Field extends QueryField = UsualField> {
  /** A formula, or a clause as literal numbers. */
  ask(hypothesis: string | ArrayLike<number>): Answer<Field>;
  /** Clauses as literal numbers, each ended by 0 as in DIMACS. */
  askAll(clauses: ArrayLike<number>): Answer<Field>[];
  /** A literal's number: its symbol's id, negative for a negation. */
  literal(text: string): number;
}

/** An answer with whichever fields were asked for. */
export type AnyAnswer = Answer<never> & Partial<QueryValues>;

export interface Conflicts extends Described {
  readonly conflict: number | null;
  readonly contradictions: Family;
  /** On request. */
  readonly evidence?: QueryValues["evidence"];
  /** Present if the answer was searched for. */
  readonly via?: "search";
  readonly notes?: readonly string[];
}

export interface Bounds {
  readonly lower: number;
  readonly upper: number;
  /** How many were summed; 0 for an interval from BDDs. */
  readonly terms: number;
}

export interface Sensitivity {
  readonly assumption: string;
  readonly probability: number | null;
  /** Of the degree of support, with respect to that probability. `null` for a choice's only possible value. */
  readonly derivative: number | null;
}

export interface Test {
  readonly proposition: string;
  /** The bits that observing it is expected to tell of the assumptions. */
  readonly information: number | null;
  /** Its degree of support, and that of its negation. The rest is undecided, and counts half for each outcome. */
  readonly proved: number | null;
  readonly refuted: number | null;
}

export interface Consequence {
  readonly literal: string;
  readonly support: number | null;
  /** Where the support is out of reach. It may then be 0. */
  readonly bounds?: Omit<Bounds, "terms">;
}

export interface Implied extends Described {
  /** The kept proposition literals that have any support, the greatest first. */
  readonly implied: readonly Consequence[];
  /** Whatever `limit` is. */
  readonly count: number;
  readonly cut?: true;
  /** Present if the time ran out before every literal was tried. */
  readonly complete?: false;
  readonly via?: "search";
  readonly notes?: readonly string[];
}

export interface Diagnosis extends Described {
  /** On request, the most informative first. */
  readonly tests?: readonly Test[];
  readonly conflict: number | null;
  /** The minimal conjunctions under which the evidence is possible, whatever the other assumptions are. */
  readonly diagnoses: Family;
  /** By name: the probability of each assumption, given that the assumptions agree with the evidence. */
  readonly posteriors: Readonly<Record<string, number | null>>;
  /** On request: the same before the evidence, and the chance that the evidence is possible. */
  readonly priors?: Readonly<Record<string, number | null>>;
  readonly evidence?: QueryValues["evidence"];
  /** Present if the answer was searched for. */
  readonly via?: "search";
  readonly notes?: readonly string[];
}

/** A source statement, the literals that it needs and those that it gives. */
export interface Step {
  readonly file: string;
  readonly line: number;
  readonly text: string;
  readonly uses: readonly string[];
  /** Empty for a statement that acts only together with others, by cases. */
  readonly derives: readonly string[];
}

export interface ExplainedItem extends Item {
  /** None can be left out. */
  readonly steps: readonly Step[];
}

export interface Explanation extends Described {
  readonly hypothesis: string;
  readonly supports: Family<ExplainedItem>;
  /** Present if the answer was searched for. */
  readonly via?: "search";
}

/** With P the degree of support, and P₁ and P₀ that with the assumption true and false. `null` where one divides by 0. */
export interface Measures {
  readonly assumption: string;
  readonly probability: number | null;
  /** P₁ − P₀. */
  readonly birnbaum: number | null;
  /** `birnbaum` · `probability` / P. */
  readonly criticality: number | null;
  /** The probability of the assumption, given that the hypothesis is proved. */
  readonly diagnostic: number | null;
  /** Risk achievement worth: P₁ / P. */
  readonly raw: number | null;
  /** Risk reduction worth: P / P₀. */
  readonly rrw: number | null;
}

export interface Importance extends Described {
  readonly hypothesis: string;
  readonly support: number | null;
  /** The most critical first; `null`, with a note, if the degree has no numbers to work with. */
  readonly importance: readonly Measures[] | null;
  /** Whatever `limit` is. */
  readonly count: number;
  readonly cut?: true;
  readonly via?: "search";
  readonly notes?: readonly string[];
}

export interface Top {
  readonly name: string;
  /** Its degree of support. */
  readonly probability: number | null;
  readonly bounds?: Bounds;
  readonly notes?: readonly string[];
}

export interface Summary extends Info, Described {
  /** For each name in `top`, if there are any. */
  readonly tops?: readonly Top[];
}

/** What a batch gives for one line. */
export type LineResult = { readonly id?: unknown } & (AnyAnswer | { readonly line: number; readonly error: Failure });
