/** Writes clauses as JSON Lines. */

import { choicesOf, exclusionsOf } from "../../logic/choices.js";
import { ascending, type Clause, positive } from "../../logic/literal.js";
import type { SymbolInfo } from "../../logic/model.js";
import { resultLiteral } from "../../logic/print.js";

export function* jsonLines(symbols: readonly SymbolInfo[], clauses: Iterable<Clause>): Generator<string> {
  const spell = (clause: Clause): string[] =>
    clause.toSorted(ascending).map((literal) => resultLiteral(literal, symbols));
  // The implicates leave out that exactly one value of each choice holds.
  for (const values of choicesOf(symbols))
    for (const clause of [values.map(positive), ...exclusionsOf([values])])
      yield JSON.stringify({ literals: spell(clause), choice: symbols[values[0]].choice });
  for (const clause of clauses) yield JSON.stringify({ literals: spell(clause) });
}
