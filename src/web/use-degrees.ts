/** The degrees of a hypothesis. The plausibility is asked for apart, since it may take far longer than the support. */
import type { AnyAnswer } from "../questions/query.js";
import { ask } from "./api.js";
import { useAsking } from "./question.js";
import { type Reply, useLoaded, useReply } from "./use-reply.js";

/** How long a search for the plausibility may take. */
const SEARCH_SECONDS = 3;

export function useDegrees(isAsked: boolean): Reply<AnyAnswer> {
  const { question, premises } = useAsking();
  const body = isAsked ? { ...premises, hypothesis: question.hypothesis } : undefined;
  const first = useReply("query", body && { ...body, fields: ["support", "conflict"] });
  const second = useLoaded(body, async (signal) => {
    const request = { ...premises, hypothesis: question.hypothesis, fields: ["plausibility"] as const };
    const answer = await ask("query", request, signal);
    if (answer.plausibility !== null || answer.via === "search") return answer;
    // A fault tree's file does not keep the negation of its top.
    return ask("query", { ...request, via: "search", timeout: SEARCH_SECONDS }, signal);
  });
  if (first.value?.hypothesis !== question.hypothesis) return { ...first, value: undefined };
  // An old plausibility is never shown beside a new support, nor the other way round.
  const other =
    second.isBusy === first.isBusy && second.value?.hypothesis === question.hypothesis ? second.value : undefined;
  const failed = second.failure ? [`no plausibility: ${second.failure.message}`] : [];
  const notes = [...new Set([...(first.value.notes ?? []), ...(other?.notes ?? []), ...failed])];
  return { ...first, value: { ...first.value, plausibility: second.failure ? null : other?.plausibility, notes } };
}
