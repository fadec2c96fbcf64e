/**
 * Asks a compiled file about its tops, for the tables that SQL tools read.
 *
 * The answers are those of `info`, `query --faults` and `importance`. They share one allowance of time: the probabilities
 * come first, then the cut sets and the importance, each with the most frequent top first. What is not reached is listed.
 */
import { ImplicateError } from "../errors.js";
import { positive } from "../logic/literal.js";
import { quoteName } from "../logic/names.js";
import { withDefaults } from "../options.js";
import { Inquiry } from "../plan/inquiry.js";
import { forShare, now, type Resources } from "../pool/resources.js";
import { describe } from "../query/family.js";
import { listingOf } from "../query/listing.js";
import type { Family } from "../query/lists.js";
import { OpenBase } from "../query/open-base.js";
import { importance } from "../questions/importance.js";
import { info } from "../questions/info.js";
import { answerFormula, query } from "../questions/query.js";
import { holdsOnlyFaults } from "../questions/top-cut-sets.js";
import { ifExact, outcomeOf } from "../schedule/scheduler.js";
import type { CompiledFile } from "../store/reader.js";
import type { Tables } from "../store/schema.js";
import type { LeftOut, TopRows } from "../store/top-tables.js";
import { DEFAULT_MAX_CUT_SETS } from "./options.js";

export const OUT_OF_REACH = "out of reach within the time and memory allowed";

/** No one question takes more than this share of the time that is left, unless it is the last. */
const QUESTION_SHARE = 0.75;

export interface TopAnswers {
  readonly rows: TopRows;
  readonly leftOut: LeftOut[];
}

/** `undefined` unless all are known, for otherwise those at hand need not be the most probable. */
function cutSetsOf(base: OpenBase, name: string, limit: number): Family | undefined {
  const hypothesis = positive(base.stored.names.require(name, "tops"));
  // A coherent tree's supports are its cut sets, and need no BDD.
  if (base.stored.risk === undefined && !base.cutsTails) {
    const inquiry = new Inquiry(base, {});
    const found = ifExact(inquiry.reach({ supports: { kind: "supports", hypothesis } as const }).supports);
    if (found && holdsOnlyFaults(inquiry, found)) return describe(listingOf(found, "supports"), { limit });
  }
  const { supports } = answerFormula(base, hypothesis, name, { faults: true, fields: ["supports"], limit });
  return supports?.complete === false ? undefined : supports;
}

/** The parts in `skipped` are not asked for. */
export function answerTops(stored: CompiledFile, resources: Resources, skipped: readonly LeftOut[] = []): TopAnswers {
  const base = new OpenBase(stored);
  const rows: TopRows = { top_event: [], cut_set: [], cut_set_event: [], importance: [] };
  const leftOut: LeftOut[] = [];
  const isSkipped = new Set(skipped.map(({ top, part }) => `${part} ${top}`));

  /** The answer, or the reason why there is none. */
  const ask = <Value extends object>(question: () => Value | string | undefined, share: number): Value | string => {
    if (!stored.header.consistent) return "the statements contradict each other";
    if (now() >= resources.deadline) return OUT_OF_REACH;
    base.budget.start((forShare(resources, share).deadline - now()) / 1000, resources.maxBytes, {});
    try {
      const outcome = outcomeOf(() => {
        base.prepare();
        return question();
      });
      return outcome.value ?? OUT_OF_REACH;
    } catch (error) {
      if (error instanceof ImplicateError && ["outside-field", "limit"].includes(error.code)) return error.message;
      throw error;
    }
  };
  const askFor = <Value extends object>(
    entry: Omit<LeftOut, "reason">,
    question: () => Value | string | undefined,
    share = QUESTION_SHARE,
  ): Value | undefined => {
    const answer = isSkipped.has(`${entry.part} ${entry.top}`) ? OUT_OF_REACH : ask(question, share);
    if (typeof answer !== "string") return answer;
    leftOut.push({ ...entry, reason: answer });
    return undefined;
  };
  const addTop = (name: string, known: Partial<Tables["top_event"]>): void => {
    const { probability = null, frequency = null, lower = probability, upper = probability } = known;
    rows.top_event.push({ name, probability, lower, upper, frequency, cut_sets: null, cut_sets_stored: 0 });
  };

  const summary = ask(() => info.answer(base, withDefaults(info.options, {})), QUESTION_SHARE);
  for (const [i, name] of stored.info().top.entries()) {
    const top = typeof summary === "string" ? undefined : summary.tops?.[i];
    addTop(name, { probability: top?.probability, frequency: top?.frequency, ...top?.bounds });
    if (typeof top?.probability === "number") continue;
    const reason = typeof summary === "string" ? summary : top?.bounds ? undefined : top?.notes?.[0];
    leftOut.push({ top: name, part: "probability", reason: reason ?? OUT_OF_REACH });
  }
  const weightOf = ({ frequency, upper }: Tables["top_event"]): number => frequency ?? upper ?? 1;
  const ranked = rows.top_event.toSorted((a, b) => weightOf(b) - weightOf(a));

  const totals = (stored.risk?.totals ?? []).map(({ name }) => name);
  for (const name of totals) {
    const input = { ...withDefaults(query.options, { fields: ["support"] }), hypothesis: quoteName(name) };
    const total = askFor({ top: name, part: "probability" }, () => {
      const answer = query.answer(base, input);
      return answer.frequency === null ? answer.notes?.[0] : answer;
    });
    addTop(name, { probability: total?.support, frequency: total?.frequency });
  }

  const limit = stored.maxCutSets ?? DEFAULT_MAX_CUT_SETS;
  for (const row of ranked) {
    const family = askFor({ top: row.name, part: "cut sets" }, () => cutSetsOf(base, row.name, limit));
    if (family === undefined) continue;
    row.cut_sets = family.count;
    row.cut_sets_stored = family.items.length;
    for (const { literals, probability } of family.items) {
      const id = rows.cut_set.length + 1;
      rows.cut_set.push({ id, top: row.name, size: literals.length, probability });
      for (const event of literals) rows.cut_set_event.push({ cut_set_id: id, event });
    }
  }

  const names = [...totals, ...ranked.map(({ name }) => name)];
  for (const top of names) {
    const input = { ...withDefaults(importance.options, {}), limit: Number.POSITIVE_INFINITY };
    const question = (): ReturnType<typeof importance.answer> | string | undefined => {
      const answer = importance.answer(base, { ...input, hypothesis: quoteName(top) });
      return answer.importance === null ? answer.notes?.[0] : answer;
    };
    const answer = askFor({ top, part: "importance" }, question, top === names.at(-1) ? 1 : QUESTION_SHARE);
    for (const measures of answer?.importance ?? [])
      if (measures.birnbaum !== 0) rows.importance.push({ top, ...measures });
  }
  return { rows, leftOut };
}
