/** The one row of table `base`, against the contents that it describes. */

import { EMPTY_CLAUSE } from "../diagram/clause-sets.js";
import type { Solution } from "../solve/problem.js";
import type { Audit } from "../store/audit.js";
import { toCompleteUpTo } from "../store/complete-up-to.js";
import { DEFAULT_MAX_ROWS, extentOf, maxRowsOf } from "../store/rows.js";
import type { Tables, Vocabulary } from "../store/schema.js";
import { counted } from "../text.js";
import { parseList } from "./list.js";
import type { Reading } from "./model.js";
import { brief, Faults, failed } from "./report.js";

const COVERED =
  "Its row count, complete_up_to, max_rows, consistent, method, top, keep and bounds, against the contents.";

export function checkBase(audit: Audit, { symbols }: Vocabulary, { diagram }: Solution): Reading<Tables["base"]> {
  const headers = audit.table("base");
  if (headers.length !== 1)
    return { outcome: failed("The number of its rows.", `it has ${counted(headers.length, "row")}, not 1`) };
  const [value] = headers;
  const faults = new Faults();
  const expect = (column: keyof Tables["base"], holds: boolean, reason: string): void => {
    if (!holds) faults.add(`${column} is ${brief(String(value[column]))}, but ${reason}`);
  };
  const rows = audit.rowCount();
  expect("rows", value.rows === rows, `table implicate has ${counted(rows, "row")}`);
  expect("max_rows", value.max_rows >= 0, "it cannot be negative");
  const { default_rows: isDefault = 0, cut_off: cutOff } = value;
  expect("default_rows", isDefault === 0 || isDefault === 1, "it must be 0 or 1");
  expect("max_rows", isDefault !== 1 || value.max_rows === DEFAULT_MAX_ROWS, "default_rows says that none was given");
  for (const bound of ["max_head", "max_order"] as const)
    expect(bound, (value[bound] ?? 0) >= 0, "it cannot be negative");
  expect("cut_off", (cutOff ?? 0) >= 0 && (cutOff ?? 0) <= 1, "it must be a probability");
  const completeUpTo = toCompleteUpTo(extentOf(diagram, symbols.length, maxRowsOf(value)).completeness);
  expect("complete_up_to", value.complete_up_to === completeUpTo, `max_rows and the diagram give ${completeUpTo}`);
  const consistent = Number(diagram.root !== EMPTY_CLAUSE);
  expect("consistent", value.consistent === consistent, `the diagram gives ${consistent}`);
  expect("method", ["incremental", "direct"].includes(value.method), "it must be incremental or direct");
  const names = new Set<unknown>(symbols.map((symbol) => symbol.name));
  expect("top", parseList(value.top)?.every((name) => names.has(name)) === true, "it must list names of symbols");
  expect("keep", parseList(value.keep)?.every((item) => typeof item === "string") === true, "it must list patterns");
  return { value, outcome: faults.outcome(COVERED) };
}
