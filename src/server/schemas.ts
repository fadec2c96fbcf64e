/** JSON Schemas of the requests and replies. They check the former, and describe both in OpenAPI. */
import { SYMBOL_KINDS } from "../query/symbols.js";
import { CONFLICT_FIELDS, DEGREE_METHODS, DIAGNOSIS_FIELDS, QUERY_FIELDS, ROUTES } from "../query/types.js";

type Properties = Readonly<Record<string, object>>;

const TEXT = { type: "string" };
const TEXTS = { type: "array", items: TEXT };
const WHOLE = { type: "integer", minimum: 0 };
const FLAG = { type: "boolean" };
const DEGREE = { type: "number", nullable: true, minimum: 0, maximum: 1 };
const COUNT = { type: "string", pattern: "^[0-9]+$" };

const object = (properties: Properties, ...required: string[]): object => ({
  type: "object",
  properties,
  ...(required.length > 0 && { required }),
});

export const request = (properties: Properties, ...required: string[]): object => ({
  ...object(properties, ...required),
  additionalProperties: false,
});

const QUESTION = {
  given: { ...TEXTS, description: "Formulas to take as facts" },
  limit: { ...WHOLE, description: "Items in a list (default 20); 0 gives counts only" },
  all: { ...FLAG, description: "List every item" },
  via: { type: "string", enum: ROUTES },
  timeout: { type: "number", description: "Seconds for the question, within the server's own limit" },
  maxMemory: { ...WHOLE, description: "Megabytes for the question, within the server's own limit" },
};

const LIST = {
  ...QUESTION,
  maxSize: { ...WHOLE, description: "List only sets of at most this many literals" },
  containing: { ...TEXTS, description: "List only sets that hold these literals" },
};
const SETS = { ...LIST, faults: { ...FLAG, description: "List minimal sets of faults, all else being normal" } };
const HYPOTHESIS = { hypothesis: { ...TEXT, description: "A formula" } };

const fields = (all: readonly string[]): object => ({
  ...TEXTS,
  description: `Compute only some of ${all.join(", ")}`,
});

const QUERY = {
  ...SETS,
  fields: fields(QUERY_FIELDS),
  degreeMethod: { type: "string", enum: DEGREE_METHODS },
  bounds: WHOLE,
  sensitivity: FLAG,
};

/** Each can stand in a query string. */
export const OPTIONS = {
  query: { ...HYPOTHESIS, ...QUERY },
  explain: { ...HYPOTHESIS, ...LIST },
  importance: { ...HYPOTHESIS, ...QUESTION },
  implied: QUESTION,
  symbols: {
    search: { ...TEXT, description: "Words that the name or description must hold, in any case" },
    kind: { type: "string", enum: SYMBOL_KINDS },
    offset: { ...WHOLE, description: "How many matches to skip" },
    limit: QUESTION.limit,
    all: QUESTION.all,
  },
  info: { tops: { ...FLAG, description: "false leaves out the tops' probabilities, which may take seconds" } },
  batch: QUERY,
  conflicts: { ...SETS, fields: fields(CONFLICT_FIELDS) },
  diagnose: {
    ...SETS,
    fields: fields(DIAGNOSIS_FIELDS),
    tests: { ...TEXTS, description: "Rank these propositions (* allowed) by what observing them would tell" },
    smallest: { ...FLAG, description: "Only the diagnoses with the fewest literals" },
  },
};

/** In a JSON body only. */
export const PROBABILITIES = { type: "object", additionalProperties: { description: "A number, or text such as 5%" } };

const NUMBER = { type: "number", nullable: true };
const byName = (value: object): object => ({ type: "object", additionalProperties: value });
const listOf = (item: object): object => ({ type: "array", items: item });

const familyOf = (more: Properties): object =>
  object(
    {
      count: COUNT,
      items: listOf(object({ literals: TEXTS, probability: DEGREE, ...more }, "literals", "probability")),
      cut: FLAG,
      total: COUNT,
      complete: FLAG,
    },
    "count",
    "items",
  );

const FAMILY = familyOf({});
const BOUNDS = object({ lower: DEGREE, upper: DEGREE, terms: WHOLE });
const EVIDENCE = { ...TEXT, nullable: true };
const COMMON = { via: TEXT, notes: TEXTS, descriptions: byName(TEXT) };
const MEASURES = object({
  assumption: TEXT,
  probability: DEGREE,
  birnbaum: NUMBER,
  criticality: NUMBER,
  diagnostic: NUMBER,
  raw: NUMBER,
  rrw: NUMBER,
});
const STEP = object({ file: TEXT, line: WHOLE, text: TEXT, uses: TEXTS, derives: TEXTS });

export const REPLIES = {
  query: object(
    {
      hypothesis: TEXT,
      support: DEGREE,
      plausibility: DEGREE,
      conflict: DEGREE,
      supports: FAMILY,
      quasiSupports: FAMILY,
      degreeMethod: TEXT,
      terms: WHOLE,
      evidence: EVIDENCE,
      orders: byName(COUNT),
      bounds: BOUNDS,
      sensitivity: {
        type: "array",
        nullable: true,
        items: object({ assumption: TEXT, probability: DEGREE, derivative: NUMBER }),
      },
      ...COMMON,
    },
    "hypothesis",
    "via",
  ),
  conflicts: object({ conflict: DEGREE, evidence: EVIDENCE, contradictions: FAMILY, ...COMMON }),
  diagnose: object({
    conflict: DEGREE,
    evidence: EVIDENCE,
    diagnoses: FAMILY,
    posteriors: byName(DEGREE),
    priors: byName(DEGREE),
    tests: listOf(object({ proposition: TEXT, information: NUMBER, proved: DEGREE, refuted: DEGREE })),
    ...COMMON,
  }),
  explain: object(
    { hypothesis: TEXT, supports: familyOf({ steps: listOf(STEP) }), ...COMMON },
    "hypothesis",
    "supports",
  ),
  importance: object(
    {
      hypothesis: TEXT,
      support: DEGREE,
      importance: { ...listOf(MEASURES), nullable: true },
      count: WHOLE,
      cut: FLAG,
      ...COMMON,
    },
    "importance",
  ),
  implied: object(
    {
      implied: listOf(object({ literal: TEXT, support: DEGREE, bounds: BOUNDS })),
      count: WHOLE,
      cut: FLAG,
      complete: FLAG,
      ...COMMON,
    },
    "implied",
  ),
  symbols: object(
    {
      symbols: listOf(
        object(
          {
            name: TEXT,
            formula: TEXT,
            kind: OPTIONS.symbols.kind,
            probability: DEGREE,
            description: TEXT,
            choice: TEXT,
            kept: FLAG,
            negationKept: FLAG,
          },
          "name",
          "formula",
          "kind",
          "probability",
          "kept",
          "negationKept",
        ),
      ),
      count: WHOLE,
      cut: FLAG,
    },
    "symbols",
    "count",
  ),
  info: object({
    database: TEXT,
    primeImplicates: COUNT,
    rows: COUNT,
    completeUpTo: { type: "integer", nullable: true },
    consistent: FLAG,
    method: TEXT,
    top: TEXTS,
    tops: listOf(object({ name: TEXT, probability: DEGREE, bounds: BOUNDS, notes: TEXTS })),
    descriptions: byName(TEXT),
    missionTime: NUMBER,
    symbols: WHOLE,
    assumptions: WHOLE,
    hiddenLiterals: WHOLE,
    maxHead: { ...WHOLE, nullable: true },
    maxOrder: { ...WHOLE, nullable: true },
    cutOff: DEGREE,
    statements: WHOLE,
    facts: TEXTS,
    format: WHOLE,
  }),
  health: object({ status: TEXT }, "status"),
  batch: {
    content: { "application/x-ndjson": { schema: { ...TEXT, description: "A line for each query, in order" } } },
  },
};

const DIAGNOSTIC = object({ message: TEXT, file: TEXT, line: WHOLE, column: WHOLE, text: TEXT }, "message");

const failure = (description: string): object => ({
  description,
  ...object(
    {
      error: object(
        { code: TEXT, message: TEXT, diagnostics: { type: "array", items: DIAGNOSTIC } },
        "code",
        "message",
      ),
    },
    "error",
  ),
});

export const FAILURES = {
  400: failure("A bad formula or option"),
  409: failure("The knowledge and the facts contradict each other"),
  413: failure("The body is too large"),
  422: failure("The question passes a limit on size"),
  503: failure("The query took too long, the queue is full, or the database cannot be read"),
};
