/** Completeness: the statements are compiled again, within the same bounds but in another order, and must give the same set. */

import { countClauses } from "../diagram/diagram.js";
import { trivialField } from "../elimination/no-contradictions.js";
import type { Model } from "../logic/model.js";
import type { Resources } from "../pool/resources.js";
import { solveField } from "../solve/field.js";
import { allOf, type Implicates } from "../solve/labels/label.js";
import { taskOf } from "../solve/problem.js";
import { counted, grouped } from "../text.js";
import { type Comparison, compare } from "./compare.js";
import { clauseText, Faults, type Outcome } from "./report.js";

const HOW: Record<Comparison["by"], string> = {
  rebuilding: "exactly, as diagrams rebuilt in one order",
  listing: "exactly, clause by clause",
  fingerprint:
    "by count and by a random 127-bit fingerprint, since an exact comparison was too large; different sets pass with a probability below 2^-100",
};

export function checkComplete(model: Model, implicates: Implicates, resources: Resources): Outcome {
  const options = { method: "auto", swapped: true, bdds: new Map() } as const;
  const again = trivialField(model, options, resources) ?? solveField(taskOf(model), options, resources);
  const [stored, fresh] = [allOf(implicates), allOf(again)];
  const { by, isSame, missing, extra } = compare(stored, fresh, resources.maxBytes);
  const faults = new Faults();
  for (const clause of missing) faults.add(`the file lacks ${clauseText(clause, model.symbols)}`);
  for (const clause of extra) faults.add(`only the file has ${clauseText(clause, model.symbols)}`);
  if (!isSame && missing.length + extra.length === 0) faults.add("the two sets differ");
  const moved = again.main.order.filter((variable, level) => variable !== implicates.main.order[level]).length;
  const order =
    moved === 0
      ? "though the symbols came out in the same order"
      : `with ${grouped(moved)} of ${counted(model.symbols.length, "symbol")} at another level`;
  const sets = `${counted(countClauses(fresh.diagram), "implicate")} with the file's ${grouped(countClauses(stored.diagram))}`;
  return faults.outcome(`Compiled the statements again, ${order}, and compared the resulting ${sets} ${HOW[by]}.`);
}
