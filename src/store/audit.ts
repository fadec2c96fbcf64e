/** A compiled file as `verify` reads it: each table as it stands, with nothing taken on trust. */
import { statSync } from "node:fs";
import type Sqlite from "better-sqlite3";
import { sql } from "kysely";
import type { Diagram } from "../diagram/diagram.js";
import { ImplicateError } from "../errors.js";
import type { Label } from "../solve/labels/label.js";
import { connectToBase, FORMAT_VERSION, isSqliteError } from "./connection.js";
import { type SchemaObject, schemaOf, schemaOfFormat } from "./definitions.js";
import { readDiagram, readOrder } from "./diagram-parts.js";
import { readHeader } from "./files.js";
import { LabelDiagrams } from "./label-diagrams.js";
import { build, formatOf, prepare, selectBuiltIn, type Tables } from "./schema.js";
import { readTopRows, type TopRows } from "./top-tables.js";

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
  readonly #path: string;
  readonly #db: Sqlite.Database;

  constructor(path: string) {
    this.#path = path;
    this.#db = connectToBase(path);
    // One snapshot for all the checks, even if someone edits the file with SQL tools.
    this.#db.exec("BEGIN");
  }

  /** SQLite's complaints, of which it lists at most 100. */
  integrity(): string[] {
    const rows = this.#db.pragma("integrity_check") as { integrity_check: string }[];
    return rows.flatMap((row) => row.integrity_check.split("\n")).filter((line) => !/^ok$|^\*\*\*/.test(line));
  }

  pageCount(): number {
    return Number(this.#db.pragma("page_count", { simple: true }));
  }

  schema(): SchemaObject[] {
    return schemaOf(this.#db);
  }

  /** What the migrations create, up to this file's format. */
  expectedSchema(): Promise<readonly SchemaObject[]> {
    return schemaOfFormat(formatOf(this.#db));
  }

  headers(): Tables["base"][] {
    return prepare(this.#db, selectBuiltIn(this.#db, "base")).all();
  }

  symbols(): Tables["symbol"][] {
    return prepare(this.#db, selectBuiltIn(this.#db, "symbol")).all();
  }

  statements(): Tables["statement"][] {
    return prepare(this.#db, build.selectFrom("statement").selectAll().orderBy("id")).all();
  }

  /** Throws if a checksum or the shape is wrong. */
  solution(symbolCount: number): { readonly diagram: Diagram; readonly order: Int32Array } {
    return {
      order: readOrder(this.#db, this.#path, symbolCount),
      diagram: readDiagram(this.#db, this.#path, symbolCount),
    };
  }

  /** By signed literal: the kinds of its rows in `label_diagram`, in alphabetical order. */
  labelKinds(): Map<number, string[]> {
    const kinds = new Map<number, string[]>();
    if (formatOf(this.#db) === 1) return kinds;
    const query = build.selectFrom("label_diagram").select(["literal", "kind"]).distinct().orderBy("kind");
    for (const { literal, kind } of prepare(this.#db, query).all())
      kinds.set(literal, [...(kinds.get(literal) ?? []), kind]);
    return kinds;
  }

  /** Throws if a checksum or a shape is wrong. */
  labels(symbolCount: number): Label[] {
    return new LabelDiagrams(this.#db, this.#path, symbolCount).all({ withBdds: true });
  }

  /** `undefined` before format 3. */
  topRows(): TopRows | undefined {
    return formatOf(this.#db) < 3 ? undefined : readTopRows(this.#db);
  }

  rowCount(): number {
    const query = build.selectFrom("implicate").select(sql<number>`count(*)`.as("count"));
    return prepare(this.#db, query).get()?.count ?? 0;
  }

  /** By id. */
  rows(): Iterable<RawRow> {
    const query = build.selectFrom("implicate").select(["id", "size", "head", "tail", "probability"]).orderBy("id");
    return prepare(this.#db, query).raw().iterate() as Iterable<unknown> as Iterable<RawRow>;
  }

  /** The index, one signed literal at a time, with its ids in order. */
  *postings(): Generator<{ readonly literal: number; readonly ids: Float64Array }> {
    const query = build
      .selectFrom("implicate_literal")
      .select(["literal", sql<string>`json_group_array(implicate_id)`.as("ids")])
      .groupBy("literal");
    for (const { literal, ids } of prepare(this.#db, query).iterate()) {
      yield { literal, ids: new Float64Array(JSON.parse(ids)).sort() };
    }
  }

  close(): void {
    this.#db.close();
  }
}
