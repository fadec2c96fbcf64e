/** The degrees of a hypothesis. The plausibility is asked for apart, since it may take far longer than the support. */
import type { AnyAnswer } from "../questions/query.js";
import { ask } from "./api.js";
import { useAsking } from "./question.js";
import { type Reply, useLoaded, useReply } from "./use-reply.js";

/** How long a search for the plausibility may take. */
const SEARCH_SECONDS = 3;

export interface Degrees extends AnyAnswer {
  /** These stand apart from the notes, since they cast no doubt on the support. */
  readonly whyNoPlausibility?: readonly string[];
}

export function useDegrees(isAsked: boolean): Reply<Degrees> {
  const { hypothesis, premises } = useAsking();
  const body = isAsked ? { ...premises, hypothesis } : undefined;
  const first = useReply("query", body && { ...body, fields: ["support", "conflict"] });
  const second = useLoaded(body, async (signal) => {
    const request = { ...premises, hypothesis, fields: ["plausibility"] as const };
    const answer = await ask("query", request, signal);
    if (answer.plausibility !== null || answer.via === "search") return answer;
    // A fault tree's file does not keep the negation of its top.
    return ask("query", { ...request, via: "search", timeout: SEARCH_SECONDS }, signal);
  });
  if (first.value?.hypothesis !== hypothesis) return { ...first, value: undefined };
  // An old plausibility is never shown beside a new support, nor the other way round.
  const other = second.isBusy === first.isBusy && second.value?.hypothesis === hypothesis ? second.value : undefined;
  const plausibility = second.failure ? null : other?.plausibility;
  const whyNoPlausibility = second.failure ? [second.failure.message] : other?.notes;
  // A total of several initiating events says that it has no probability, where its frequency is all that is shown.
  const notes = typeof first.value.frequency === "number" ? [] : first.value.notes;
  return { ...first, value: { ...first.value, plausibility, whyNoPlausibility, notes } };
}
