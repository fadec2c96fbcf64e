/**
 * The interpretative engine, Theorem 9: MQS(Σ, f) = ∼Carc(Σ ∪ {¬f}, P_A), by resolution on the stored statements.
 * It reads neither rows nor diagram, so it needs no literal to be in the production field.
 */
import { cnfOf, cnfOfModel } from "../logic/cnf.js";
import { not } from "../logic/formula.js";
import type { OpenBase } from "../query/open-base.js";
import { Interpreter } from "../resolution/interpreter.js";
import type { Engine } from "./engine.js";
import { type Factors, fromQuasiSupports, UnderEvidence } from "./from-quasi-supports.js";

function byResolution({ source, space, budget }: OpenBase): Factors {
  const { symbols } = source.model;
  const cnf = cnfOfModel(source.model);
  const field = new Uint8Array(2 * symbols.length).map((_, literal) => Number(symbols[literal >> 1].assumption));
  const interpreter = new Interpreter(cnf.clauses, field, budget.tick);
  return (formula) => {
    const clauses = interpreter.characteristic(cnfOf(cnf.variableCount, [not(formula)]).clauses);
    return [space.sets.of(clauses.map((clause) => clause.map((literal) => space.toLevels(literal))))];
  };
}

export const RESOLUTION: Engine = fromQuasiSupports((context) => {
  const { base } = context;
  context.took("resolution");
  // The open base keeps the interpreter, so that its contradictions are computed once.
  return new UnderEvidence(context, base.space, base.keep(byResolution), false);
});
