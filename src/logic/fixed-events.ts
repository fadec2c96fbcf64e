/** House events and the constants of `fixCertain`. A compiled model holds each as a statement of one literal. */

import { option } from "../option-names.js";
import { isNegative, variableOf } from "./literal.js";
import type { Model, Statement } from "./model.js";
import { quoteName } from "./names.js";

/** How to give the other value to the event that the statement fixes; `undefined` if it fixes none. */
export function adviceOnFixed(
  { formula, fact, file }: Pick<Statement, "formula" | "fact" | "file">,
  { symbols, top, missionTime }: Pick<Model, "symbols" | "top" | "missionTime">,
): string | undefined {
  const isOpenPsa = (missionTime !== undefined || top.length > 0) && !/\.(kb|\w*cnf|dimacs)$/i.test(file);
  if (!isOpenPsa || fact || typeof formula !== "number") return undefined;
  const name = quoteName(symbols[variableOf(formula)].name);
  const other = isNegative(formula);
  return `the model fixes ${name} as ${!other}; compile with ${option("set")} ${name}=${other} or, if it is no house event, without ${option("fixCertain")}`;
}
