/**
 * Recursive model rotation (Belov and Marques-Silva), on whole formulas.
 *
 * In an unsatisfiable set, an assignment that breaks just one formula shows that this formula is needed. Flipping one
 * of its variables often breaks just one other, which is then needed too, and so on: one model can show that a whole
 * chain of rules is needed. It works on formulas, since on clauses a flip would also break helpers' definitions.
 */
import type { Valuation } from "./valuation.js";

/** Stop flipping a variable after this many flips that found nothing. One that is in every formula would cost n². */
const MAX_FAILURES = 16;

interface Visit {
  readonly variables: readonly number[];
  /** How many of them have been tried. While a later visit is open, the last one tried stays flipped. */
  tried: number;
}

/** The formulas that are each the only false one in some assignment near this one, which must break exactly one. */
export function rotate(valuation: Valuation, variableCount: number): Set<number> {
  const first = valuation.onlyFalse();
  const reached = new Set([first]);
  const failures = new Uint8Array(variableCount);
  const path: Visit[] = [{ variables: valuation.variables[first], tried: 0 }];
  while (path.length > 0) {
    const visit = path[path.length - 1];
    if (visit.tried === visit.variables.length) {
      path.pop();
      const previous = path.at(-1);
      if (previous !== undefined) valuation.flip(previous.variables[previous.tried - 1]);
      continue;
    }
    const variable = visit.variables[visit.tried++];
    if (failures[variable] === MAX_FAILURES) continue;
    valuation.flip(variable);
    const broken = valuation.onlyFalse();
    if (broken >= 0 && !reached.has(broken)) {
      reached.add(broken);
      path.push({ variables: valuation.variables[broken], tried: 0 });
    } else {
      valuation.flip(variable);
      failures[variable]++;
    }
  }
  return reached;
}
