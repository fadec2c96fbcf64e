/** Writes clauses as JSON Lines. */
import { ascending, type Clause } from "../../logic/literal.js";
import type { SymbolInfo } from "../../logic/model.js";
import { jsonLiteral } from "../../logic/names.js";

export function* jsonLines(symbols: readonly SymbolInfo[], clauses: Iterable<Clause>): Generator<string> {
  for (const clause of clauses) {
    yield JSON.stringify({
      literals: clause
        .toSorted(ascending)
        .map((literal) => jsonLiteral(symbols[literal >> 1].name, (literal & 1) === 1)),
    });
  }
}
