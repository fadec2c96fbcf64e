/** Reads fault trees in the Open-PSA Model Exchange Format. */
import { FALSE, or } from "../../logic/formula.js";
import type { Literal } from "../../logic/literal.js";
import type { Builder } from "../builder.js";
import { mention } from "../fault.js";
import type { ReadOptions } from "../format.js";
import type { Report } from "../report.js";
import { topologicalOrder } from "../topological-order.js";
import { assemble, type MefInput } from "./assemble.js";
import { causesOf } from "./common-cause.js";
import { describeCycle } from "./cycle.js";
import { collect, type Group } from "./definitions.js";
import { attempt, checkAttributes, childrenOf, refuse, truthOf, unexpected } from "./element.js";
import { Expressions } from "./expressions.js";
import { readFormula } from "./formulas.js";
import type { Definition, Namespace } from "./namespace.js";
import { Writer } from "./writer.js";

/** A year in hours. */
const MISSION_TIME = 8760;

/** The inputs are one model: a name in one may be defined in another. */
export function readMef(inputs: readonly MefInput[], builder: Builder, options: ReadOptions): void {
  const { report } = builder;
  const { elements, complete } = assemble(inputs, report);
  const { events, parameters, groups } = collect(elements, report);
  // With a file missing, all that it defines would be reported as undefined.
  if (!complete) return;
  const expressions = new Expressions(parameters, options.missionTime ?? MISSION_TIME, report);
  const writer = new Writer(builder);
  const gates = new Map<Definition, Definition[]>();
  for (const event of events.all()) {
    const { kind, name, element, scope } = event;
    attempt(report, () => {
      if (kind === "gate") gates.set(event, readGate(event, events, writer));
      else if (kind === "house event") writer.define(event, stateOf(event));
      else if (element.tag === "define-basic-event") {
        const what = `the probability of ${mention(name)}`;
        const probability = element.children.length === 0 ? null : expressions.probability(element, scope, what);
        if (probability !== undefined) writer.assume(event, probability);
      }
    });
  }
  for (const group of groups) attempt(report, () => readGroup(group, events, expressions, writer));
  markTops(gates, writer, report);
  if (gates.size === 0) report.warnings.push({ file: inputs[0].file, message: "the model defines no gate" });
}

/** Gives the gates that this one refers to. */
function readGate(gate: Definition, events: Namespace, writer: Writer): Definition[] {
  const below: Definition[] = [];
  // The gate is numbered before its operands, as in the text of its statement.
  writer.literal(gate);
  const body = readFormula(childrenOf(gate.element, "formula", 1)[0], (reference, kind) => {
    const event = events.find(reference, gate.scope, kind);
    if (event?.kind === "gate") below.push(event);
    return event === undefined ? FALSE : writer.literal(event);
  });
  writer.define(gate, body);
  return below;
}

/** A house event is false unless it says otherwise. */
function stateOf({ element }: Definition): boolean {
  const [constant] = childrenOf(element, "constant", 0, 1);
  if (constant === undefined) return false;
  if (constant.tag !== "constant") throw unexpected(constant, "<constant>");
  checkAttributes(constant);
  childrenOf(constant, "operand", 0);
  return truthOf(constant);
}

function readGroup(group: Group, events: Namespace, expressions: Expressions, writer: Writer): void {
  const causes = new Map(group.members.map((member): [Definition, Literal[]] => [member, []]));
  for (const { name, members, probability } of causesOf(group, expressions)) {
    const cause = events.define("basic event", group.element, { prefix: "", private: false }, name);
    writer.assume(cause, probability);
    for (const member of members) causes.get(member)?.push(writer.literal(cause));
  }
  for (const [member, literals] of causes) writer.define(member, or(literals));
}

function markTops(gates: ReadonlyMap<Definition, readonly Definition[]>, writer: Writer, report: Report): void {
  topologicalOrder(gates, (cycle) =>
    refuse(report, cycle[0].element, `the gates form a cycle: ${describeCycle(cycle.map(({ name }) => name))}`),
  );
  const used = new Set<Definition>();
  for (const below of gates.values()) for (const gate of below) used.add(gate);
  for (const gate of gates.keys()) if (!used.has(gate)) writer.top(gate);
}
