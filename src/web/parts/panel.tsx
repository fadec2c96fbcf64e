/** A titled part of the screen, with the state of the request that fills it. */
import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import type { Reply } from "../use-reply.js";
import { FailureText } from "./failure.js";

interface Props {
  readonly title: string;
  readonly hint?: string;
  readonly reply?: Reply<object & { readonly notes?: readonly string[] }>;
  readonly actions?: ComponentChildren;
  readonly children?: ComponentChildren;
}

export function Panel({ title, hint, reply, actions, children }: Props): JSX.Element {
  const id = useId();
  return (
    <section class="panel" aria-labelledby={id} aria-busy={reply?.isBusy}>
      <header>
        <h2 id={id}>{title}</h2>
        <span class="working description" role="status">
          {reply?.isBusy && "Working…"}
        </span>
        {actions && <div class="actions">{actions}</div>}
      </header>
      {hint && <p class="hint">{hint}</p>}
      <div class="content">
        {children}
        {reply?.value?.notes?.map((note) => (
          <p key={note} class="note">
            Note: {note}
          </p>
        ))}
        {reply?.failure && <FailureText failure={reply.failure} retry={reply.retry} />}
      </div>
    </section>
  );
}
