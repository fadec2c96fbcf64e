/** The facts Σ_F of a stored base: what adding or retracting makes of its statements. */

import { usage } from "../check.js";
import { parseFormula, parsePrinted } from "../formats/kb/formula.js";
import type { Formula } from "../logic/formula.js";
import type { Statement } from "../logic/model.js";
import { printFormula } from "../logic/print.js";
import type { CompiledFile } from "../store/reader.js";

/** The "file" of a fact that came from `add`. Its line counts such facts. */
const ADDED = "(added)";

export function newFacts(base: CompiledFile, statements: readonly Statement[], texts: readonly string[]): Statement[] {
  const last = statements.findLast((statement) => statement.file === ADDED)?.line ?? 0;
  return texts.map((text, i) => ({
    formula: parseFormula(text, base.names),
    fact: true,
    file: ADDED,
    line: last + i + 1,
    text,
  }));
}

/** Equal for formulas that differ only in spelling and in the order of operands. */
function keyOf(formula: Formula): string {
  if (typeof formula === "number") return String(formula);
  const operator = formula.kind === "count" ? `${formula.min}-${formula.max}` : formula.kind;
  return `${operator}(${formula.operands.map(keyOf).sort().join()})`;
}

/** Of a fact that was stated twice, the later one goes. */
export function withoutFacts(
  base: CompiledFile,
  statements: readonly Statement[],
  texts: readonly string[],
): Statement[] {
  const keys = statements.map(({ fact, formula }) => (fact ? keyOf(formula) : undefined));
  const gone = new Set<number>();
  for (const text of texts) {
    // Stored formulas have been printed and read again, which may have changed their shape.
    const key = keyOf(parsePrinted(printFormula(parseFormula(text, base.names), base.symbols), base.names));
    const index = keys.findLastIndex((other, i) => other === key && !gone.has(i));
    if (index < 0) throw usage(`${JSON.stringify(text)} is not a stored fact; "implicate info" lists them`);
    gone.add(index);
  }
  return statements.filter((_, index) => !gone.has(index));
}
