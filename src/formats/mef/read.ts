/** Reads fault trees and event trees in the Open-PSA Model Exchange Format. */
import { usage } from "../../check.js";
import { ImplicateError } from "../../errors.js";
import { FALSE, type Formula, or } from "../../logic/formula.js";
import type { Literal } from "../../logic/literal.js";
import { option } from "../../option-names.js";
import type { Builder } from "../builder.js";
import { type Fault, mention } from "../fault.js";
import type { ReadOptions } from "../format.js";
import type { Input } from "../source.js";
import { readAlignment } from "./alignment.js";
import { assemble } from "./assemble.js";
import { causesOf } from "./common-cause.js";
import { collect, type Group } from "./definitions.js";
import { childrenOf, constantIn, type Element } from "./element.js";
import { readEventTrees } from "./event-trees.js";
import { Expressions } from "./expressions.js";
import { readFormula } from "./formulas.js";
import { Gates, type Settings } from "./gates.js";
import { type Definition, type Namespace, OUTERMOST } from "./namespace.js";
import { constraintsOf, reportOmissions, substitutionsOf } from "./omissions.js";
import { checkCycles, checkTests } from "./references.js";
import { riskOf } from "./risk.js";
import { writeSequences } from "./sequences.js";
import { Writer } from "./writer.js";

/** A year in hours. */
const MISSION_TIME = 8760;

/** The inputs are one model: a name in one may be defined in another. */
export function readMef(inputs: readonly Input[], builder: Builder, options: ReadOptions): void {
  const { report } = builder;
  const { elements, complete } = assemble(inputs, report);
  const definitions = collect(elements, report);
  const { events, parameters, groups, substitutions } = definitions;
  // With a file missing, all that it defines would be reported as undefined.
  if (!complete) return;
  builder.missionTime = options.missionTime ?? MISSION_TIME;
  const expressions = new Expressions(parameters, builder.missionTime, report);
  builder.expressions = expressions;
  const writer = new Writer(builder);
  const gates = new Gates(writer, substitutions.length > 0);
  const houses = new Map(settingsOf(options, events));
  const phased = report.attempt(() => readAlignment(definitions.alignments, events, writer));
  const formula = (element: Element, scope = OUTERMOST): Formula =>
    readFormula(element, (reference, kind) => {
      const supplied = kind === "event" || kind === "basic event" ? events.supply(reference, scope) : undefined;
      if (supplied !== undefined) writer.assume(supplied, null);
      const event = events.find(reference, scope, kind);
      return event === undefined ? FALSE : writer.literal(event);
    });
  for (const event of events.all()) {
    const { kind, name, element, scope } = event;
    report.attempt(() => {
      if (kind === "gate") {
        // The gate is numbered before its operands, as in the text of its statement.
        writer.literal(event);
        gates.define(event, formula(childrenOf(element, "formula", 1)[0], scope));
      } else if (kind === "house event") {
        const written = childrenOf(element, "constant", 0, 1).length > 0 && constantIn(element);
        const value = houses.get(event) ?? phased?.(event, written) ?? written;
        if (typeof value === "boolean") houses.set(event, value);
        writer.define(event, value);
      } else if (element.tag === "define-basic-event") {
        const what = `the probability of ${mention(name)}`;
        const probability = element.children.length === 0 ? null : expressions.probability(element, scope, what);
        if (probability !== undefined) writer.assume(event, probability);
      }
    });
  }
  for (const group of groups) report.attempt(() => readGroup(group, events, expressions, writer));
  gates.checkCycles(report);
  const logical = report.attempt(() => constraintsOf(substitutions, events, formula));
  if (logical === undefined) return;
  const others = substitutions.filter((element) => !logical.has(element));
  const constraints = [...logical.values()];
  const substitution = report.attempt(() => substitutionsOf(others, events, gates));
  if (substitution === undefined) return;

  const eventTrees = readEventTrees(definitions, report);
  gates.constrain(eventTrees.trees.size > 0 ? [] : constraints);
  const omitted = new Map<string, Fault>();
  const plant = {
    ...definitions,
    report,
    writer,
    eventTrees,
    expressions,
    gates,
    houses,
    formula,
    substitution,
    constraints,
  };
  const hasCycles = checkCycles(plant);
  if (hasCycles) return;
  if (eventTrees.trees.size > 0) {
    builder.bounds = { maxHead: 1 };
    checkTests(plant);
    const walks = writeSequences(plant);
    for (const { name, refusal } of walks.flatMap(({ outcomes }) => outcomes)) if (refusal) omitted.set(name, refusal);
    builder.risk = riskOf(walks, plant, options);
  } else {
    if (gates.size === 0) report.warnings.push({ file: inputs[0].file, message: "the model defines no gate" });
    for (const gate of gates.tops()) {
      const refusal = substitution(writer.literal(gate));
      if (refusal === undefined) writer.top(gate);
      else omitted.set(gate.name, refusal);
    }
  }
  reportOmissions(omitted, builder.top.length, report);
}

/** The house events that the user sets. */
function settingsOf({ set = {} }: ReadOptions, events: Namespace): Settings {
  const settings = new Map<Definition, boolean>();
  for (const [name, value] of Object.entries(set)) {
    const event = events.get(name.normalize());
    const unknown = `${option("set")}: the model has no house event ${mention(name)}`;
    if (event === undefined) throw new ImplicateError("unknown-name", unknown + events.hint(name));
    if (event.kind !== "house event")
      throw usage(`${option("set")}: ${mention(name)} is a ${event.kind}, not a house event`);
    if (settings.get(event) === !value)
      throw usage(`${option("set")} makes ${mention(event.name)} both true and false`);
    settings.set(event, value);
  }
  return settings;
}

function readGroup(group: Group, events: Namespace, expressions: Expressions, writer: Writer): void {
  const causes = new Map(group.members.map((member): [Definition, Literal[]] => [member, []]));
  for (const { name, members, probability } of causesOf(group, expressions)) {
    // The group's label speaks of the common cause, not of one member's own failure.
    const element = members.length === 1 ? { ...group.element, label: undefined } : group.element;
    const cause = events.define("basic event", element, OUTERMOST, name);
    writer.assume(cause, probability);
    for (const member of members) causes.get(member)?.push(writer.literal(cause));
  }
  for (const [member, literals] of causes) writer.define(member, or(literals));
}
