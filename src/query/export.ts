/** The implicates as DIMACS, `.kb` or JSON Lines, line by line, whether or not they are rows. */

import { checkChoice, checkWhole } from "../check.js";
import { clausesOf, countLiterals, countsBySize } from "../diagram/diagram.js";
import { ImplicateError } from "../errors.js";
import { HIDE, SYMBOLIC } from "../formats/dimacs/annotations.js";
import { printLabel } from "../formats/dimacs/names.js";
import { complement } from "../formats/probability.js";
import { LIMITS } from "../limits.js";
import { ascending, type Clause, fromSigned, renumber, toSigned } from "../logic/literal.js";
import { jsonLiteral, quoteName } from "../logic/names.js";
import { option } from "../option-names.js";
import { StoredBase } from "../store/reader.js";

const EXPORT_FORMATS = ["dimacs", "kb", "json"] as const;

export interface ExportOptions {
  /** Default `dimacs`. */
  readonly format?: (typeof EXPORT_FORMATS)[number];
  /** Only the implicates of at most this many literals. */
  readonly maxSize?: number;
}

/** How many implicates the export will hold. Throws if it would be too large. */
function countUpTo(base: StoredBase, maxSize: number | undefined): number {
  const { prime_implicates: total, complete_up_to: completeUpTo } = base.header;
  const check = (amount: number, most: number, what: string): void => {
    if (amount <= most) return;
    const advice = `choose the short implicates with ${option("maxSize")}`;
    throw new ImplicateError("limit", `an export holds at most ${most} ${what}, and this one has more; ${advice}`);
  };
  if (maxSize === undefined) {
    check(Number(total), LIMITS.exported, "implicates");
    if (completeUpTo !== null) check(countLiterals(base.diagram()), LIMITS.exportedLiterals, "literals");
    return Number(total);
  }
  let [sum, literals] = [0, 0];
  for (const { size, count } of countsBySize(base.diagram())) {
    if (size > maxSize || sum >= Number(total)) break;
    sum += count;
    literals += size * count;
    check(sum, LIMITS.exported, "implicates");
    check(literals, LIMITS.exportedLiterals, "literals");
  }
  return sum;
}

function* implicates(base: StoredBase, maxSize: number = base.symbols.length): Generator<Clause> {
  if ((base.header.complete_up_to ?? maxSize) < maxSize) {
    for (const clause of clausesOf(base.diagram(), Math.min(maxSize, base.symbols.length)))
      yield clause.map((literal) => renumber(literal, base.order));
    return;
  }
  for (const { size, head, tail } of base.rows()) {
    if (size <= maxSize) yield [...JSON.parse(tail), ...JSON.parse(head)].map(fromSigned);
  }
}

/** Reads through a connection of its own, so that a slow consumer sees one state of the file throughout. */
export function* exportLines(path: string, { format = "dimacs", maxSize }: ExportOptions): Generator<string> {
  checkChoice("format", format, EXPORT_FORMATS);
  checkWhole("maxSize", maxSize, 0);
  const base = new StoredBase(path);
  try {
    const count = countUpTo(base, maxSize);
    const total = base.header.prime_implicates;
    const clauses = implicates(base, maxSize);
    if (format === "json") return yield* asJson(base, clauses);
    const comment = format === "kb" ? "#" : "c";
    const cut = count < Number(total) ? `the ${count} of at most ${maxSize} literals, out of ` : "";
    yield `${comment} Prime implicates${base.field.includes(0) ? " within a production field" : ""}: ${cut}${total}.`;
    yield* format === "kb" ? asKb(base, clauses) : asDimacs(base, clauses, count);
  } finally {
    base.close();
  }
}

function* asKb({ symbols }: StoredBase, clauses: Iterable<Clause>): Generator<string> {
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

function* asDimacs(base: StoredBase, clauses: Iterable<Clause>, count: number): Generator<string> {
  const { symbols } = base;
  for (const [variable, { name }] of symbols.entries()) {
    if (name !== String(variable + 1)) yield printLabel(variable + 1, name);
  }
  yield `p cnf ${symbols.length} ${count}`;
  yield* annotations(base);
  for (const clause of clauses) yield [...clause.toSorted(ascending).map(toSigned), 0].join(" ");
}

/** The assumptions and the production field, in the syntax of the model counting competition where it has one. */
function* annotations({ symbols, field }: StoredBase): Generator<string> {
  const weighted = symbols.some(({ probability }) => probability !== null);
  const shown: number[] = [];
  const hidden: number[] = [];
  const symbolic: number[] = [];
  for (const [variable, { assumption, probability }] of symbols.entries()) {
    const dropped = [2 * variable, 2 * variable + 1].filter((literal) => field[literal] === 0);
    if (dropped.length < 2) shown.push(variable + 1);
    if (dropped.length === 1) hidden.push(toSigned(dropped[0]));
    if (assumption && probability === null) symbolic.push(variable + 1);
  }
  const projected = shown.length < symbols.length;
  if (weighted || projected) yield `c t ${projected ? "p" : ""}${weighted ? "w" : ""}mc`;
  if (projected) yield ["c p show", ...shown, 0].join(" ");
  if (hidden.length > 0) yield [HIDE, ...hidden, 0].join(" ");
  if (symbolic.length > 0) yield [SYMBOLIC, ...symbolic, 0].join(" ");
  for (const [variable, { probability }] of symbols.entries()) {
    if (probability === null) continue;
    yield `c p weight ${variable + 1} ${probability} 0`;
    yield `c p weight -${variable + 1} ${complement(probability)} 0`;
  }
}

function* asJson({ symbols }: StoredBase, clauses: Iterable<Clause>): Generator<string> {
  for (const clause of clauses) {
    yield JSON.stringify({
      literals: clause
        .toSorted(ascending)
        .map((literal) => jsonLiteral(symbols[literal >> 1].name, (literal & 1) === 1)),
    });
  }
}
