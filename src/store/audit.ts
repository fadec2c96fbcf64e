/** A compiled file as `verify` reads it: each table as it stands, with nothing taken on trust. */
import { statSync } from "node:fs";
import type Sqlite from "better-sqlite3";
import { ImplicateError } from "../errors.js";
import { connectToBase, FORMAT_VERSION, isSqliteError } from "./connection.js";
import { readHeader } from "./files.js";
import { build, prepare, rowsOf, type Tables } from "./schema.js";

export type RawRow = readonly [id: number, size: number, head: string, tail: string, probability: number | null];

/** Whether the error comes from what a file holds, rather than from the machine or the program. */
export const isDamage = (error: unknown): error is Error =>
  error instanceof ImplicateError
    ? error.code === "bad-database"
    : isSqliteError(error, /^SQLITE_(ERROR|CORRUPT|NOTADB)/);

/** Whether the header is ours, in a format that this release knows. */
export function isAuditable(path: string): boolean {
  const header = statSync(path).isFile() ? readHeader(path) : undefined;
  return header !== undefined && header.version <= FORMAT_VERSION;
}

export class Audit {
  readonly path: string;
  readonly db: Sqlite.Database;

  constructor(path: string) {
    this.path = path;
    this.db = connectToBase(path);
    // One snapshot for all the checks, even if someone edits the file with SQL tools.
    this.db.exec("BEGIN");
  }

  /** SQLite's complaints, of which it lists at most 100. */
  integrity(): string[] {
    const rows = this.db.pragma("integrity_check") as { integrity_check: string }[];
    return rows.flatMap((row) => row.integrity_check.split("\n")).filter((line) => !/^ok$|^\*\*\*/.test(line));
  }

  pageCount(): number {
    return Number(this.db.pragma("page_count", { simple: true }));
  }

  /** By id, where the rows have one. */
  table<Table extends "base" | "symbol" | "statement">(table: Table): Tables[Table][] {
    return rowsOf(this.db, table, table === "base" ? undefined : "id");
  }

  rowCount(): number {
    return Number(prepare(this.db, build.selectFrom("implicate").select(build.fn.countAll().as("rows"))).get()?.rows);
  }

  /** By id. */
  rows(): Iterable<RawRow> {
    const query = build.selectFrom("implicate").select(["id", "size", "head", "tail", "probability"]).orderBy("id");
    return prepare(this.db, query).raw().iterate() as Iterable<unknown> as Iterable<RawRow>;
  }

  /** The index, one signed literal at a time, with its ids in order. */
  *postings(): Generator<{ readonly literal: number; readonly ids: Float64Array }> {
    const query = "SELECT literal, json_group_array(implicate_id) FROM implicate_literal GROUP BY literal";
    for (const [literal, ids] of this.db.prepare<[], [number, string]>(query).raw().iterate()) {
      yield { literal, ids: new Float64Array(JSON.parse(ids)).sort() };
    }
  }
}
