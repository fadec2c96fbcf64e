/** The frequencies of initiating events, and the totals of sequences that consequences and the user name. */

import { usage } from "../../check.js";
import { ImplicateError } from "../../errors.js";
import { frequencyParameter } from "../../logic/expression/expression.js";
import { matches, partsOf } from "../../logic/patterns.js";
import type { InitiatingEvent, Risk, Sequence, Total } from "../../logic/risk.js";
import { option } from "../../option-names.js";
import { splitAtCommas } from "../../options.js";
import { Fault, mention } from "../fault.js";
import type { ReadOptions } from "../format.js";
import { membersOf, partOf } from "./definitions.js";
import { type Element, nameOf, unexpected } from "./element.js";
import type { Definition } from "./namespace.js";
import { labelled, outlinesOf, overlappingIn, pathsIn } from "./outline.js";
import type { Outcome, Walked } from "./sequences.js";
import type { Plant } from "./walk.js";

export function riskOf(walks: readonly Walked[], plant: Plant, options: ReadOptions): Risk {
  const sequences: Sequence[] = [];
  const overlapping: string[] = [];
  for (const { start, walk, outcomes } of walks) {
    const [pathsTo, overlaps] = [pathsIn(walk), overlappingIn(walk)];
    for (const { name, sequences: ends, refusal, parts } of outcomes) {
      if (refusal !== undefined) continue;
      const unionOf = parts?.map((part) => part.name);
      sequences.push({ name, initiatingEvent: start.name, ...pathsTo(ends), ...(unionOf && { unionOf }) });
      if (parts === undefined && overlaps.has(ends[0])) overlapping.push(name);
    }
  }
  const totals = consequencesOf(walks, plant);
  for (const [name, patterns] of Object.entries(options.total ?? {})) {
    const total = askedTotal(name.normalize(), splitAtCommas([patterns].flat()), walks);
    if (plant.writer.has(total.name) || totals.some((other) => other.name === total.name))
      throw usage(`${option("total")}: the model already uses the name ${mention(name)}`);
    totals.push(total);
  }
  const graphs = walks.map(({ walk }) => walk);
  return {
    initiatingEvents: initiatingEventsOf(walks, plant, options.frequency),
    eventTrees: outlinesOf(plant.eventTrees.trees.values(), graphs),
    sequences,
    overlapping,
    totals,
  };
}

function initiatingEventsOf(
  walks: readonly Walked[],
  plant: Plant,
  frequency: ReadOptions["frequency"] = {},
): InitiatingEvent[] {
  const given = new Map(Object.entries(frequency).map(([name, value]) => [name.normalize(), Number(value)]));
  for (const name of given.keys()) {
    if (walks.some(({ start }) => start.name === name)) continue;
    const known = walks.slice(0, 5).map(({ start }) => mention(start.name));
    const message = `${mention(name)} starts no event tree; ${known.join(", ")}${walks.length > 5 ? " and others" : ""} would`;
    throw new ImplicateError("unknown-name", `${option("frequency")}: ${message}`);
  }
  return walks.map(({ start, walk }) => {
    const { name, element, tree } = start;
    if (given.has(name) && (walk.first.weight !== undefined || walk.isEvent)) {
      const message = `the sequences' probabilities already hold what ${mention(name)} collects before the first fork, and ${option("frequency")} multiplies that`;
      plant.report.warn(element, "frequencies", message);
    }
    if (!given.has(name) && walk.frequency !== undefined && typeof walk.frequency.expression !== "number")
      plant.expressions.define(frequencyParameter(name), walk.frequency);
    return { ...labelled(start), eventTree: tree.name, frequency: given.get(name) ?? walk.frequency?.value ?? null };
  });
}

/** A name that stands for several sequences gives way to them, so that none counts twice. */
const separately = (outcomes: readonly Outcome[]): Outcome[] => [
  ...new Set(outcomes.flatMap((outcome) => outcome.parts ?? outcome)),
];

/** A pattern may match a sequence's name as a top, or the name that its tree gives it. */
function askedTotal(name: string, patterns: readonly string[], walks: readonly Walked[]): Total {
  const all = walks.flatMap(({ outcomes }) => outcomes);
  if (patterns.length === 0) throw usage(`${option("total")}: ${mention(name)} names no sequence`);
  const members = separately(
    patterns.flatMap((pattern) => {
      const parts = partsOf(pattern);
      const fits = (text: string): boolean => (parts.length > 1 ? matches(parts, text) : parts[0] === text);
      const found = all.filter((outcome) => fits(outcome.name) || fits(outcome.sequences[0].name));
      if (found.length > 0) return found;
      throw new ImplicateError("unknown-name", `${option("total")}: ${mention(pattern)} matches no sequence`);
    }),
  );
  const lost = members.find(({ refusal }) => refusal);
  if (lost === undefined) return { name, sequences: members.map((member) => member.name) };
  throw usage(
    `${option("total")}: ${mention(name)} needs ${mention(lost.name)}, which is left out: ${lost.refusal?.message}`,
  );
}

/** A consequence or a group that lacks a part would be too small, so it is left out with a warning. */
function consequencesOf(walks: readonly Walked[], plant: Plant): Total[] {
  const { consequences, initiators, eventTrees, writer, report } = plant;

  function outcomesOf({ element }: Definition): Outcome[] {
    const [initiator, sequence] = [partOf(element, "initiating-event"), partOf(element, "sequence")];
    const extra = element.children.find((child) => child !== initiator && child !== sequence);
    if (extra !== undefined) throw unexpected(extra, "<initiating-event> or <sequence>");
    const defined = initiators.get(nameOf(initiator));
    const starters = defined && eventTrees.starters.get(defined);
    const name = nameOf(sequence);
    const own = walks.filter(({ start }) => starters?.has(start.element));
    if (own.some(({ walk }) => [...walk.links].some((link) => link.name === name)))
      throw new Fault(sequence, `the sequence ${mention(name)} goes on in another tree`);
    const found = own
      .flatMap(({ outcomes }) => outcomes)
      .filter((each) => each.sequences[0].name === name || each.name === name);
    if (found.length === 0)
      throw new Fault(sequence, `no path leads from ${mention(nameOf(initiator))} to a sequence ${mention(name)}`);
    const lost = separately(found).find(({ refusal }) => refusal);
    if (lost !== undefined) throw new Fault(sequence, `the sequence ${mention(lost.name)} has no exact reading`);
    return found;
  }

  function find(reference: Element): Definition {
    const member = consequences.get(`${reference.tag} ${nameOf(reference)}`);
    if (member !== undefined) return member;
    throw new Fault(reference, `<${reference.tag}> ${mention(nameOf(reference))} is not defined`);
  }

  const totals = new Map<string, Total>();
  for (const consequence of consequences.all()) {
    const { element } = consequence;
    const own = nameOf(element);
    const warn = (message: string): void => report.warn(element, "consequences", message);
    try {
      const outcomes = separately(membersOf(consequence, "consequence", find).flatMap(outcomesOf));
      let name = own;
      for (let suffix = 2; writer.has(name) || totals.has(name); suffix++) name = `${own}_${suffix}`;
      if (name !== own) warn(`the name ${mention(own)} is taken, so this total is ${mention(name)}`);
      totals.set(name, { ...labelled({ name, element }), sequences: outcomes.map((outcome) => outcome.name) });
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      warn(`<${element.tag}> ${mention(own)} is left out: ${error.message}`);
    }
  }
  return [...totals.values()];
}
