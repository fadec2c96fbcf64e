/**
 * Event trees as statements. A fork or a sequence is a proposition that holds when some path to it is taken, and a path
 * is taken when its own fork is reached and all that it collects holds. So sequences share their common beginnings.
 */
import { and, type Formula, or } from "../../logic/formula.js";
import type { Literal } from "../../logic/literal.js";
import { mention } from "../fault.js";
import { complement } from "../probability.js";
import type { Report } from "../report.js";
import { attempt, labelOf, type Refusal, refuse } from "./element.js";
import { inexactSequences, isChoice, isFork, ROUNDING, totalOf, weighted } from "./exactness.js";
import type { Definition } from "./namespace.js";
import { type Fork, type Path, type Plant, Walk } from "./walk.js";
import type { Named, Writer } from "./writer.js";

/** The value of a choice that stands for what the paths' numbers leave of 1. */
const REMAINDER = "otherwise";

/** The ways to a fork or a sequence, each as the formulas that must hold. */
type Ways = Formula[][];

/** The sequences that a walk ends in, by name. Two trees may each define one end state. */
function sequencesOf({ first, forks }: Walk): Map<string, Definition> {
  const ends = [first, ...forks.flatMap(({ paths }) => paths)].flatMap((path) => path.ends);
  return new Map(ends.flatMap((end) => (isFork(end) ? [] : [[end.name, end] as const])));
}

/** Writes the sequences that have an exact reading, and gives the others with the reason. */
export function writeSequences(plant: Plant, writer: Writer, report: Report): Map<string, Refusal> {
  const { starts, trees } = plant.eventTrees;
  const walks = starts.flatMap((start) => {
    const walk = attempt(report, () => new Walk(start, plant));
    return walk === undefined ? [] : { start, walk, sequences: sequencesOf(walk) };
  });
  const [tree] = trees.values();
  if (tree !== undefined && starts.length === 0)
    refuse(report, tree.element, "no initiating event starts any of the event trees");
  report.check();

  const defined = [...trees.values()].flatMap(({ sequences }) => [...sequences.all()]);
  for (const sequence of defined) {
    if (walks.some(({ walk, sequences }) => sequences.has(sequence.name) || walk.links.has(sequence))) continue;
    const { input, offset } = sequence.element;
    report.warn(
      input,
      offset,
      "sequences",
      `no path reaches the sequence ${mention(sequence.name)}, so it is left out`,
    );
  }

  const omitted = new Map<string, Refusal>();
  // Sequences get their names first, so that nothing derived takes one.
  const named = walks.map(({ start, walk, sequences }) => {
    const inexact = inexactSequences(walk);
    const kept = new Map<string, Named>();
    for (const own of new Set(defined.map(({ name }) => name))) {
      const element = sequences.get(own)?.element;
      if (element === undefined) continue;
      const isShared = walks.some((other) => other.walk !== walk && other.sequences.has(own));
      const isTaken = !isShared && plant.events.get(own) !== undefined;
      const wanted = isShared || isTaken ? `${start.name}.${own}` : own;
      const name = wanted === own ? own : writer.unused(wanted);
      const refusal = inexact.get(own);
      if (refusal !== undefined) {
        omitted.set(name, refusal);
        continue;
      }
      if (isTaken)
        report.warn(
          element.input,
          element.offset,
          "sequences",
          `an event is named ${mention(own)} too, so the sequence is ${mention(name)}`,
        );
      const sequence = { name, element };
      kept.set(own, sequence);
      writer.top(sequence);
    }
    return kept;
  });
  const statements = new Statements(writer);
  for (const [i, { start, walk }] of walks.entries()) statements.write(start.name, walk, named[i]);
  return omitted;
}

class Statements {
  readonly #writer: Writer;
  /** Forks on one functional event with the same numbers share a choice. No path that is kept meets two of them. */
  readonly #choices = new Map<Definition, Map<string, Literal[]>>();

  constructor(writer: Writer) {
    this.#writer = writer;
  }

  write(start: string, { first, forks }: Walk, sequences: ReadonlyMap<string, Named>): void {
    const ways = new Map<Fork | Named, Ways>(Array.from(sequences.values(), (sequence) => [sequence, []]));
    const targetsOf = ({ ends }: Path): Ways[] =>
      ends.flatMap((end) => {
        const target = isFork(end) ? end : sequences.get(end.name);
        const found = target && ways.get(target);
        return found === undefined ? [] : [found];
      });
    for (const fork of forks) if (fork.paths.some((path) => targetsOf(path).length > 0)) ways.set(fork, []);
    const meaningOf = (target: Fork | Named): Formula => or((ways.get(target) ?? []).map(and));

    for (const target of targetsOf(first)) target.push([...this.#factor(start, first), ...first.formulas]);
    for (const fork of forks.toReversed()) {
      const [way, ...others] = ways.get(fork) ?? [];
      if (way === undefined) continue;
      const { tree, event, element, paths } = fork;
      const isPlain = others.length === 0 && way.length <= 1 && typeof (way[0] ?? 0) === "number";
      const reached = isPlain
        ? way
        : [this.#writer.define({ name: this.#writer.unused(`${tree.name}.${event.name}`), element }, meaningOf(fork))];
      const values = isChoice(fork) ? this.#choice(fork) : undefined;
      for (const path of paths) {
        for (const target of targetsOf(path)) {
          const number =
            values === undefined ? this.#factor(`${event.name}.${path.state}`, path) : (values.get(path) ?? []);
          target.push([...reached, ...number, ...path.formulas]);
        }
      }
    }
    for (const sequence of sequences.values()) this.#writer.define(sequence, meaningOf(sequence));
  }

  /** A number that is no value of a choice, as an independent event. */
  #factor(name: string, { weight = 1, element }: Path): Literal[] {
    if (weight >= 1) return [];
    const event = { name: this.#writer.unused(name), element };
    this.#writer.assume(event, weight);
    return [this.#writer.literal(event)];
  }

  /** The value that stands for each path that collects numbers. */
  #choice({ event, element, paths }: Fork): Map<Path, Literal[]> {
    const numbered = weighted(paths);
    const probabilities = new Map(numbered.map(({ state, weight = 0 }) => [state, Math.min(weight, 1)]));
    let remainder = REMAINDER;
    while (paths.some(({ state }) => state === remainder)) remainder += "_";
    if (totalOf(paths) < 1 - ROUNDING) probabilities.set(remainder, complement(totalOf(paths)));
    if (probabilities.size < 2) return new Map();
    const known = this.#choices.get(event) ?? new Map<string, Literal[]>();
    const key = JSON.stringify([...probabilities]);
    const values =
      known.get(key) ??
      this.#writer.choose({ name: event.name, element, description: labelOf(event.element) }, probabilities);
    this.#choices.set(event, known.set(key, values));
    return new Map(numbered.map((path, i) => [path, [values[i]]]));
  }
}
