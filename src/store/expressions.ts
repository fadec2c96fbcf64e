/** A model's parameters, the expressions of its probabilities and its conditions, each as JSON. */
import type Sqlite from "better-sqlite3";
import type { Expression, ModelExpressions } from "../logic/expression/expression.js";
import { damaged } from "./connection.js";
import { load } from "./load.js";
import { formatOf, rowsOf } from "./schema.js";

export function writeExpressions(db: Sqlite.Database, expressions: ModelExpressions | undefined): void {
  if (expressions === undefined) return;
  load(db, "model_parameter", [...expressions.parameters], ([name, expression], index) => ({
    position: index + 1,
    name,
    expression: JSON.stringify(expression),
  }));
  load(db, "model_expression", [...expressions.probabilities], ([variable, expression]) => ({
    symbol_id: variable + 1,
    expression: JSON.stringify(expression),
  }));
  load(db, "model_condition", expressions.conditions, ({ expression, reason }) => ({
    expression: JSON.stringify(expression),
    reason,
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
  const parameters = rowsOf(db, "model_parameter", "position");
  if (parameters.length === 0) return undefined;
  return {
    parameters: new Map(parameters.map((row) => [row.name, parsed(row)])),
    probabilities: new Map(rowsOf(db, "model_expression").map((row) => [row.symbol_id - 1, parsed(row)])),
    conditions: rowsOf(db, "model_condition").map((row) => ({ expression: parsed(row), reason: row.reason })),
  };
}
