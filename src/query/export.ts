/** Chooses the implicates to export, from the rows or else from the diagram, and hands them to a format's writer. */

import { clausesOf, countLiterals, countsBySize } from "../diagram/diagram.js";
import type { Ordered } from "../diagram/ordered.js";
import { ImplicateError } from "../errors.js";
import { dimacsLines } from "../formats/dimacs/write.js";
import { jsonLines } from "../formats/json/write.js";
import { kbLines } from "../formats/kb/write.js";
import { LIMITS } from "../limits.js";
import { covers } from "../logic/completeness.js";
import { describeBounds, isBounded } from "../logic/field-bounds.js";
import { type Clause, fromSigned, renumber } from "../logic/literal.js";
import { once } from "../once.js";
import { option } from "../option-names.js";
import { CompiledFile } from "../store/reader.js";

interface ExportOptions {
  readonly format: "dimacs" | "kb" | "json";
  readonly maxSize?: number;
}

/** How many implicates the export will hold. Throws if it would be too large. */
function countUpTo(base: CompiledFile, all: () => Ordered, maxSize: number | undefined): number {
  const total = base.header.prime_implicates;
  const check = (amount: number, most: number, what: string): void => {
    if (amount <= most) return;
    const advice = `choose the short implicates with ${option("maxSize")}`;
    throw new ImplicateError("limit", `an export holds at most ${most} ${what}, and this one has more; ${advice}`);
  };
  if (maxSize === undefined) {
    check(Number(total), LIMITS.exported, "implicates");
    if (base.rowCompleteness.kind !== "all") check(countLiterals(all().diagram), LIMITS.exportedLiterals, "literals");
    return Number(total);
  }
  let [sum, literals] = [0, 0];
  for (const { size, count } of countsBySize(all().diagram)) {
    if (size > maxSize || sum >= Number(total)) break;
    sum += count;
    literals += size * count;
    check(sum, LIMITS.exported, "implicates");
    check(literals, LIMITS.exportedLiterals, "literals");
  }
  return sum;
}

function* implicates(base: CompiledFile, all: () => Ordered, maxSize: number = base.symbols.length): Generator<Clause> {
  if (!covers(base.rowCompleteness, maxSize)) {
    for (const clause of clausesOf(all().diagram, Math.min(maxSize, base.symbols.length)))
      yield clause.map((literal) => renumber(literal, all().order));
    return;
  }
  for (const { size, head, tail } of base.rows()) {
    if (size <= maxSize) yield [...JSON.parse(tail), ...JSON.parse(head)].map(fromSigned);
  }
}

/** Reads through a connection of its own, so that a slow consumer sees one state of the file throughout. */
export function* exportLines(path: string, { format, maxSize }: ExportOptions): Generator<string> {
  const base = new CompiledFile(path);
  try {
    const all = once(() => base.implicates());
    const count = countUpTo(base, all, maxSize);
    const total = base.header.prime_implicates;
    const clauses = implicates(base, all, maxSize);
    const cut = count < Number(total) ? `the ${count} of at most ${maxSize} literals, out of ` : "";
    const field = base.field.includes(0) ? " within a production field" : "";
    const bounded = isBounded(base.bounds)
      ? ` They say less than the base, being only those within ${describeBounds(base.bounds)}.`
      : "";
    const title = `Prime implicates${field}: ${cut}${total}.${bounded}`;
    if (format === "json") yield* jsonLines(base.symbols, clauses);
    else if (format === "kb") yield* kbLines(base.symbols, clauses, title);
    else yield* dimacsLines(base, clauses, count, title);
  } finally {
    base.close();
  }
}
