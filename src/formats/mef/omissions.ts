/** The top gates and sequences that have no exact reading. They are left out, so that the others can be compiled. */

import { type Formula, implies } from "../../logic/formula.js";
import { cached } from "../../once.js";
import { Fault, mention } from "../fault.js";
import type { Report } from "../report.js";
import { descendants, type Element, nameOf } from "./element.js";
import type { Gates } from "./gates.js";
import { type Namespace, OUTERMOST } from "./namespace.js";

const SHOWN = 5;

/**
 * The substitutions that remove nothing from a cut set, as what they require of every top: that the hypothesis implies
 * the target. The standard gives the others no logical meaning.
 */
export function constraintsOf(
  substitutions: readonly Element[],
  events: Namespace,
  formula: (element: Element) => Formula,
): Map<Element, Formula> {
  const isLogical = ({ children }: Element): boolean =>
    children.map(({ tag }) => tag).join() === "hypothesis,target" &&
    children.every((part) => part.children.length === 1) &&
    descendants(children).every(
      (each) => each.attributes.name === undefined || events.get(nameOf(each))?.kind === "basic event",
    );
  return new Map(
    substitutions.filter(isLogical).map((element) => {
      const [hypothesis, target] = element.children.map(({ children }) => formula(children[0]));
      return [element, implies(hypothesis, target)];
    }),
  );
}

/** Gives the refusal of the first substitution that could change a formula's cut sets. */
export function substitutionsOf(
  substitutions: readonly Element[],
  events: Namespace,
  gates: Gates,
): (formula: Formula) => Fault | undefined {
  const all = substitutions.map((element) => ({
    refusal: new Fault(
      element,
      `<${element.tag}> ${mention(nameOf(element))} cannot be read: substitutions are not supported if they have a source, or name anything but basic events`,
    ),
    named: descendants(element.children)
      .filter(({ attributes }) => attributes.name !== undefined)
      .flatMap((reference) => events.find(reference, OUTERMOST, "event") ?? []),
  }));
  // One that names a gate, or nothing, may apply to any cut set.
  return (formula) =>
    all.find(
      ({ named }) =>
        named.length === 0 || named.some((event) => event.kind === "gate" || gates.dependsOn(formula, event)),
    )?.refusal;
}

/** Warns of what each refusal leaves out. If nothing remains, the refusals are errors. */
export function reportOmissions(omitted: ReadonlyMap<string, Fault>, remaining: number, report: Report): void {
  const causes = new Map<string, { refusal: Fault; names: string[] }>();
  for (const [name, refusal] of omitted) {
    const key = JSON.stringify([refusal.input.file, refusal.offset, refusal.message]);
    cached(causes, key, () => ({ refusal, names: [] })).names.push(name);
  }
  for (const { refusal, names } of causes.values()) {
    const more = names.length > SHOWN ? ` and ${names.length - SHOWN} more` : "";
    const list = names.slice(0, SHOWN).map(mention).join(", ") + more;
    const message = `${refusal.message}; so ${list} ${names.length === 1 ? "is" : "are"} left out`;
    if (remaining === 0) report.fault(refusal);
    else report.warn(refusal, "what is left out", message);
  }
}
