/** The server's routes, with the types of their requests and replies. */
import { fromFailure, ImplicateError } from "../errors.js";
import type { SymbolOptions, Symbols } from "../query/symbols.js";
import type {
  AnyAnswer,
  ConflictOptions,
  Conflicts,
  DiagnoseOptions,
  Diagnosis,
  Explanation,
  Implied,
  Importance,
  ListOptions,
  QueryOptions,
  RankingOptions,
  Summary,
} from "../query/types.js";

interface About {
  readonly hypothesis: string;
}

interface All {
  readonly all: true;
}

export interface Routes {
  query: { body: About & QueryOptions; reply: AnyAnswer };
  explain: { body: About & ListOptions; reply: Explanation };
  importance: { body: About & RankingOptions & All; reply: Importance };
  implied: { body: RankingOptions & All; reply: Implied };
  conflicts: { body: ConflictOptions; reply: Partial<Conflicts> };
  diagnose: { body: DiagnoseOptions; reply: Partial<Diagnosis> };
  symbols: { body: SymbolOptions; reply: Symbols };
}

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
