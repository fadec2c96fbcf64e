/**
 * When diagnoses are minimal correction sets, which need no contradiction computed.
 *
 * If the statements only ever hold an assumption with one sign, as with the health of a gate, making that literal true
 * can only help consistency. A diagnosis is then a minimal set of such faults under which the evidence has a model.
 */
import { isValue } from "../logic/choices.js";
import { type Cnf, occurring } from "../logic/cnf.js";
import { type Literal, negate } from "../logic/literal.js";
import { problemOver, type Task } from "../solve/problem.js";
import { dropDead, propagateUnits } from "../solve/simplify/propagate.js";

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
