/** Completeness: the statements are compiled again, in another variable order, and must give the same set. */

import { countClauses } from "../diagram/diagram.js";
import type { Model } from "../logic/model.js";
import type { Resources } from "../pool/resources.js";
import type { Solution } from "../solve/problem.js";
import { taskOf } from "../solve/problem.js";
import { solve } from "../solve/solve.js";
import { counted, grouped } from "../text.js";
import { type Comparison, compare } from "./compare.js";
import { clauseText, Faults, type Outcome } from "./report.js";

const HOW: Record<Comparison["by"], string> = {
  rebuilding: "exactly, as diagrams rebuilt in one order",
  listing: "exactly, clause by clause",
  fingerprint:
    "by count and by a random 127-bit fingerprint, since an exact comparison was too large; different sets pass with a probability below 2^-100",
};

export function checkComplete(model: Model, stored: Solution, resources: Resources): Outcome {
  const fresh = solve(taskOf(model), { method: "auto", swapped: true }, resources);
  const { by, isSame, missing, extra } = compare(stored, fresh, resources.maxBytes);
  const faults = new Faults();
  for (const clause of missing) faults.add(`the file lacks ${clauseText(clause, model.symbols)}`);
  for (const clause of extra) faults.add(`only the file has ${clauseText(clause, model.symbols)}`);
  if (!isSame && missing.length + extra.length === 0) faults.add("the two sets differ");
  const moved = fresh.order.filter((variable, level) => variable !== stored.order[level]).length;
  const order =
    moved === 0
      ? "though the symbols came out in the same order"
      : `with ${grouped(moved)} of ${counted(stored.order.length, "symbol")} at another level`;
  const sets = `${counted(countClauses(fresh.diagram), "implicate")} with the file's ${grouped(countClauses(stored.diagram))}`;
  return faults.outcome(`Compiled the statements again, ${order}, and compared the resulting ${sets} ${HOW[by]}.`);
}
