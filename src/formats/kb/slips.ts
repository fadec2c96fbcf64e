/** Warns of statements that are valid but seldom meant: a misspelt name, and a choice written as a constraint. */
import { type Formula, literalsOf } from "../../logic/formula.js";
import { isNegative, variableOf } from "../../logic/literal.js";
import type { Model, Statement } from "../../logic/model.js";
import { foldName } from "../../logic/names.js";
import { mention } from "../fault.js";
import type { Report } from "../report.js";
import { resemblanceTo } from "./resemblance.js";

/** Looks at the statements of these files. */
export function warnOfSlips(model: Model, files: ReadonlySet<string>, report: Report): void {
  const warn = (topic: string, { file, line }: Statement, message: string): void =>
    report.warnOf(topic, file, () => ({ line, message }));
  const { symbols, statements } = model;
  // A declaration counts as an occurrence, and so does a DIMACS header.
  const counts = Uint32Array.from(symbols, ({ assumption, number }) => Number(assumption || number !== null));
  const places: Statement[] = new Array(symbols.length);
  for (const statement of statements) {
    const isTyped = files.has(statement.file);
    for (const literal of literalsOf(statement.formula)) {
      counts[variableOf(literal)] += isTyped ? 1 : 2;
      places[variableOf(literal)] = statement;
    }
    if (!isTyped || !imitatesChoice(statement.formula, statement.fact, model)) continue;
    const message =
      'these assumptions are independent, so this statement changes their probabilities; for alternatives that keep theirs, write "choose side: left 0.3, right 0.7"';
    warn("choices", statement, message);
  }
  const isLone = (variable: number): boolean => counts[variable] === 1 && places[variable] !== undefined;
  const lone = [...symbols.keys()].filter(isLone);
  if (lone.length === 0) return;
  const resembling = resemblanceTo(symbols.filter((_, variable) => !isLone(variable)).map(({ name }) => name));
  for (const variable of lone) {
    const { name } = symbols[variable];
    const other = resembling(name);
    // Names that differ only in case have had their warning.
    if (other === undefined || foldName(other) === foldName(name)) continue;
    const message = `${mention(name)} occurs once and resembles ${mention(other)}; is it misspelt?`;
    warn("misspelt names", places[variable], message);
  }
}

/** `exactly(1, …)` over assumptions. A fact, `atmost(1, …)` and `a ^ b` count only if the probabilities sum to 1. */
function imitatesChoice(formula: Formula, isFact: boolean, model: Model): boolean {
  if (typeof formula === "number") return false;
  if (formula.kind === "and") return formula.operands.some((part) => imitatesChoice(part, isFact, model));
  const { length } = formula.operands;
  if (!(formula.kind === "count" ? formula.max === 1 && length > 1 : formula.kind === "xor" && length === 2))
    return false;
  let sum = 0;
  for (const operand of formula.operands) {
    if (typeof operand !== "number" || isNegative(operand)) return false;
    const { probability, choice } = model.symbols[variableOf(operand)];
    if (probability === null || choice !== undefined) return false;
    sum += probability;
  }
  return (formula.kind === "count" && formula.min === 1 && !isFact) || Math.abs(sum - 1) < 1e-9;
}
