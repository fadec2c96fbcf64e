/**
 * The labels of a base that only defines its propositions, as an event tree does.
 *
 * Each proposition is then a function of the assumptions, there are no contradictions, and a literal's label is the prime
 * implicants of its function. All the functions are built in one table, so a gate or a path that many sequences share is
 * worked out once, and no label pays for the rest of the model.
 */
import { Bdds, complement, ONE, ZERO } from "../../diagram/bdd.js";
import { ClauseSets, fold, NO_CLAUSES } from "../../diagram/clause-sets.js";
import { extract } from "../../diagram/diagram.js";
import type { Bdd, ClauseSet } from "../../diagram/node-table.js";
import { primeImplicates } from "../../diagram/primes.js";
import { topologicalOrder } from "../../formats/topological-order.js";
import { choicesOf, isValue } from "../../logic/choices.js";
import { type Compound, FALSE, type Formula, literalsOf, not, TRUE } from "../../logic/formula.js";
import { isNegative, renumber } from "../../logic/literal.js";
import type { Model } from "../../logic/model.js";
import { completed, invert } from "../../logic/permutation.js";
import type { Resources } from "../../pool/resources.js";
import type { Work } from "../../schedule/scheduler.js";
import { inTurns } from "../../schedule/turns.js";
import type { Solution, Task } from "../problem.js";
import { cutToBounds, newTable } from "../solve.js";
import { labelLiterals } from "./label.js";

/** By proposition. */
export type Definitions = ReadonlyMap<number, Formula>;

/** `undefined` unless each statement is a choice or a proposition's one definition, and those make no cycle and leave none out. */
export function definitionsOf({ symbols, statements }: Pick<Model, "symbols" | "statements">): Definitions | undefined {
  const definitions = new Map<number, Formula>();
  const choices = new Set(choicesOf(symbols).map((values) => values.map((value) => 2 * value).join()));
  for (const { formula } of statements) {
    if (typeof formula !== "number" && formula.kind === "count") {
      if (formula.min === 1 && formula.max === 1 && choices.has(formula.operands.join())) continue;
      return undefined;
    }
    const [defined, body] =
      typeof formula === "number" ? [formula, TRUE] : formula.kind === "iff" ? formula.operands : [FALSE, FALSE];
    if (typeof defined !== "number" || symbols[defined >> 1].assumption || definitions.has(defined >> 1))
      return undefined;
    definitions.set(defined >> 1, isNegative(defined) ? not(body) : body);
  }
  if (symbols.some(({ assumption }, variable) => !assumption && !definitions.has(variable))) return undefined;
  const inputsOf = (body: Formula): number[] =>
    literalsOf(body).flatMap((literal) => (definitions.has(literal >> 1) ? literal >> 1 : []));
  let isCyclic = false;
  topologicalOrder(new Map([...definitions].map(([variable, body]) => [variable, inputsOf(body)])), () => {
    isCyclic = true;
  });
  return isCyclic ? undefined : definitions;
}

function connect(bdds: Bdds, formula: Compound, operands: Bdd[]): Bdd {
  const either = (f: Bdd, g: Bdd): Bdd => bdds.or(bdds.and(f, complement(g)), bdds.and(complement(f), g));
  switch (formula.kind) {
    case "not":
      return complement(operands[0]);
    case "and":
      return fold(operands, ONE, (f, g) => bdds.and(f, g));
    case "or":
      return fold(operands, ZERO, (f, g) => bdds.or(f, g));
    case "xor":
      return fold(operands, ZERO, either);
    case "iff":
      return complement(either(operands[0], operands[1]));
    case "count":
      return bdds.between(formula.min, formula.max, operands);
  }
}

/** The labelled propositions, and then the assumptions as the definitions reach them, with each choice's values together. */
function orderOf(task: Task, definitions: Definitions, labelled: readonly number[]): Int32Array {
  const choiceOf = new Map(choicesOf(task.symbols).flatMap((values) => values.map((value) => [value, values])));
  const [order, seen] = [new Set(labelled), new Set<number>()];
  const visit = (variable: number): void => {
    if (seen.has(variable)) return;
    seen.add(variable);
    const body = definitions.get(variable);
    if (body !== undefined) for (const literal of literalsOf(body)) visit(literal >> 1);
    else if (!order.has(variable)) for (const value of choiceOf.get(variable) ?? [variable]) order.add(value);
  };
  labelled.forEach(visit);
  return completed(Int32Array.from(order), task.symbols.length);
}

/** The field's heads have at most one literal. */
export function* solveDefined(task: Task, definitions: Definitions, resources: Resources): Work<Solution> {
  const { symbols, field } = task;
  const labelled = [...new Set(labelLiterals(task).map((literal) => literal >> 1))];
  const order = orderOf(task, definitions, labelled);
  const levelOf = invert(order);
  const table = newTable(resources);
  const [sets, bdds] = [new ClauseSets(table), new Bdds(table)];
  const functions = new Map<number, Bdd>();
  const bddOf = (formula: Formula): Bdd => {
    if (typeof formula !== "number") return connect(bdds, formula, formula.operands.map(bddOf));
    const body = definitions.get(formula >> 1);
    if (body === undefined) return bdds.literal(renumber(formula, levelOf));
    if (!functions.has(formula >> 1)) functions.set(formula >> 1, bddOf(body));
    return (functions.get(formula >> 1) as Bdd) ^ (formula & 1);
  };
  const choices = choicesOf(symbols).map((values) => values.map((value) => levelOf[value]));
  const options = { field: field.map((_, literal) => Number(!isValue(renumber(literal, order), symbols))) };
  let [all, level]: [ClauseSet, number] = [NO_CLAUSES, labelled.length - 1];
  const compute = (): ClauseSet => {
    const [possible, exclusions] = [bdds.oneOfEach(choices), sets.exclusions(choices)];
    const tailsOf = (literal: number): ClauseSet =>
      field[literal] === 0
        ? NO_CLAUSES
        : sets.without(
            primeImplicates(sets, bdds, bdds.and(complement(bddOf(literal)), possible), options),
            exclusions,
          );
    for (; level >= 0; level--) all = sets.node(level, tailsOf(2 * order[level]), tailsOf(2 * order[level] + 1), all);
    return all;
  };
  const diagram = extract(table, yield* inTurns(table, compute, { resources }));
  return cutToBounds({ diagram, order }, task, resources);
}
