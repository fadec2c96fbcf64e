/**
 * Copies what a user has added to an old file into the new one that is to replace it, or refuses by name.
 *
 * The new file is complete by then, so migrations never meet the user's objects, and triggers, which come last, never
 * fire. A value in an added column follows its row, and so does a foreign key to one of our tables.
 */

import type Sqlite from "better-sqlite3";
import { ImplicateError } from "../errors.js";
import { option } from "../option-names.js";
import { counted } from "../text.js";
import { type Addition, describeAddition } from "./additions.js";
import { connect, isSqliteError } from "./connection.js";
import { folded, isAsExpected, namesake, quoted, type SchemaObject, schemaOf } from "./definitions.js";
import { realPath } from "./files.js";
import { RowIdentity } from "./row-identity.js";

export interface Carrying {
  /** The old file, whose write lock the caller holds. */
  readonly database: string;
  readonly temporary: string;
  readonly additions: readonly Addition[];
}

interface Column {
  readonly name: string;
  readonly dflt_value: string | null;
  readonly pk: number;
  /** Not 0 for a generated column. */
  readonly hidden: number;
}

/** Says why an addition cannot be kept. */
class Obstacle extends Error {}

const ORDER = ["column", "table", "index", "view", "trigger"];

export function carryOver({ database, temporary, additions }: Carrying): void {
  if (additions.length === 0) return;
  const db = connect(temporary, { fileMustExist: true });
  try {
    // The tables that hold a virtual table's data are otherwise closed to SQL.
    db.unsafeMode();
    db.exec("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF");
    // This lets SQLite read what is left of a file that was cut short, and lets us declare virtual tables.
    db.pragma("writable_schema = ON");
    db.prepare("ATTACH ? AS old").run(realPath(database));
    db.exec("ATTACH '' AS ids; BEGIN");
    const copier = new Copier(db, additions);
    for (const addition of ORDER.flatMap((type) => additions.filter((addition) => addition.type === type))) {
      try {
        copier.copy(addition);
      } catch (error) {
        if (!(error instanceof Obstacle || isSqliteError(error, /^SQLITE_(ERROR|CONSTRAINT|MISMATCH|CORRUPT)/)))
          throw error;
        throw new ImplicateError(
          "exists",
          `${database} is unchanged, since your ${describeAddition(addition)} cannot be kept: ${error.message}; ` +
            `change it with SQL, or compile with ${option("force")} to drop all that you added`,
        );
      }
    }
    db.exec("COMMIT");
  } finally {
    db.close();
  }
}

class Copier {
  readonly #db: Sqlite.Database;
  readonly #additions: readonly Addition[];
  /** The new file's own objects. */
  readonly #builtIn: readonly SchemaObject[];
  readonly #identity: RowIdentity;

  constructor(db: Sqlite.Database, additions: readonly Addition[]) {
    this.#db = db;
    this.#additions = additions;
    this.#builtIn = schemaOf(db);
    this.#identity = new RowIdentity(db);
  }

  copy(addition: Addition): void {
    if (addition.table !== undefined) {
      this.#copyColumn(addition.table, addition);
      return;
    }
    const { type, name, sql, replaces } = addition;
    const builtIn = namesake(this.#builtIn, addition);
    if (builtIn !== undefined) {
      if (replaces === undefined) throw new Obstacle(`the new format has its own ${builtIn.type} of that name`);
      if (builtIn.type === "table") throw new Obstacle("only added columns are kept on implicate's own tables");
      if (!isAsExpected(builtIn, replaces)) throw new Obstacle(`the new format changes that ${builtIn.type} too`);
      this.#db.exec(`DROP ${builtIn.type} main.${quoted(builtIn.name)}`);
    }
    if (/^CREATE VIRTUAL /.test(sql)) {
      // As in a dump, this needs no module, and the tables that hold its data are copied like any others.
      this.#db.prepare("INSERT INTO main.sqlite_schema VALUES ('table', ?, ?, 0, ?)").run(name, name, sql);
      return;
    }
    this.#db.prepare(sql).run();
    if (type === "table") this.#copyRows(name);
  }

  #copyColumn(table: string, { name, sql }: Addition): void {
    const present = this.#columns("main", table).map((column) => folded(column.name));
    if (present.includes(folded(name))) throw new Obstacle("the new format has its own column of that name");
    this.#db.prepare(`ALTER TABLE main.${quoted(table)} ADD COLUMN ${sql}`).run();
    const columns = this.#columns("old", table);
    const column = columns.find((other) => other.name === name);
    if (column === undefined || column.hidden) return;
    const builtInColumns = columns
      .map((other) => other.name)
      .filter((other) => present.includes(other) && !this.#isAdded(table, other));
    const isSame = this.#identity.isSameRow(table, builtInColumns);
    const [from, to] = [`old.${quoted(table)} AS o`, `main.${quoted(table)} AS n`];
    // SQLite reads a default that is a name as text, so it is evaluated in a column like the user's.
    this.#db.exec(`
      CREATE TABLE ids.blank (value ${column.dflt_value === null ? "" : `DEFAULT ${asDefault(column.dflt_value)}`});
      INSERT INTO ids.blank DEFAULT VALUES`);
    const isSet = `o.${quoted(name)} COLLATE BINARY IS NOT (SELECT +value FROM ids.blank)`;
    const lost = this.#count(`${from} WHERE ${isSet} AND NOT EXISTS (SELECT 1 FROM ${to} WHERE ${isSame})`);
    if (lost > 0) throw new Obstacle(`it has a value in ${counted(lost, "row")} that would be gone`);
    this.#db.exec(`
      UPDATE OR ABORT ${to} SET ${quoted(name)} = ${this.#valueOf(table, name)} FROM ${from} WHERE ${isSet} AND ${isSame};
      DROP TABLE ids.blank`);
  }

  #copyRows(table: string): void {
    const columns = this.#columns("old", table);
    const names = columns.filter(({ hidden }) => !hidden).map(({ name }) => name);
    const values = names.map((name) => this.#valueOf(table, name));
    // A primary key without an index is the rowid itself. Any other rowid is copied, since something may refer to it.
    const hasKeyIndex = this.#count("pragma_index_list(?, 'old') WHERE origin = 'pk'", table) > 0;
    const hasRowid = this.#count("pragma_table_list(?) WHERE schema = 'old' AND NOT wr", table) > 0;
    const rowid = ["rowid", "_rowid_", "oid"].find((alias) => columns.every(({ name }) => folded(name) !== alias));
    if (rowid !== undefined && hasRowid && (hasKeyIndex || columns.every(({ pk }) => !pk))) {
      names.push(rowid);
      values.push(`o.${rowid}`);
    }
    this.#db.exec(`
      INSERT OR ABORT INTO main.${quoted(table)} (${names.map(quoted)}) SELECT ${values} FROM old.${quoted(table)} o`);
    if (this.#count("main.sqlite_schema WHERE name = 'sqlite_sequence'") === 0) return;
    this.#db.prepare("DELETE FROM main.sqlite_sequence WHERE name = ?").run(table);
    this.#db.prepare("INSERT INTO main.sqlite_sequence SELECT * FROM old.sqlite_sequence WHERE name = ?").run(table);
  }

  /** SQL for what a user's column of the old row `o` holds in the new file. */
  #valueOf(table: string, column: string): string {
    const value = `o.${quoted(column)}`;
    const target = this.#referenced(table, column, new Set());
    if (target === undefined) return value;
    const translated = this.#identity.translate(...target, value);
    const among = (file: string): string => `(SELECT ${quoted(target[1])} FROM ${file}.${quoted(target[0])})`;
    const refers = `${value} IN ${among("old")}`;
    const lost = this.#count(`old.${quoted(table)} o WHERE ${refers} AND (${translated} IN ${among("main")}) IS NOT 1`);
    if (lost > 0)
      throw new Obstacle(`in ${counted(lost, "row")}, ${column} refers to a row of ${target[0]} that would be gone`);
    if (translated === value) return value;
    if (this.#count(`old.${quoted(table)} o WHERE NOT ${refers} AND ${value} IN ${among("main")}`) > 0)
      throw new Obstacle(`${column} holds an id that is not in ${target[0]}, and that a new row would take`);
    return `iif(${refers}, ${translated}, ${value})`;
  }

  /** The table and column of ours that a column's foreign keys lead to, directly or through the user's tables. */
  #referenced(table: string, column: string, seen: Set<string>): [table: string, column: string] | undefined {
    const place = folded(quoted(table) + quoted(column));
    if (seen.has(place)) return undefined;
    seen.add(place);
    const keys = this.#db.prepare<[string, string], { table: string; to: string | null; seq: number }>(
      `SELECT * FROM pragma_foreign_key_list(?, 'old') WHERE "from" = ? COLLATE NOCASE`,
    );
    for (const key of keys.all(table, column)) {
      const parent = folded(key.table);
      const to = this.#columns("old", parent).find(({ name, pk }) =>
        key.to === null ? pk === key.seq + 1 : folded(name) === folded(key.to),
      )?.name;
      if (to === undefined) continue;
      if (this.#builtIn.some(({ name }) => name === parent) && !this.#isAdded(parent, to)) return [parent, to];
      const further = this.#referenced(parent, to, seen);
      if (further !== undefined) return further;
    }
    return undefined;
  }

  #isAdded(table: string, column: string): boolean {
    return this.#additions.some((addition) => addition.table === table && addition.name === column);
  }

  #columns(file: string, table: string): Column[] {
    return this.#db.prepare<[string, string], Column>("SELECT * FROM pragma_table_xinfo(?, ?)").all(table, file);
  }

  #count(rows: string, ...parameters: string[]): number {
    return Number(this.#db.prepare(`SELECT count(*) FROM ${rows}`).pluck().get(parameters));
  }
}

/** A default as the pragma gives it, which is without the parentheses that an expression needs and a name forbids. */
const asDefault = (text: string): string => (/^([\w$\u0080-\uffff]+|["`[].*)$/s.test(text) ? text : `(${text})`);
