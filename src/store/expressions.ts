/** A model's parameters, the expressions of its probabilities and its conditions, each as JSON. */
import type Sqlite from "better-sqlite3";
import type { Expression, ModelExpressions } from "../logic/expression/expression.js";
import { damaged } from "./connection.js";
import { load } from "./load.js";
import { build, formatOf, prepare } from "./schema.js";

export function writeExpressions(db: Sqlite.Database, expressions: ModelExpressions | undefined): void {
  if (expressions === undefined) return;
  const [parameters, probabilities] = [[...expressions.parameters], [...expressions.probabilities]];
  const { conditions } = expressions;
  load(db, "model_parameter", parameters.length, (i) => ({
    position: i + 1,
    name: parameters[i][0],
    expression: JSON.stringify(parameters[i][1]),
  }));
  load(db, "model_expression", probabilities.length, (i) => ({
    symbol_id: probabilities[i][0] + 1,
    expression: JSON.stringify(probabilities[i][1]),
  }));
  load(db, "model_condition", conditions.length, (i) => ({
    expression: JSON.stringify(conditions[i].expression),
    reason: conditions[i].reason,
  }));
}

/** `undefined` if the model was no Open-PSA model, or was compiled into an earlier format. */
export function readExpressions(db: Sqlite.Database, path: string): ModelExpressions | undefined {
  if (formatOf(db) < 3) return undefined;
  const parsed = ({ expression }: { expression: string }): Expression => {
    try {
      return JSON.parse(expression);
    } catch {
      throw damaged(path, "an expression cannot be read");
    }
  };
  const parameters = prepare(db, build.selectFrom("model_parameter").selectAll().orderBy("position")).all();
  if (parameters.length === 0) return undefined;
  const probabilities = prepare(db, build.selectFrom("model_expression").selectAll()).all();
  const conditions = prepare(db, build.selectFrom("model_condition").selectAll()).all();
  return {
    parameters: new Map(parameters.map((row) => [row.name, parsed(row)])),
    probabilities: new Map(probabilities.map((row) => [row.symbol_id - 1, parsed(row)])),
    conditions: conditions.map((row) => ({ expression: parsed(row), reason: row.reason })),
  };
}
