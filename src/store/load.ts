import type Sqlite from "better-sqlite3";
import type { Tables } from "./schema.js";

/** Starting a statement costs as much as inserting a row, so each one takes many. */
const ROWS_PER_INSERT = 50;

/** Inserts a row for each item. `rowOf` lists the same columns in the same order each time. */
export function load<Table extends keyof Tables, Item>(
  db: Sqlite.Database,
  table: Table,
  items: ArrayLike<Item>,
  rowOf: (item: Item, index: number) => Partial<Tables[Table]>,
): void {
  let index = 0;
  for (const size of [ROWS_PER_INSERT, 1]) {
    if (index + size > items.length) continue;
    const columns = Object.keys(rowOf(items[index], index));
    const tuples = new Array(size).fill(`(${columns.map(() => "?")})`);
    // OR FAIL spares SQLite a journal for undoing the statement. A failure discards the whole file anyway.
    const insert = db.prepare(`INSERT OR FAIL INTO ${table} (${columns}) VALUES ${tuples}`);
    while (index + size <= items.length) {
      const values: unknown[] = [];
      for (const end = index + size; index < end; index++) {
        const row = rowOf(items[index], index);
        for (const column in row) values.push(row[column]);
      }
      insert.run(...values);
    }
  }
}
