/** Writes clauses in the knowledge base language. */
import { ascending, type Clause } from "../../logic/literal.js";
import type { SymbolInfo } from "../../logic/model.js";
import { quoteName } from "../../logic/names.js";

export function* kbLines(symbols: readonly SymbolInfo[], clauses: Iterable<Clause>, title: string): Generator<string> {
  yield `# ${title}`;
  const labels = symbols.map(({ name }) => quoteName(name));
  for (const [variable, { assumption, probability }] of symbols.entries()) {
    if (assumption) yield `assume ${labels[variable]} ${probability ?? ""}`.trimEnd();
  }
  for (const clause of clauses) {
    yield clause
      .toSorted(ascending)
      .map((literal) => (literal & 1 ? "!" : "") + labels[literal >> 1])
      .join(" | ") || "false";
  }
}
