/**
 * The smallest or the most probable diagnoses, with no contradiction computed.
 *
 * If the statements only ever hold an assumption with one sign, as with the health of a gate, making that literal true
 * can only help consistency. A diagnosis is then a minimal set of such faults under which the evidence has a model.
 */
import { OutOfTime } from "../errors.js";
import { isValue } from "../logic/choices.js";
import { type Cnf, occurring } from "../logic/cnf.js";
import { type Literal, negate } from "../logic/literal.js";
import { problemOver, type Task } from "../solve/problem.js";
import { dropDead, propagateUnits } from "../solve/simplify/propagate.js";
import { correctionSets } from "./correction-sets.js";

/** The assumption literals that can only help; `undefined` if some assumption matters with both signs. */
export function helpfulLiterals({ cnf, symbols, field }: Task): Literal[] | undefined {
  const pureIn = (clauses: Cnf): Literal[] | undefined => {
    const occurs = occurring(clauses);
    const literals = [...occurs.keys()].filter((literal) => occurs[literal] && symbols[literal >> 1]?.assumption);
    if (literals.some((literal) => occurs[negate(literal)])) return undefined;
    // A choice's values have one sign each only if one of them is forced, and a diagnosis names just that one.
    return literals.filter((literal) => !isValue(negate(literal), symbols));
  };
  // A gate is written both ways, but the evidence often needs only one of them.
  const needed = (): Cnf => {
    const units: Literal[] = [];
    const rest = dropDead(propagateUnits(problemOver(cnf, field), [], units));
    return { ...rest, clauses: [...rest.clauses, ...units.map((unit) => [unit])] };
  };
  return pureIn(cnf) ?? pureIn(needed());
}

export interface Leading {
  readonly sets: readonly (readonly Literal[])[];
  /** Every set up to this cost is there; infinite if there are no others. */
  readonly doneUpTo: number;
  /** Whether it stopped for lack of time. */
  readonly timedOut: boolean;
}

/** Minimal sets of faults, cheapest first, until `isEnough` says so after a cost is done, or `tick` runs out of time. */
export function leadingSets(
  cnf: Cnf,
  faults: readonly Literal[],
  costOf: (fault: Literal) => number,
  isEnough: (count: number, cost: number) => boolean,
  tick: () => void,
): Leading {
  const sets: (readonly Literal[])[] = [];
  let doneUpTo = -1;
  try {
    for (const found of correctionSets(cnf, faults, faults.map(costOf), tick)) {
      if ("set" in found) sets.push(found.set);
      else {
        doneUpTo = found.doneUpTo;
        if (isEnough(sets.length, doneUpTo)) return { sets, doneUpTo, timedOut: false };
      }
    }
    return { sets, doneUpTo: Number.POSITIVE_INFINITY, timedOut: false };
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    return { sets, doneUpTo, timedOut: true };
  }
}
