/** The stored answers about the tops, against what the file answers now. */

import { answerTops } from "../compile/top-answers.js";
import { forAtMost, type Resources } from "../pool/resources.js";
import { SEARCH_SECONDS } from "../query/budget.js";
import type { Audit } from "../store/audit.js";
import { CompiledFile } from "../store/reader.js";
import { type LeftOut, readTopRows, type TopRows } from "../store/top-tables.js";
import { counted } from "../text.js";
import { parseList } from "./list.js";
import { brief, Faults, failed, type Outcome } from "./report.js";

const TOLERANCE = 1e-9;

type Values = Readonly<Record<string, unknown>>;

interface Entry extends Omit<LeftOut, "reason"> {
  readonly values: Values;
}

/** Each row under a name that does not depend on ids. */
function entriesOf(rows: TopRows, faults: Faults): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  const add = (name: string, top: string, part: LeftOut["part"], values: Values): void => {
    if (entries.has(`${name} of ${top}`)) faults.add(`${brief(name)} of ${brief(top)} is stored twice`);
    entries.set(`${name} of ${top}`, { top, part, values });
  };
  for (const { name, probability, lower, upper, frequency, cut_sets, cut_sets_stored } of rows.top_event) {
    add("the probability", name, "probability", { probability, lower, upper, frequency });
    add("the count", name, "cut sets", { cut_sets, cut_sets_stored });
  }
  const events = new Map(rows.cut_set.map(({ id }): [number, string[]] => [id, []]));
  for (const { cut_set_id: id, event } of rows.cut_set_event)
    if (!events.get(id)?.push(event)) faults.add(`cut_set_event names the cut set ${id}, which is missing`);
  for (const { id, top, size, probability } of rows.cut_set)
    add(`the cut set ${JSON.stringify(events.get(id)?.sort())}`, top, "cut sets", { size, probability });
  for (const { top, assumption, probability, birnbaum, criticality, diagnostic, raw, rrw } of rows.importance) {
    const values = { probability, birnbaum, criticality, diagnostic, raw, rrw };
    add(`the importance ${JSON.stringify(assumption)}`, top, "importance", values);
  }
  return entries;
}

const agree = (a: unknown, b: unknown): boolean =>
  typeof a === "number" && typeof b === "number" ? Math.abs(a - b) <= TOLERANCE * Math.abs(b) : a === b;

/** `undefined` if the file neither has nor should have such rows. */
export function checkTops({ db, path }: Audit, resources: Resources): Outcome | undefined {
  const rows = readTopRows(db);
  if (rows === undefined) return undefined;
  const file = new CompiledFile(path);
  try {
    const faults = new Faults();
    const stored = entriesOf(rows, faults);
    if (file.header.top === "[]" || file.maxRows === 0) {
      if (Object.values(rows).every((table) => table.length === 0)) return undefined;
      return failed("The tables of the tops.", "they have rows, though the file has no tops or max_rows is 0");
    }
    const declared = parseList(file.header.left_out ?? "[]") as readonly LeftOut[] | undefined;
    if (!declared?.every((entry) => typeof entry?.top === "string"))
      return failed("The tables of the tops.", "base.left_out is not a list of what was left out");
    const answers = answerTops(file, forAtMost(resources, 1000 * SEARCH_SECONDS), declared);
    const expected = entriesOf(answers.rows, faults);
    const keyOf = ({ top, part }: Omit<LeftOut, "reason">): string => `${part} ${top}`;
    const [absent, unknown] = [declared, [...declared, ...answers.leftOut]].map((list) => new Set(list.map(keyOf)));
    for (const [name, entry] of stored) {
      const isChecked = absent.has(keyOf(entry)) || !unknown.has(keyOf(entry));
      if (isChecked && !expected.has(name)) faults.add(`${brief(name)} is stored, but is no answer`);
    }
    for (const [name, entry] of expected) {
      const values = stored.get(name)?.values;
      if (values === undefined) faults.add(`${brief(name)} is missing`);
      else if (!unknown.has(keyOf(entry)))
        for (const [column, value] of Object.entries(entry.values))
          if (!agree(values[column], value)) faults.add(`${brief(name)}: ${column} is ${values[column]}, not ${value}`);
    }
    const unreached = unknown.size - absent.size;
    const rest = unreached > 0 ? ` Not checked: ${counted(unreached, "answer")} out of reach.` : "";
    const covered = `${counted(rows.top_event.length, "top")} and ${counted(rows.cut_set.length, "cut set")}`;
    return faults.outcome(`${covered}, with importance, against the file's answers.${rest}`, unreached === 0);
  } finally {
    file.close();
  }
}
