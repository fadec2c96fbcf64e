/** Why nothing can be answered: the evidence contradicts the rules, or it or a probability cannot be read. */
import type { JSX } from "preact";
import type { Failure } from "../../errors.js";
import { FailureText } from "../parts/failure.js";
import { Panel } from "../parts/panel.js";
import { SourceLines } from "../parts/source-lines.js";
import { useAsking } from "../question.js";

export function Refusal({ failure }: { failure: Failure }): JSX.Element {
  const { given } = useAsking();
  if (failure.code !== "inconsistent" || failure.diagnostics === undefined)
    return (
      <Panel title="The evidence cannot be used">
        <FailureText failure={failure} />
      </Panel>
    );
  const remedy = given.length > 0 ? " Withdraw a piece of the evidence to go on." : "";
  return (
    <div class="refusal" role="alert">
      <Panel title="Contradiction" hint={`These lines cannot all hold, whatever the assumptions are.${remedy}`}>
        <SourceLines lines={failure.diagnostics} />
      </Panel>
    </div>
  );
}
