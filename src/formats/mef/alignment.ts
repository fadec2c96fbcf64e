/** An alignment as a choice of phases, each as probable as its fraction of the time. The phases set house events. */
import { type Formula, or } from "../../logic/formula.js";
import { Fault, mention } from "../fault.js";
import {
  attribute,
  checkAttributes,
  checkTag,
  childrenOf,
  constantIn,
  type Element,
  labelOf,
  nameOf,
} from "./element.js";
import { type Definition, type Namespace, OUTERMOST } from "./namespace.js";
import { ROUNDING } from "./paths.js";
import type { Writer } from "./writer.js";

/** Gives what a house event means, from the value that it has in the phases that do not set it. */
type Phased = (house: Definition, otherwise: boolean) => Formula | boolean;

const ONLY_HOUSE_EVENTS = "alignments are not supported unless their phases only set house events";

const refusal = (alignment: Element, at: Element, why: string): Fault =>
  new Fault(at, `<${alignment.tag}> ${mention(nameOf(alignment))} cannot be read: ${why}`);

export function readAlignment([alignment, second]: readonly Element[], events: Namespace, writer: Writer): Phased {
  if (alignment === undefined) return (_, otherwise) => otherwise;
  if (second !== undefined)
    throw refusal(second, second, "several alignments are not supported, since nothing says how their phases coincide");
  const fractions = new Map<string, number>();
  const settings = childrenOf(alignment, "phase", 1, Infinity).map((phase) => {
    checkTag(phase, "define-phase");
    const text = attribute(phase, "time-fraction");
    if (!(Number(text) > 0 && Number(text) <= 1))
      throw new Fault(phase, `the time-fraction must be above 0 and at most 1, not ${mention(text)}`);
    if (fractions.has(nameOf(phase))) throw new Fault(phase, `the phase ${mention(nameOf(phase))} is already defined`);
    fractions.set(nameOf(phase), Number(text));
    return new Map(
      phase.children.map((instruction) => {
        if (instruction.tag !== "set-house-event" || (instruction.attributes.direction ?? "forward") !== "forward")
          throw refusal(alignment, instruction, ONLY_HOUSE_EVENTS);
        checkAttributes(instruction);
        return [events.find(instruction, OUTERMOST, "house event"), constantIn(instruction)];
      }),
    );
  });
  const total = [...fractions.values()].reduce((sum, fraction) => sum + fraction);
  if (Math.abs(total - 1) > ROUNDING)
    throw refusal(alignment, alignment, `the time fractions sum to ${Number(total.toPrecision(13))}, not to 1`);
  // The choice's name must not be one that an event gets later.
  for (const event of events.all()) writer.literal(event);
  const named = { name: nameOf(alignment), element: alignment, description: labelOf(alignment) };
  const phases =
    fractions.size > 1
      ? writer.choose(named, new Map(Array.from(fractions, ([name, value]) => [name, { expression: value, value }])))
      : [];
  return (house, otherwise) => {
    const values = settings.map((setting) => setting.get(house) ?? otherwise);
    return values.every((value) => value === values[0]) ? values[0] : or(phases.filter((_, i) => values[i]));
  };
}
