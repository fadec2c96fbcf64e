/** An assumption's probability, to be changed for this question. Emptying the field undoes the change. */
import type { JSX } from "preact";
import { quoteName } from "../../logic/names.js";
import { short } from "../figures.js";
import { useAsking } from "../question.js";
import { TextField } from "./text-field.js";

export function ProbabilityField({ name, probability }: { name: string; probability: number | null }): JSX.Element {
  const { probabilities: before, change } = useAsking();
  const changed = before.get(name);
  const commit = (text: string): void => {
    const probabilities = new Map(before);
    if (text === "") probabilities.delete(name);
    else probabilities.set(name, text);
    change({ probabilities });
  };
  return (
    <TextField
      class={changed === undefined ? "probability" : "probability changed"}
      label={`Probability of ${quoteName(name)}`}
      placeholder="none"
      value={changed ?? (probability === null ? "" : short(probability))}
      onCommit={commit}
    />
  );
}
