/** The server's routes, with the types of their requests and replies. */
import { fromFailure, ImplicateError } from "../errors.js";
import type { OptionsOf, QuestionName, ReplyOf } from "../questions/index.js";
import type { Summary } from "../questions/info.js";

export type Routes = {
  [Name in QuestionName]: { body: OptionsOf<Name> & { readonly hypothesis?: string }; reply: ReplyOf<Name> };
};

/** The path is relative, so that a proxy may serve the page under a prefix. */
async function call<Reply>(path: string, request: RequestInit): Promise<Reply> {
  const response = await fetch(path, request).catch(() => {
    throw new ImplicateError("io", "the server cannot be reached");
  });
  const reply = await response.json().catch(() => undefined);
  if (response.ok && reply !== undefined) return reply;
  throw fromFailure(reply?.error ?? { code: "io", message: `the reply cannot be read (status ${response.status})` });
}

/** A question about literals that the file hides, such as a fault tree's inner gates, is asked again as a search. */
export function ask<Route extends keyof Routes>(
  route: Route,
  body: Routes[Route]["body"],
  signal?: AbortSignal,
): Promise<Routes[Route]["reply"]> {
  const post = (sent: object): Promise<Routes[Route]["reply"]> =>
    call(route, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(sent),
      signal,
    });
  return post(body).catch((error: ImplicateError) =>
    error.code === "outside-field" ? post({ ...body, via: "search" }) : Promise.reject(error),
  );
}

export const askInfo = (tops: boolean, signal: AbortSignal): Promise<Summary> => call(`info?tops=${tops}`, { signal });
