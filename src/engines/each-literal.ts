/** Works out the degrees of many literals one after another, and offers those that it has if the time runs out. */
import type { Literal } from "../logic/literal.js";
import { exact, type Work } from "../schedule/scheduler.js";
import type { LiteralDegrees, Result, Run } from "./engine.js";

/** `steps` tells how many steps have been taken in all. */
export function* eachLiteral(
  literals: readonly Literal[],
  degreeOf: LiteralDegrees,
  steps: () => number,
  { offer }: Run<"literals">,
): Work<Result<"literals">> {
  const degrees = new Map<Literal, ReturnType<LiteralDegrees>>();
  const known: LiteralDegrees = (literal) => degrees.get(literal);
  offer(() => known);
  for (const literal of literals) {
    const before = steps();
    degrees.set(literal, degreeOf(literal));
    if (steps() > before) yield steps() - before;
  }
  return exact(known);
}
