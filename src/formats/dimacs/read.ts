import { or, xor } from "../../logic/formula.js";
import { fromSigned, type Literal, renumber } from "../../logic/literal.js";
import type { Builder } from "../builder.js";
import { Fault, mention } from "../fault.js";
import type { ReadOptions } from "../format.js";
import type { Report } from "../report.js";
import type { Input } from "../source.js";
import { PROPOSITIONS } from "./annotations.js";
import { determinedBy } from "./determined.js";
import { type Header, maxSatFault } from "./header.js";
import { chooseNames } from "./names.js";
import { DimacsScanner } from "./scanner.js";

/** Cachet's weight for a variable that has no `w` line. */
const CACHET_DEFAULT = 0.5;

/** Reads DIMACS CNF: one symbol for each variable, used or not, and one statement for each clause. */
export function readDimacs(input: Input, builder: Builder, options: ReadOptions): void {
  const { report } = builder;
  const scanner = new DimacsScanner(input, report);
  scanner.scan();
  const { header, clauses, annotations } = scanner;
  const { weights, choices, shown, hidden } = annotations;
  const distributions = choices.map(({ name, values, place }) =>
    report.attempt(() => weights.takeChoice(name, values, place)),
  );
  const isCachet = annotations.weighted && annotations.cachet && !annotations.task && header?.kind === "cnf";
  const isMissingOne = annotations.hasBareWeights && header !== undefined && !isCachet;
  const roles = weights.roles({ isMissingOne, normalise: Boolean(options.normaliseWeights) }, report);
  for (const line of annotations.unknown)
    report.warn(line, "unknown annotations", `${mention(line.text)} is not understood, and has no effect`);
  for (const line of annotations.factors) {
    const message = `${mention(line.text)} is not applied: results are those of the clauses as they stand, without a preprocessor's factor`;
    report.warn(line, "factors", message);
  }
  if (!scanner.sound) return;
  if (header === undefined) throw new Fault(input.at(0), 'the file has no header "p cnf VARIABLES CLAUSES"', "syntax");
  if (header.kind === "wcnf" && !annotations.weighted)
    throw maxSatFault(header.place, '"p wcnf" with no line "w LITERAL WEIGHT"');
  const size = Math.max(header.variables, scanner.highest, annotations.highest);
  checkHeader(scanner, header, size, report);

  const numbers = Array.from({ length: size }, (_, i) => i + 1);
  const names = chooseNames(scanner.nameComments, size, report);
  const variables = numbers.map((number) => {
    const { name = String(number), place = header.place } = names.get(number) ?? {};
    const variable = builder.symbol(name, place);
    builder.number(variable, number);
    return variable;
  });
  const literalOf = (signed: number): Literal => renumber(fromSigned(signed), variables);
  for (const clause of clauses) {
    const join = clause.isParity && clause.numbers.length > 0 ? xor : or;
    builder.add(join(clause.numbers.map(literalOf)), clause, clause.text);
  }

  const unlisted = size - weights.size;
  if (isCachet && unlisted > 0) {
    const role = { probability: CACHET_DEFAULT, first: header.place, last: header.place };
    for (const number of numbers) if (!roles.has(number)) roles.set(number, role);
    const who = unlisted === 1 ? "1 variable has" : `${unlisted} variables have`;
    const message = `${who} no weight and so, as in Cachet, probability ${CACHET_DEFAULT}; "w VARIABLE -1" makes a proposition`;
    report.warn(header.place, "headers", message);
  }
  choices.forEach(({ name, values: listed, place }, i) => {
    const values = distributions[i]?.map((probability, j) => ({ variable: variables[listed[j] - 1], probability }));
    const stray = listed.find((number) => !names.get(number)?.name.normalize().startsWith(`${name}.`));
    if (stray !== undefined) {
      const message = `variable ${stray} is a value of ${mention(name)}, so its name must start with ${mention(`${name}.`)}`;
      report.refuse(place, message);
    } else if (values !== undefined) report.attempt(() => builder.choose({ name, place, values }));
  });
  for (const [number, { probability, first, last }] of roles) {
    if (probability === undefined) continue;
    report.attempt(() => builder.assume(variables[number - 1], { probability, place: first }, last.offset));
    if (shown?.has(number) !== false) continue;
    const message = `variable ${number} has a weight but is not shown; it is read as an assumption and kept, so its weight counts, as it would not for a projected model counter`;
    report.warn(last, "weights outside the projection", message);
  }
  for (const [number, place] of annotations.symbolic)
    report.attempt(() => builder.assume(variables[number - 1], { probability: null, place }));
  for (const [signed, place] of annotations.faults)
    report.attempt(() => builder.declareFault(literalOf(signed), place));
  checkUnweighted(scanner, header, roles.keys(), shown ?? numbers, report);

  for (const signed of hidden) builder.hidden.add(literalOf(signed));
  if (shown === undefined) return;
  for (const number of numbers)
    for (const signed of [number, -number])
      (shown.has(number) && !hidden.has(signed) ? builder.kept : builder.hidden).add(literalOf(signed));
}

/** Warns where the file is not what its header or its `c t` line announces. What it holds applies all the same. */
function checkHeader({ clauses, annotations }: DimacsScanner, header: Header, size: number, report: Report): void {
  const { task, weighted, shown } = annotations;
  const declares = (what: string): void => report.warn(header.place, "headers", `the header declares ${what}`);
  if (size > header.variables) declares(`${header.variables} variables, but ${size} is used`);
  // Writers disagree on whether parities count.
  if (clauses.length !== header.clauses && clauses.filter(({ isParity }) => !isParity).length !== header.clauses)
    declares(`${header.clauses} clauses, but the file has ${clauses.length}`);
  if (header.shown !== undefined && header.shown !== (shown?.size ?? 0))
    declares(`${header.shown} shown variables, but the file shows ${shown?.size ?? 0}`);
  const kind = task?.text ?? header.kind;
  const announces = (what: string): void => report.warn(task ?? header.place, "headers", `"${kind}" announces ${what}`);
  if (kind.includes("p") && !shown) announces("a projection, but no line shows variables; all are kept");
  if (task && !kind.includes("p") && shown) announces("no projection, but the file has one, which is used");
  if (task && !kind.includes("w") && weighted) announces("no weights, but the file has some, which are used");
}

/** A counter counts both values of a variable that has no weight, where a probability counts the case once. */
function checkUnweighted(
  { annotations, clauses }: DimacsScanner,
  header: Header,
  withWeights: Iterable<number>,
  counted: Iterable<number>,
  report: Report,
): void {
  const { task, symbolic, propositions, choices, weighted } = annotations;
  if (!(weighted && (task?.text ?? header.kind).includes("w"))) return;
  const values = choices.flatMap(({ values }) => values);
  const listed = new Set([...withWeights, ...symbolic.keys(), ...propositions, ...values]);
  const unweighted = [...counted].filter((number) => !listed.has(number));
  if (unweighted.length === 0) return;
  const known = determinedBy(listed, clauses);
  const [first, ...others] = unweighted.filter((number) => !known.has(number));
  if (first === undefined) return;
  const who = others.length === 0 ? `variable ${first} has` : `variable ${first} and ${others.length} more have`;
  const message = `${who} no weight, and no definition by the weighted variables was found; a model counter counts both values of such a variable, so its count may exceed the probabilities given here; "${PROPOSITIONS} ${first} 0" says that this is meant`;
  report.warn(task ?? header.place, "headers", message);
}
