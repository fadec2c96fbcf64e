/** Keeps a component's request up to date, and cancels the one that it replaces. */
import { useLayoutEffect, useState } from "preact/hooks";
import { type Failure, toFailure } from "../errors.js";
import type { QuestionName, ReplyOf } from "../questions/index.js";
import { ask, type Body } from "./api.js";

export interface Reply<Value> {
  /** While `isBusy`, that of the request before. */
  readonly value?: Value;
  /** The latest value, even if a request has failed since. */
  readonly last?: Value;
  readonly failure?: Failure;
  readonly isBusy: boolean;
  readonly retry: () => void;
}

type Outcome<Value> = Pick<Reply<Value>, "value" | "last" | "failure"> & { readonly key?: string };

/** Loads again whenever `request` changes as JSON. `undefined` asks for nothing. */
export function useLoaded<Value>(request: unknown, load: (signal: AbortSignal) => Promise<Value>): Reply<Value> {
  const [attempt, setAttempt] = useState(0);
  const [outcome, setOutcome] = useState<Outcome<Value>>({});
  const key = request === undefined ? undefined : JSON.stringify([request, attempt]);
  useLayoutEffect(() => {
    if (key === undefined) return;
    const stop = new AbortController();
    load(stop.signal).then(
      (value) => stop.signal.aborted || setOutcome({ key, value, last: value }),
      (error) => stop.signal.aborted || setOutcome(({ last }) => ({ key, last, failure: toFailure(error) })),
    );
    return () => stop.abort();
  }, [key]);
  const retry = (): void => setAttempt(attempt + 1);
  if (key === undefined) return { isBusy: false, retry };
  const isBusy = outcome.key !== key;
  return { ...outcome, failure: isBusy ? undefined : outcome.failure, isBusy, retry };
}

export const useReply = <Name extends QuestionName>(name: Name, body: Body<Name> | undefined): Reply<ReplyOf<Name>> =>
  useLoaded(body, (signal) => ask(name, body as Body<Name>, signal));
