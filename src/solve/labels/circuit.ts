/**
 * Clauses as a circuit of conjunctions, in which every hidden gate is a function of its inputs.
 *
 * A gate's clauses say (g ∨ F) ∧ (¬g ∨ T): it may be false where F holds, and true where T holds. Σ then needs F ∨ T,
 * and g can be replaced by T ∧ (¬F ∨ g), in which the variable only makes the choice where both are open, as behind a
 * failed guard. All of this is read off the clauses, since BDDs that have been rounded no longer show it.
 */
import { firstAndLast, NO_OUTPUT } from "../../logic/cnf.js";
import { ascending, type Clause, type Literal, negate, positive } from "../../logic/literal.js";
import { TUNABLES } from "../../tunables.js";
import { isHidden, type Problem } from "../problem.js";

/** Signals are numbered like literals: first the variables, then the conjunctions. */
export interface Circuit {
  /** Each conjunction lists its operands, which have lower numbers than itself. */
  readonly conjunctions: readonly (readonly Literal[])[];
  /** Σ is their conjunction, with the hidden variables quantified. */
  readonly constraints: readonly Literal[];
}

/** Whether F ∨ T always holds, as far as it is cheap to tell. */
function isTotal(ifFalse: readonly Clause[], ifTrue: readonly Clause[]): boolean {
  if (Math.min(ifFalse.length, ifTrue.length) > TUNABLES.simplify.maxGateClauses) return false;
  return ifFalse.every((clause) => {
    const opposed = new Set(clause.map(negate));
    return ifTrue.every((other) => other.some((literal) => opposed.has(literal)));
  });
}

/** The clauses of each gate must lie together, and should come after those of its inputs. */
export function circuitOf(problem: Problem): Circuit {
  const { variableCount, clauses, outputs, field } = problem;
  const conjunctions: Literal[][] = [];
  const constraints: Literal[] = [];
  const known = new Map<string, Literal>();
  const all = (signals: readonly Literal[]): Literal => {
    const operands = [...new Set(signals)].sort(ascending);
    if (operands.length === 1) return operands[0];
    const key = operands.join();
    const signal = known.get(key) ?? positive(variableCount + conjunctions.push(operands) - 1);
    known.set(key, signal);
    return signal;
  };
  const any = (signals: readonly Literal[]): Literal => negate(all(signals.map(negate)));
  const standIn = Int32Array.from({ length: variableCount }, (_, variable) => positive(variable));
  const disjunction = (clause: Clause): Literal => any(clause.map((literal) => standIn[literal >> 1] ^ (literal & 1)));

  const { first, last } = firstAndLast(problem);

  for (let from = 0, to = 1; from < clauses.length; from = to++) {
    const output = outputs[from];
    if (output === NO_OUTPUT) {
      constraints.push(disjunction(clauses[from]));
      continue;
    }
    while (outputs[to] === output) to++;
    const gate = positive(output);
    const gateClauses = clauses.slice(from, to);
    if (!isHidden(field, output) || first[output] < from) {
      constraints.push(all(gateClauses.map(disjunction)));
      continue;
    }
    const [ifFalse, ifTrue] = [gate, negate(gate)].map((literal) =>
      gateClauses
        .filter((clause) => clause.includes(literal))
        .map((clause) => clause.filter((other) => other !== literal)),
    );
    for (const clause of gateClauses)
      if (!clause.some((literal) => literal >> 1 === output)) constraints.push(disjunction(clause));
    const [mayBeFalse, mayBeTrue] = [ifFalse, ifTrue].map((side) => all(side.map(disjunction)));
    if (!isTotal(ifFalse, ifTrue)) constraints.push(any([mayBeFalse, mayBeTrue]));
    // If later clauses hold the gate with one sign only, it takes the value that satisfies them whenever it may.
    if (last[gate] < to) standIn[output] = negate(mayBeFalse);
    else if (last[negate(gate)] < to || mayBeTrue === negate(mayBeFalse)) standIn[output] = mayBeTrue;
    else standIn[output] = all([mayBeTrue, any([negate(mayBeFalse), gate])]);
  }
  return { conjunctions, constraints };
}
