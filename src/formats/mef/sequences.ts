/**
 * Event trees as statements. A fork or a sequence is a proposition that holds when some path to it is taken, and a path
 * is taken when its own fork is reached and all that it collects holds. So sequences share their common beginnings.
 */

import { type Expression, isConstant, type Quantity } from "../../logic/expression/expression.js";
import { and, type Formula, or } from "../../logic/formula.js";
import type { Literal } from "../../logic/literal.js";
import { cached } from "../../once.js";
import { type Fault, mention } from "../fault.js";
import { complement } from "../probability.js";
import type { Report } from "../report.js";
import { where } from "../source.js";
import { type Element, labelOf } from "./element.js";
import type { Start } from "./event-trees.js";
import { indistinctPaths, inexactSequences } from "./exactness.js";
import type { Definition } from "./namespace.js";
import { expressionOf, type Fork, isChoice, isFork, type Path, ROUNDING, totalOf, weighted } from "./paths.js";
import { type Plant, Walk } from "./walk.js";
import type { Named } from "./writer.js";

/** The value of a choice that stands for what the paths' numbers leave of 1. */
const REMAINDER = "otherwise";

/** The ways to a fork or a sequence, each as the formulas that must hold. */
type Ways = Formula[][];

/** A proposition that holds when a path ends in any of these sequences. */
export interface Outcome extends Named {
  readonly sequences: readonly Definition[];
  /** Why it is left out. */
  readonly refusal?: Fault;
  /** If there are several sequences, the outcome of each. */
  readonly parts?: Outcome[];
}

export interface Walked {
  readonly start: Start;
  readonly walk: Walk;
  readonly outcomes: readonly Outcome[];
}

/** The sequences that a walk ends in, by name. Linked trees may each define a sequence of one name. */
function sequencesOf({ first, forks }: Walk): Map<string, Definition[]> {
  const found = new Map<string, Definition[]>();
  for (const end of new Set([first, ...forks.flatMap(({ paths }) => paths)].flatMap((path) => path.ends)))
    if (!isFork(end)) cached(found, end.name, () => []).push(end);
  return found;
}

/** Warns of what is read as written, but can hardly be meant. */
function warnOfPaths(walks: readonly { readonly walk: Walk }[], report: Report): void {
  const messages = new Map<Element, string>();
  for (const { walk } of walks) {
    for (const instruction of walk.late)
      messages.set(instruction, `<${instruction.tag}> comes after the link, so it has no effect on the linked tree`);
    for (const fork of walk.forks) {
      const states = indistinctPaths(fork)?.map(({ state }) => mention(state));
      if (states === undefined) continue;
      const message = `nothing that they collect tells the paths ${states.join(" and ")} of ${mention(fork.event.name)} apart, so both are taken`;
      messages.set(fork.element, message);
    }
  }
  for (const [element, message] of messages) report.warn(element, "paths", message);
}

/** Writes the sequences that have an exact reading, and gives the outcomes of each walk. */
export function writeSequences(plant: Plant): Walked[] {
  const { writer, report } = plant;
  const { starts, trees } = plant.eventTrees;
  const walks = starts.flatMap((start) => {
    const walk = report.attempt(() => new Walk(start, plant));
    return walk === undefined ? [] : { start, walk, sequences: sequencesOf(walk) };
  });
  const [tree] = trees.values();
  if (tree !== undefined && starts.length === 0)
    report.refuse(tree.element, "no initiating event starts any of the event trees");
  report.check();
  warnOfPaths(walks, report);

  const defined = [...trees.values()].flatMap(({ sequences }) => [...sequences.all()]);
  for (const sequence of defined) {
    if (walks.some(({ walk, sequences }) => sequences.has(sequence.name) || walk.links.has(sequence))) continue;
    const message = `no path reaches the sequence ${mention(sequence.name)}, so it is left out`;
    report.warn(sequence.element, "sequences", message);
  }

  const fullNames = new Map<Definition, string>();
  for (const { name, sequences } of trees.values())
    for (const sequence of sequences.all()) fullNames.set(sequence, `${name}.${sequence.name}`);
  const fullName = (sequence: Definition): string => fullNames.get(sequence) ?? sequence.name;
  // Sequences get their names first, so that nothing derived takes one.
  const named = walks.map(({ start, walk, sequences }) => {
    const inexact = inexactSequences(walk, ({ name }) => name);
    const hasNamesakes = [...sequences.values()].some(({ length }) => length > 1);
    const inexactAlone = hasNamesakes ? inexactSequences(walk, fullName) : undefined;
    const outcomes: Outcome[] = [];
    const keep = (named: Outcome, refusal: Fault | undefined): Outcome => {
      const outcome = { ...named, refusal };
      outcomes.push(outcome);
      if (refusal === undefined) writer.top(outcome);
      return outcome;
    };
    for (const own of new Set(defined.map(({ name }) => name))) {
      const namesakes = sequences.get(own)?.toSorted((a, b) => defined.indexOf(a) - defined.indexOf(b));
      if (namesakes === undefined) continue;
      const { element } = namesakes[0];
      const warn = (message: string): void => report.warn(element, "sequences", message);
      const isShared = walks.some((other) => other.walk !== walk && other.sequences.has(own));
      const isTaken = !isShared && plant.events.get(own) !== undefined;
      const name = isShared || isTaken ? writer.unused(`${start.name}.${own}`) : own;
      const refusal = inexact.get(own);
      if (isTaken && !refusal) warn(`an event is named ${mention(own)} too, so the sequence is ${mention(name)}`);
      if (namesakes.length === 1) {
        keep({ name, element, sequences: namesakes }, refusal);
        continue;
      }
      // No single label describes them all.
      const parts: Outcome[] = [];
      keep({ name, element: { ...element, label: undefined }, sequences: namesakes, parts }, refusal);
      const places = namesakes.map((sequence) => {
        const { element } = sequence;
        const alone = writer.unused(isShared ? `${start.name}.${fullName(sequence)}` : fullName(sequence));
        parts.push(keep({ name: alone, element, sequences: [sequence] }, inexactAlone?.get(fullName(sequence))));
        return `${mention(alone)} at ${where(element)}`;
      });
      warn(`${mention(name)} stands for any of several sequences of that name: ${places.join(" and ")}`);
    }
    return { start, walk, outcomes };
  });
  writeStatements(named, plant);
  return named;
}

function writeStatements(walks: readonly Walked[], { writer, expressions }: Plant): void {
  /** Forks on one functional event with the same numbers share a choice. No path that is kept meets two of them. */
  const choices = new Map<Definition, Map<string, Literal[]>>();

  function write({ start, walk: { first, forks }, outcomes: all }: Walked): void {
    const outcomes = all.filter(({ refusal }) => refusal === undefined);
    const ways = new Map<Fork | Named, Ways>(outcomes.map((outcome) => [outcome, []]));
    const outcomesOf = new Map<Definition, Named[]>();
    for (const outcome of outcomes)
      for (const sequence of outcome.sequences) cached(outcomesOf, sequence, () => []).push(outcome);
    const targetsOf = ({ ends }: Path): Ways[] =>
      ends
        .flatMap<Fork | Named>((end) => (isFork(end) ? end : (outcomesOf.get(end) ?? [])))
        .map((target) => ways.get(target))
        .filter((found) => found !== undefined);
    for (const fork of forks) if (fork.paths.some((path) => targetsOf(path).length > 0)) ways.set(fork, []);
    const meaningOf = (target: Fork | Named): Formula => or((ways.get(target) ?? []).map(and));

    // All the targets of a path share its number, which is made only if there are any.
    const extend = (path: Path, reached: readonly Formula[], numberOf: () => Literal[]): void => {
      const targets = targetsOf(path);
      const number = targets.length > 0 ? numberOf() : [];
      for (const target of targets) target.push([...reached, ...number, ...path.formulas]);
    };

    extend(first, [], () => factorOf(start.name, first));
    for (const fork of forks.toReversed()) {
      const [way, ...others] = ways.get(fork) ?? [];
      if (way === undefined) continue;
      const { tree, event, element, paths } = fork;
      const isPlain = others.length === 0 && way.length <= 1 && typeof (way[0] ?? 0) === "number";
      const reached = isPlain
        ? way
        : [writer.define({ name: writer.unused(`${tree.name}.${event.name}`), element }, meaningOf(fork))];
      const values = isChoice(fork) ? valuesOf(fork) : undefined;
      for (const path of paths)
        extend(path, reached, () =>
          values === undefined ? factorOf(`${event.name}.${path.state}`, path) : (values.get(path) ?? []),
        );
    }
    for (const outcome of outcomes) writer.define(outcome, meaningOf(outcome));
  }

  /** A number that is no value of a choice, as an independent event. */
  function factorOf(name: string, { weight = 1, expression = weight, element }: Path): Literal[] {
    if (weight >= 1) {
      requireOne(expression, element, "the product of the numbers collected");
      return [];
    }
    const event = { name: writer.unused(name), element };
    writer.assume(event, { expression, value: weight });
    return [writer.literal(event)];
  }

  function requireOne(expression: Expression, element: Element, what: string): void {
    expressions.require(["leq", ["abs", ["sub", expression, 1]], ROUNDING], element, what);
  }

  /** The value that stands for each path that collects numbers. */
  function valuesOf({ event, element, paths }: Fork): Map<Path, Literal[]> {
    const numbered = weighted(paths);
    const probabilities = new Map<string, Quantity>();
    for (const { state, weight = 0, expression } of numbered)
      probabilities.set(state, { expression: expression ?? Math.min(weight, 1), value: Math.min(weight, 1) });
    let remainder = REMAINDER;
    while (paths.some(({ state }) => state === remainder)) remainder += "_";
    const total: Expression = ["add", 0, ...numbered.map(expressionOf)];
    if (totalOf(paths) < 1 - ROUNDING && numbered.length > 0) {
      const value = complement(totalOf(paths));
      probabilities.set(remainder, { expression: isConstant(total) ? value : ["sub", 1, total], value });
    } else requireOne(total, element, `the sum of the numbers of ${mention(event.name)}`);
    if (probabilities.size < 2) return new Map();
    const known = cached(choices, event, () => new Map<string, Literal[]>());
    const named = { name: event.name, element, description: labelOf(event.element) };
    const values = cached(known, JSON.stringify([...probabilities]), () => writer.choose(named, probabilities));
    return new Map(numbered.map((path, i) => [path, [values[i]]]));
  }

  for (const walked of walks) write(walked);
}
