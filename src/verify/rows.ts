/** The rows against the diagram: it is listed again into typed arrays, and the table streams past that list. */

import { countClauses, countsBySize, type Diagram } from "../diagram/diagram.js";
import { OutOfMemory } from "../errors.js";
import { type Completeness, covers } from "../logic/completeness.js";
import { type Literal, negate, toSigned } from "../logic/literal.js";
import { Weights } from "../probability/weights.js";
import type { Solution } from "../solve/problem.js";
import type { Audit } from "../store/audit.js";
import { DEFAULT_MAX_ROWS, type Extent, listRows, type Rows, wholeExtent } from "../store/rows.js";
import type { Vocabulary } from "../store/schema.js";
import { counted, grouped } from "../text.js";
import { brief, clauseText, Faults, failed, type Outcome } from "./report.js";

const TOLERANCE = 1e-12;

/** The implicates up to a size; `undefined` if there are more than `most`. */
function extentUpTo(diagram: Diagram, completeness: Completeness, most: number): Extent | undefined {
  if (completeness.kind === "all") {
    return wholeExtent(diagram, most);
  }
  const total = countClauses(diagram);
  let [rows, literals] = [0, 0];
  for (const { size, count } of countsBySize(diagram)) {
    if (!covers(completeness, size) || rows >= total || rows > most) break;
    rows += count;
    literals += size * count;
  }
  return rows > most ? undefined : { total, rows, literals, completeness };
}

/** The head and the tail of a listed row. */
function partsOf({ words, starts }: Rows, row: number): [head: Literal[], tail: Literal[]] {
  const parts: [Literal[], Literal[]] = [[], []];
  let at = starts[row];
  for (const part of parts) for (let left = words[at++]; left > 0; left--) part.push(words[at++]);
  return parts;
}

const json = (literals: readonly Literal[]): string => JSON.stringify(literals.map(toSigned));

const isClose = (a: number | null, b: number | null): boolean =>
  a === null || b === null ? a === b : Math.abs(a - b) <= TOLERANCE * b;

function scopeOf(completeness: Completeness): string {
  if (completeness.kind === "up to") return ` of at most ${counted(completeness.size, "literal")}`;
  return completeness.kind === "all" ? "" : " due as rows";
}

export function checkRows(
  audit: Audit,
  { symbols }: Vocabulary,
  { diagram, order }: Solution,
  completeness: Completeness,
  maxBytes: number,
): Outcome {
  const count = audit.rowCount();
  const scope = scopeOf(completeness);
  const extent = extentUpTo(diagram, completeness, count + DEFAULT_MAX_ROWS);
  if (extent === undefined) {
    return failed(
      "Only the number of rows.",
      `the diagram has far more implicates${scope} than ${counted(count, "row")}`,
    );
  }
  if (4 * extent.literals + 12 * extent.rows > maxBytes) throw new OutOfMemory();
  const expected = listRows(diagram, order, symbols, extent);
  const weights = new Weights(symbols.map((symbol) => symbol.probability));
  const faults = new Faults();
  let next = 1;
  const missUntil = (end: number): void => {
    for (; next < end; next++)
      faults.add(`row ${next} is missing: ${clauseText(partsOf(expected, next - 1).flat(), symbols)}`);
  };
  const differs = (id: number, column: string, found: unknown, wanted: unknown): void =>
    faults.add(`row ${id} has ${column} ${brief(String(found))}, not ${brief(String(wanted))}`);
  for (const [id, size, head, tail, probability] of audit.rows()) {
    if (id < 1 || id > extent.rows) {
      faults.add(`row ${id} is extra: head ${brief(head)}, tail ${brief(tail)}`);
      continue;
    }
    missUntil(id);
    next++;
    const [expectedHead, expectedTail] = partsOf(expected, id - 1);
    const expectedProbability = weights.product(expectedTail.map(negate));
    // Lookups match heads as text, so the spelling counts.
    if (head !== json(expectedHead)) differs(id, "head", head, json(expectedHead));
    else if (tail !== json(expectedTail)) differs(id, "tail", tail, json(expectedTail));
    else if (size !== expectedHead.length + expectedTail.length)
      differs(id, "size", size, expectedHead.length + expectedTail.length);
    else if (!isClose(probability, expectedProbability)) differs(id, "probability", probability, expectedProbability);
  }
  missUntil(extent.rows + 1);
  const against =
    completeness.kind === "all"
      ? `the diagram's ${counted(extent.total, "implicate")}`
      : `the ${counted(extent.rows, "implicate")}${scope} among the diagram's ${grouped(extent.total)}`;
  return faults.outcome(`The id, size, head, tail and probability of ${counted(count, "row")}, against ${against}.`);
}
