/** Writes clauses in the knowledge base language. */
import { choicesOf } from "../../logic/choices.js";
import { ascending, type Clause } from "../../logic/literal.js";
import type { SymbolInfo } from "../../logic/model.js";
import { quoteName } from "../../logic/names.js";

export function* kbLines(symbols: readonly SymbolInfo[], clauses: Iterable<Clause>, title: string): Generator<string> {
  yield `# ${title}`;
  const labels = symbols.map(({ name }) => quoteName(name));
  for (const [variable, { assumption, probability, choice }] of symbols.entries()) {
    if (assumption && choice === undefined) yield `assume ${labels[variable]} ${probability ?? ""}`.trimEnd();
  }
  for (const variables of choicesOf(symbols)) {
    const { choice = "" } = symbols[variables[0]];
    const values = variables.map((variable) => {
      const { name, probability } = symbols[variable];
      return `${quoteName(name.slice(choice.length + 1))} ${probability}`;
    });
    yield `choose ${quoteName(choice)}: ${values.join(", ")}`;
  }
  for (const clause of clauses) {
    yield clause
      .toSorted(ascending)
      .map((literal) => (literal & 1 ? "!" : "") + labels[literal >> 1])
      .join(" | ") || "false";
  }
}
