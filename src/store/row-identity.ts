/**
 * Finds the rows of an old file, attached as `old`, in the new one, `main`.
 *
 * Ids change from one file to the next, so a row is known by what it says: a symbol by its name, a statement by its
 * text, an implicate by its literals, a cut set by its top and events. Table `base` has one row, and `KEYS` names the
 * columns that tell some tables' rows apart. A row of any other table must be the same in full.
 */

import type Sqlite from "better-sqlite3";
import { quoted } from "./definitions.js";

/** Each table that numbers its rows, and a query for the `id` and the identity `key` of its rows in one file. */
const IDENTITIES: Readonly<Record<string, (file: string) => string>> = {
  symbol: (file) => `SELECT id, name AS key FROM ${file}.symbol`,
  statement: (file) => `
    SELECT id, json_array(is_fact, text, row_number() OVER (PARTITION BY is_fact, text ORDER BY id)) AS key
    FROM ${file}.statement`,
  implicate: (file) => `
    SELECT id, (
      SELECT json_group_array(iif(l.value < 0, '-', '+') || s.name ORDER BY s.name)
      FROM (SELECT value FROM json_each(i.head) UNION ALL SELECT value FROM json_each(i.tail)) l
      CROSS JOIN ${file}.symbol s ON s.id = abs(l.value)
    ) AS key FROM ${file}.implicate i`,
  cut_set: (file) => `
    SELECT c.id, json_array(c.top, (
      SELECT json_group_array(e.event ORDER BY e.event) FROM ${file}.cut_set_event e WHERE e.cut_set_id = c.id
    )) AS key FROM ${file}.cut_set c`,
};

const KEYS: Readonly<Record<string, readonly string[]>> = { top_event: ["name"], importance: ["top", "assumption"] };

/** The table whose ids a column of ours holds, if it holds any. */
function numberedBy(table: string, column: string): string | undefined {
  if (column === "literal") return "symbol";
  const target = column === "id" ? table : (/^(.*)_id$/.exec(column)?.[1] ?? "");
  return Object.hasOwn(IDENTITIES, target) ? target : undefined;
}

export class RowIdentity {
  readonly #db: Sqlite.Database;
  readonly #matched = new Set<string>();

  /** The connection must have a scratch database attached as `ids`. */
  constructor(db: Sqlite.Database) {
    this.#db = db;
  }

  /** SQL for what `value`, of a column of ours in the old file, is in the new one. An id whose row is gone is NULL. */
  translate(table: string, column: string, value: string): string {
    const target = numberedBy(table, column);
    if (target === undefined) return value;
    this.#match(target);
    return `(SELECT sign(${value}) * m.new_id FROM ids.${target} m WHERE m.old_id = abs(${value}))`;
  }

  /** SQL for whether `n`, in the new file, is the row `o` of the old one. Both have the `columns` of ours. */
  isSameRow(table: string, columns: readonly string[]): string {
    if (table === "base") return "1";
    return (Object.hasOwn(IDENTITIES, table) ? ["id"] : (KEYS[table] ?? columns))
      .map((column) => `n.${quoted(column)} IS ${this.translate(table, column, `o.${quoted(column)}`)}`)
      .join(" AND ");
  }

  #match(table: string): void {
    if (this.#matched.has(table)) return;
    this.#matched.add(table);
    this.#db.exec(`
      CREATE TABLE ids.${table} (old_id INTEGER PRIMARY KEY, new_id INTEGER);
      CREATE TABLE ids.keys (key TEXT PRIMARY KEY, id INTEGER) WITHOUT ROWID;
      INSERT INTO ids.keys SELECT key, id FROM (${IDENTITIES[table]("main")});
      INSERT INTO ids.${table} SELECT o.id, n.id FROM (${IDENTITIES[table]("old")}) o CROSS JOIN ids.keys n USING (key);
      DROP TABLE ids.keys`);
  }
}
