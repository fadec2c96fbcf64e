import { or, xor } from "../../logic/formula.js";
import { fromSigned, type Literal, renumber } from "../../logic/literal.js";
import type { Builder } from "../builder.js";
import { Fault, mention } from "../fault.js";
import type { ReadOptions } from "../format.js";
import type { Input, Report } from "../report.js";
import { type Annotations, PROPOSITIONS } from "./annotations.js";
import { determinedBy } from "./determined.js";
import { type Header, maxSatFault } from "./header.js";
import { chooseNames } from "./names.js";
import { DimacsScanner } from "./scanner.js";
import type { Role } from "./weights.js";

/** Cachet's weight for a variable that has no `w` line. */
const CACHET_DEFAULT = 0.5;

/** Reads DIMACS CNF: one symbol for each variable, used or not, and one statement for each clause. */
export function readDimacs(input: Input, builder: Builder, options: ReadOptions): void {
  const { report } = builder;
  const scanner = new DimacsScanner(input, report);
  scanner.scan();
  const { header, clauses, annotations } = scanner;
  const attempt = <T>(work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      report.fault(input, error);
      return undefined;
    }
  };
  const distributions = annotations.choices.map(({ name, values, offset }) =>
    attempt(() => annotations.weights.takeChoice(name, values, offset)),
  );
  const roles = annotations.weights.roles({
    isMissingOne: annotations.hasBareWeights && header !== undefined && !isCachet(annotations, header),
    normalise: Boolean(options.normaliseWeights),
    warn: (offset, message) => report.warn(input, offset, "lone weights", message),
    attempt,
  });
  for (const { text, offset } of annotations.unknown)
    report.warn(input, offset, "unknown annotations", `${mention(text)} is not understood, and has no effect`);
  for (const { text, offset } of annotations.factors) {
    const message = `${mention(text)} is not applied: results are those of the clauses as they stand, without a preprocessor's factor`;
    report.warn(input, offset, "factors", message);
  }
  if (!scanner.sound) return;
  if (header === undefined) {
    report.fault(input, new Fault("syntax", 0, 'the file has no header "p cnf VARIABLES CLAUSES"'));
    return;
  }
  if (header.kind === "wcnf" && !annotations.weighted) {
    report.fault(input, maxSatFault(header.offset, '"p wcnf" with no line "w LITERAL WEIGHT"'));
    return;
  }
  const highest = Math.max(scanner.highest, annotations.highest);
  const warnOfHeader = (offset: number, message: string): void => report.warn(input, offset, "headers", message);
  const warn = (message: string): void => warnOfHeader(header.offset, message);
  if (highest > header.variables) warn(`the header declares ${header.variables} variables, but ${highest} is used`);
  // Writers disagree on whether parities count.
  if (clauses.length !== header.clauses && clauses.filter(({ isParity }) => !isParity).length !== header.clauses) {
    warn(`the header declares ${header.clauses} clauses, but the file has ${clauses.length}`);
  }
  const shown = annotations.shown?.size ?? 0;
  if (header.shown !== undefined && header.shown !== shown)
    warn(`the header declares ${header.shown} shown variables, but the file shows ${shown}`);
  checkTask(annotations, header, input, report);

  const variables = new Int32Array(Math.max(header.variables, highest));
  const nameComments = chooseNames(scanner.nameComments, variables.length, input, report);
  for (let number = 1; number <= variables.length; number++) {
    const named = nameComments.get(number);
    variables[number - 1] = builder.symbol(named?.name ?? String(number), input, (named ?? header).offset);
    builder.number(variables[number - 1], number);
  }
  const literalOf = (signed: number): Literal => renumber(fromSigned(signed), variables);
  for (const { numbers, isParity, line, text } of clauses) {
    const join = isParity && numbers.length > 0 ? xor : or;
    builder.add({ formula: join(numbers.map(literalOf)), fact: false, file: input.file, line, text });
  }

  const unlisted = variables.length - annotations.weights.size;
  if (isCachet(annotations, header) && unlisted > 0) {
    const role: Role = { probability: CACHET_DEFAULT, offset: header.offset, line: header.line };
    for (let number = 1; number <= variables.length; number++) if (!roles.has(number)) roles.set(number, role);
    const who = unlisted === 1 ? "1 variable has" : `${unlisted} variables have`;
    warn(`${who} no weight and so, as in Cachet, probability ${CACHET_DEFAULT}; "w VARIABLE -1" makes a proposition`);
  }
  const assume = (number: number, probability: number | null, { offset, line }: Omit<Role, "probability">): void => {
    attempt(() => builder.assume(variables[number - 1], { probability, file: input.file, line }, offset));
  };
  annotations.choices.forEach(({ name, values: numbers, offset, line }, i) => {
    const values = distributions[i]?.map((probability, j) => ({
      variable: variables[numbers[j] - 1],
      probability,
      offset,
    }));
    const stray = numbers.find((number) => !nameComments.get(number)?.name.normalize().startsWith(`${name}.`));
    if (stray !== undefined) {
      const message = `variable ${stray} is a value of ${mention(name)}, so its name must start with ${mention(`${name}.`)}`;
      report.fault(input, new Fault("bad-input", offset, message));
    } else if (values !== undefined) attempt(() => builder.choose(name, { file: input.file, line, values }, offset));
  });
  for (const [number, role] of roles) {
    if (role.probability === undefined) continue;
    assume(number, role.probability, role);
    if (annotations.shown?.has(number) !== false) continue;
    const message = `variable ${number} has a weight but is not shown; it is read as an assumption and kept, so its weight counts, as it would not for a projected model counter`;
    report.warn(input, role.offset, "weights outside the projection", message);
  }
  for (const [number, place] of annotations.symbolic) assume(number, null, place);
  for (const [signed, { offset }] of annotations.faults)
    attempt(() => builder.declareFault(literalOf(signed), input, offset));
  checkUnweighted(scanner, roles, variables.length, warnOfHeader);
  project(annotations, variables.length, literalOf, builder);
}

const isCachet = ({ weighted, cachet, task }: Annotations, { kind }: Header): boolean =>
  weighted && cachet && task === undefined && kind === "cnf";

/** Weights and projections apply even if the `c t` line names another kind of problem. */
function checkTask({ task, weighted, shown }: Annotations, header: Header, input: Input, report: Report): void {
  const { text, offset } = task ?? { text: header.kind, offset: header.offset };
  const warn = (message: string): void => report.warn(input, offset, "headers", `"${text}" announces ${message}`);
  if (text.includes("p") && shown === undefined) warn("a projection, but no line shows variables; all are kept");
  if (task === undefined) return;
  if (!text.includes("p") && shown !== undefined) warn("no projection, but the file has one, which is used");
  if (!text.includes("w") && weighted) warn("no weights, but the file has some, which are used");
}

/** A counter counts both values of a variable that has no weight, where a probability counts the case once. */
function checkUnweighted(
  { annotations, clauses, header }: DimacsScanner,
  roles: ReadonlyMap<number, Role>,
  size: number,
  warn: (offset: number, message: string) => void,
): void {
  const { task, shown, symbolic, propositions, choices, weighted } = annotations;
  if (header === undefined || !(weighted && (task?.text ?? header.kind).includes("w"))) return;
  const values = choices.flatMap(({ values }) => values);
  const listed = new Set([...roles.keys(), ...symbolic.keys(), ...propositions, ...values]);
  const counted = shown === undefined ? Array.from({ length: size }, (_, i) => i + 1) : [...shown];
  const unweighted = counted.filter((number) => !listed.has(number));
  if (unweighted.length === 0) return;
  const known = determinedBy(listed, clauses);
  const [first, ...others] = unweighted.filter((number) => !known.has(number));
  if (first === undefined) return;
  const who = others.length === 0 ? `variable ${first} has` : `variable ${first} and ${others.length} more have`;
  warn(
    (task ?? header).offset,
    `${who} no weight, and no definition by the weighted variables was found; a model counter counts both values of such a variable, so its count may exceed the probabilities given here; "${PROPOSITIONS} ${first} 0" says that this is meant`,
  );
}

function project(
  { shown, hidden }: Annotations,
  size: number,
  literalOf: (signed: number) => Literal,
  builder: Builder,
): void {
  for (const signed of hidden) builder.hide(literalOf(signed));
  if (shown === undefined) return;
  for (let number = 1; number <= size; number++) {
    for (const signed of [number, -number]) {
      if (shown.has(number) && !hidden.has(signed)) builder.keep(literalOf(signed));
      else builder.hide(literalOf(signed));
    }
  }
}
