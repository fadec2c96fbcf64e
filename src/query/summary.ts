/** What a file holds, with the probability of each top gate or sequence. */

import { ImplicateError, OutOfMemory } from "../errors.js";
import { positive } from "../logic/literal.js";
import type { OpenBase } from "./open-base.js";
import { answerFormula } from "./query.js";
import type { InfoOptions, Summary, Top } from "./types.js";

/** A summary is expected at once, so it waits no longer than this for the probabilities unless told to. */
export const SUMMARY_SECONDS = 20;

function topOf(base: OpenBase, name: string): Top {
  try {
    const { support, bounds, notes } = answerFormula(base, positive(base.stored.names.require(name, "tops")), name, {
      fields: ["support"],
    });
    return { name, probability: support ?? null, ...(bounds && { bounds }), ...(notes && { notes }) };
  } catch (error) {
    if (!(error instanceof ImplicateError && ["limit", "outside-field", "inconsistent"].includes(error.code)))
      throw error;
    // The caller may try the whole summary again with more memory.
    if (error instanceof OutOfMemory && base.budget.mayGrow) throw error;
    return { name, probability: null, notes: [error.message] };
  }
}

export function summary(base: OpenBase, { tops = true }: InfoOptions): Summary {
  const info = base.stored.info();
  return tops && info.top.length > 0 ? { ...info, tops: info.top.map((name) => topOf(base, name)) } : info;
}
