/** The options that several questions share, in groups that build on each other. */
import {
  amount,
  choice,
  custom,
  list,
  numbersByName,
  type Option,
  onOff,
  SIGNAL,
  seconds,
  type Values,
  whole,
  withDefault,
} from "../options.js";
import { MAX_MEMORY } from "../pool/options.js";
import { DEFAULT_LIMIT } from "../query/lists.js";
import { ROUTES } from "../query/routes.js";

/** For every question. */
export const COMMON_OPTIONS = {
  /** In seconds. A search stops after 60 by default, and gives what it has found. */
  timeout: seconds("Give up on a question after this many seconds", { byDefault: "60 for a search" }),
  /** In megabytes, within what the open base may take. */
  maxMemory: MAX_MEMORY,
  /** The reply is then a `Plan`. */
  plan: onOff("Print the engines that would be tried, in order and with the reason, and do nothing else"),
  signal: custom<AbortSignal>(SIGNAL, (value) => value === null || SIGNAL.accepts(value)),
};

/** For an Open-PSA model, whose stored expressions are evaluated again. */
export const PARAMETER_OPTIONS = {
  /** By name, for this question only. The value takes the place of the parameter's expression or distribution. */
  parameters: numbersByName("Open-PSA: another value for a parameter", { flag: "parameter" }),
  missionTime: amount("Open-PSA: another mission time"),
};

/** For the questions that use the assumptions' probabilities. */
export const PROBABILITY_OPTIONS = {
  /** By assumption, for this question only: a number, or text such as `5%`. */
  probabilities: numbersByName("Another probability for an assumption, such as 0.05 or 5%", { flag: "probability" }),
  ...PARAMETER_OPTIONS,
};

/** For the questions that reason from evidence. */
export const EVIDENCE_OPTIONS = {
  /** Formulas to take as facts, for this question only. */
  given: list("Take a formula as a fact"),
  ...PROBABILITY_OPTIONS,
  /** The answer is the same on every route. */
  via: withDefault(choice("Where to read the implicates", ROUTES), "auto"),
  ...COMMON_OPTIONS,
};

const ITEMS = whole("Items in a list; 0 gives counts only");
const LIMIT = custom<number>(ITEMS, (value) => value === Number.POSITIVE_INFINITY || ITEMS.accepts(value));

/** For the questions that give lists. */
export const PAGE_OPTIONS = {
  /** How many items a list shows (default 20). 0 gives counts only, and `Infinity` everything. */
  limit: withDefault(LIMIT, DEFAULT_LIMIT),
  all: onOff("List every item"),
};

/** For the questions that rank symbols. */
export const RANKING_OPTIONS = { ...EVIDENCE_OPTIONS, ...PAGE_OPTIONS };

/** For the questions that list sets of assumptions. */
export const LIST_OPTIONS = {
  ...RANKING_OPTIONS,
  /** This shortens the lists, and changes no degree. */
  maxSize: whole("List only sets of at most this many literals"),
  containing: list("List only sets that hold this literal"),
};

export const FAULT_OPTIONS = {
  ...LIST_OPTIONS,
  /** With this, sizes count faults. */
  faults: onOff("List minimal sets of faults, all else being normal"),
};

export interface ListOptions extends Values<typeof LIST_OPTIONS> {}

/** The option `fields`. Replies name their hypothesis and route anyway, so asking for those is no mistake. */
export function fieldsOption<Field extends string>(
  fields: readonly Field[],
  ...tolerated: string[]
): Option<readonly Field[]> {
  const taken: readonly unknown[] = [...fields, ...tolerated, "hypothesis", "via"];
  const names = fields.join(", ");
  return list(`Compute only some of ${names}`, { commas: true, expected: `one of ${names}` }, (field) =>
    taken.includes(field),
  );
}

/** Fields that a reply has only if they are asked for. */
const ON_REQUEST: readonly string[] = ["evidence", "orders", "priors"];

/** Tells of each field whether it is wanted. */
export function wantedFields<Field extends string>(
  fields: Field | readonly Field[] | undefined,
): (field: Field) => boolean {
  if (fields === undefined) return (field) => !ON_REQUEST.includes(field);
  return (field) => (typeof fields === "string" ? fields === field : fields.includes(field));
}
