/** Asks the server's routes. */
import { fromFailure, ImplicateError } from "../errors.js";
import type { OptionsOf, QuestionName, ReplyOf } from "../questions/index.js";

export type Body<Name extends QuestionName> = OptionsOf<Name> & { readonly hypothesis?: string };

/** A question about literals that the file hides, such as a fault tree's inner gates, is asked again as a search. */
export async function ask<Name extends QuestionName>(
  name: Name,
  body: Body<Name>,
  signal: AbortSignal,
): Promise<ReplyOf<Name>> {
  const request = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  // The path is relative, so that a proxy may serve the page under a prefix.
  const response = await fetch(name, { ...request, signal }).catch(() => {
    throw new ImplicateError("io", "the server cannot be reached");
  });
  const reply = await response.json().catch(() => undefined);
  if (response.ok && reply !== undefined) return reply;
  if (reply?.error?.code === "outside-field" && !("via" in body)) return ask(name, { ...body, via: "search" }, signal);
  throw fromFailure(reply?.error ?? { code: "io", message: `the reply cannot be read (status ${response.status})` });
}
