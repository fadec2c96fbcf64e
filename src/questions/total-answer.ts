/**
 * The answer of `query` for a total, from an answer for each of its initiating events. A set is minimal within its
 * initiating event, so one that serves several is listed for each.
 */
import { usage } from "../check.js";
import type { Formula } from "../logic/formula.js";
import { option } from "../option-names.js";
import { DEFAULT_LIMIT, type Family } from "../query/lists.js";
import { wantedFields } from "./options.js";
import type { AnyAnswer, QueryOptions } from "./query.js";
import { SEVERAL_INITIATORS, sumOf, type WeightedHypothesis, weightedSum } from "./totals.js";

const ADDITIVE: ReadonlySet<string> = new Set(["support", "conflict", "evidence"]);

function merged(families: readonly Family[], terms: readonly WeightedHypothesis[], limit: number): Family {
  const sum = (counts: readonly string[]): string => String(counts.reduce((all, count) => all + BigInt(count), 0n));
  const items = families
    .flatMap(({ items }, i) =>
      items.map((item) => ({
        ...item,
        initiatingEvent: terms[i].initiatingEvent?.name,
        frequency: item.probability && terms[i].weight * item.probability,
      })),
    )
    .sort((a, b) => (b.frequency ?? -1) - (a.frequency ?? -1));
  const isWhole = families.every(({ complete }) => complete !== false);
  return {
    count: sum(families.map(({ count }) => count)),
    items: items.slice(0, limit),
    ...((items.length > limit || families.some(({ cut }) => cut)) && { cut: true }),
    ...(isWhole &&
      families.some(({ total }) => total) && { total: sum(families.map(({ total, count }) => total ?? count)) }),
    ...(!isWhole && { complete: false }),
  };
}

function ordersOf(answers: readonly AnyAnswer[]): AnyAnswer["orders"] {
  const orders: Record<string, string> = {};
  for (const [size, count] of answers.flatMap((answer) => Object.entries(answer.orders ?? {})))
    orders[size] = String(BigInt(orders[size] ?? 0) + BigInt(count));
  return orders;
}

/** The derivatives of the frequency. */
function sensitivityOf(answers: readonly AnyAnswer[], terms: readonly WeightedHypothesis[]): AnyAnswer["sensitivity"] {
  if (answers.some(({ sensitivity }) => !sensitivity)) return null;
  const byName = answers.map(({ sensitivity }) => new Map(sensitivity?.map((row) => [row.assumption, row.derivative])));
  return answers[0].sensitivity
    ?.map((row) => ({ ...row, derivative: weightedSum(terms, (_, i) => byName[i].get(row.assumption)) }))
    .sort((a, b) => Math.abs(b.derivative ?? 0) - Math.abs(a.derivative ?? 0));
}

export function answerTotal(
  whole: readonly WeightedHypothesis[],
  options: QueryOptions & Required<Pick<QueryOptions, "fields">>,
  ask: (formula: Formula, options: QueryOptions) => AnyAnswer,
): AnyAnswer {
  const { limit = DEFAULT_LIMIT, fields } = options;
  const isSeveral = whole.length > 1;
  for (const name of ["bounds", "degreeMethod"] as const)
    if (isSeveral && options[name] !== undefined)
      throw usage(`${option(name)} needs one probability, and this total has several initiating events`);
  const wants = wantedFields(fields);
  const asked = isSeveral ? fields.filter((field) => field !== "plausibility") : fields;
  // Degrees add up over sequences that exclude each other, and those are looked up where their union is searched for.
  const isAdditive =
    asked.every((field) => ADDITIVE.has(field)) && options.bounds === undefined && options.degreeMethod === undefined;
  const terms = isAdditive ? whole.flatMap((term) => term.parts.map((formula) => ({ ...term, formula }))) : whole;
  const answers = terms.map(({ formula }) => ask(formula, { ...options, fields: asked }));
  const support = sumOf(answers.map((answer) => answer.support));
  const [{ bounds, ...first }] = answers;
  const notes = new Set(answers.flatMap((answer) => answer.notes ?? []));
  if (isSeveral && (wants("support") || wants("plausibility"))) notes.add(SEVERAL_INITIATORS);
  const listOf = (list: "supports" | "quasiSupports"): Partial<AnyAnswer> => {
    const families = answers.flatMap((answer) => answer[list] ?? []);
    return families.length > 0 ? { [list]: merged(families, terms, limit) } : {};
  };
  return {
    ...first,
    ...(bounds && terms.length === 1 && { bounds }),
    ...(wants("support") && {
      frequency: weightedSum(terms, (_, i) => answers[i].support),
      support: isSeveral ? null : support && Math.min(support, 1),
    }),
    ...(isSeveral && wants("plausibility") && { plausibility: null }),
    ...listOf("supports"),
    ...listOf("quasiSupports"),
    ...(first.orders && { orders: ordersOf(answers) }),
    ...(options.sensitivity && { sensitivity: sensitivityOf(answers, terms) }),
    ...(answers.some(({ via }) => via === "search") && { via: "search" }),
    ...(notes.size > 0 && { notes: [...notes] }),
  };
}
