/** The file as SQLite sees it. */

import type { Audit } from "../store/audit.js";
import { isAsExpected, schemaOf, schemaOfFormat } from "../store/definitions.js";
import { formatOf } from "../store/schema.js";
import { counted } from "../text.js";
import { Faults, type Outcome } from "./report.js";

export function checkIntegrity(audit: Audit): Outcome {
  const faults = new Faults();
  for (const complaint of audit.integrity()) faults.add(complaint);
  return faults.outcome(`SQLite's integrity_check on the whole file, ${counted(audit.pageCount(), "page")}.`);
}

/** The other checks can do without an index or a view, but not without the tables. */
export async function checkSchema({ db }: Audit): Promise<{ readonly outcome: Outcome; readonly hasTables: boolean }> {
  const faults = new Faults();
  const found = new Map(schemaOf(db).map((object) => [object.name, object]));
  const expected = await schemaOfFormat(formatOf(db));
  let hasTables = true;
  for (const object of expected) {
    const actual = found.get(object.name);
    found.delete(object.name);
    if (actual !== undefined && isAsExpected(actual, object)) continue;
    faults.add(`${object.type} ${object.name} ${actual === undefined ? "is missing" : "has another definition"}`);
    hasTables &&= object.type !== "table";
  }
  const count = (type: string): number => expected.filter((object) => object.type === type).length;
  const objects = `${counted(count("table"), "table")}, ${counted(count("index"), "index", "indexes")} and ${counted(count("view"), "view")}`;
  const added = found.size > 0 ? ` Not checked: ${counted(found.size, "object")} that a user added.` : "";
  return { outcome: faults.outcome(`The definitions of ${objects}, against the migrations.${added}`), hasTables };
}
