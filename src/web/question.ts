/** The question on the screen. It lives in the URL, so a link repeats it and the browser's history undoes a change. */
import { createContext } from "preact";
import { useContext, useLayoutEffect, useState } from "preact/hooks";
import type { ListOptions } from "../questions/options.js";

export interface Question {
  /** Empty if there is none. */
  readonly hypothesis: string;
  readonly given: readonly string[];
  /** By name, as they were typed. */
  readonly probabilities: ReadonlyMap<string, string>;
  /** Whether to list cut sets or supports, if the user has said. */
  readonly faults?: boolean;
  /** The set whose derivation is drawn: its literals, as a formula spells them. */
  readonly support?: readonly string[];
  /** Which propositions to rank as tests, if the user has said. */
  readonly tests?: string;
}

function fromSearch(search: string): Question {
  const parameters = new URLSearchParams(search);
  const all = (name: string): string[] => [...new Set(parameters.getAll(name))].filter((text) => text.trim() !== "");
  const changes = all("probability").map((text): [string, string] => {
    const at = text.lastIndexOf("=");
    return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + 1)];
  });
  return {
    hypothesis: all("hypothesis")[0] ?? "",
    given: all("given"),
    probabilities: new Map(changes),
    faults: parameters.has("faults") ? parameters.get("faults") !== "false" : undefined,
    support: parameters.has("support") ? all("support") : undefined,
    tests: all("tests")[0],
  };
}

function toSearch({ hypothesis, given, probabilities, faults, support, tests }: Question): string {
  const parameters = new URLSearchParams();
  if (hypothesis !== "") parameters.append("hypothesis", hypothesis);
  for (const formula of given) parameters.append("given", formula);
  for (const [name, value] of probabilities) parameters.append("probability", `${name}=${value}`);
  if (faults !== undefined) parameters.append("faults", String(faults));
  for (const literal of support?.length === 0 ? [""] : (support ?? [])) parameters.append("support", literal);
  if (tests) parameters.append("tests", tests);
  const search = String(parameters).replaceAll("%21", "!");
  return search && `?${search}`;
}

export interface Asking extends Question {
  /** What every request takes from the question. */
  readonly premises: Pick<ListOptions, "given" | "probabilities">;
  readonly change: (changes: Partial<Question>) => void;
}

/** These decide which sets there are, so a change to one drops the chosen set. */
const DECIDING = ["hypothesis", "given", "faults"];

export function useLocation(): Asking {
  const [question, setQuestion] = useState(() => fromSearch(location.search));
  const read = (): void => setQuestion(fromSearch(location.search));
  useLayoutEffect(() => {
    addEventListener("popstate", read);
    return () => removeEventListener("popstate", read);
  }, []);
  const change = (changes: Partial<Question>): void => {
    const now = fromSearch(location.search);
    const support = DECIDING.some((name) => name in changes) ? undefined : now.support;
    const search = toSearch({ ...now, support, ...changes });
    if (search === toSearch(now)) return;
    history.pushState(null, "", location.pathname + search);
    read();
  };
  const { given, probabilities } = question;
  const premises = { given, probabilities: probabilities.size > 0 ? Object.fromEntries(probabilities) : undefined };
  return { ...question, premises, change };
}

export const AskingContext = createContext<Asking | undefined>(undefined);

export const useAsking = (): Asking => useContext(AskingContext) as Asking;
