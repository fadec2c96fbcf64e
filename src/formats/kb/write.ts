/** Writes clauses in the knowledge base language. */
import { choicesOf } from "../../logic/choices.js";
import { statedFaults } from "../../logic/faults.js";
import { ascending, type Clause } from "../../logic/literal.js";
import type { SymbolInfo } from "../../logic/model.js";
import { quoteName } from "../../logic/names.js";
import { commentOf } from "./description.js";

export function* kbLines(symbols: readonly SymbolInfo[], clauses: Iterable<Clause>, title: string): Generator<string> {
  yield `# ${title}`;
  const spellings = symbols.map(({ name }) => quoteName(name));
  for (const [variable, { assumption, probability, choice, description }] of symbols.entries()) {
    if (assumption && choice === undefined)
      yield `assume ${spellings[variable]} ${probability ?? ""}`.trimEnd() + commentOf(description);
  }
  for (const variables of choicesOf(symbols)) {
    const { choice = "" } = symbols[variables[0]];
    const values = variables.map((variable) => {
      const { name, probability } = symbols[variable];
      return `${quoteName(name.slice(choice.length + 1))} ${probability}`;
    });
    const comments = variables.map((variable) => commentOf(symbols[variable].description));
    const start = `choose ${quoteName(choice)}: `;
    if (new Set(comments).size === 1) yield start + values.join(", ") + comments[0];
    else
      for (const [i, value] of values.entries())
        yield `${i === 0 ? start : "  "}${value}${i + 1 < values.length ? "," : ""}${comments[i]}`;
  }
  for (const fault of statedFaults(symbols)) yield `fault ${fault & 1 ? "!" : ""}${spellings[fault >> 1]}`;
  // A name wins over the constant.
  const contradiction = symbols.some(({ name }) => name === "false") ? '"false" & !"false"' : "false";
  for (const clause of clauses) {
    yield clause
      .toSorted(ascending)
      .map((literal) => (literal & 1 ? "!" : "") + spellings[literal >> 1])
      .join(" | ") || contradiction;
  }
}
