/** The tables as Kysely sees them, and how to read them. migrations/ creates them and explains each column. */

import type Sqlite from "better-sqlite3";
import {
  type Compilable,
  DummyDriver,
  Kysely,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
  sql,
} from "kysely";
import type { FieldBounds } from "../logic/field-bounds.js";
import type { Model, SymbolInfo } from "../logic/model.js";
import type { Method } from "../solve/problem.js";

export interface Tables {
  base: {
    prime_implicates: string;
    rows: number;
    complete_up_to: number | null;
    max_rows: number;
    consistent: number;
    method: Method;
    top: string;
    keep: string;
    fingerprint: string;
    is_amended: number;
    /** A file of an earlier format lacks the optional columns. */
    default_rows?: number;
    max_head?: number | null;
    max_order?: number | null;
    cut_off?: number | null;
    mission_time?: number | null;
    event_trees?: string | null;
    feature_tree?: string | null;
    max_cut_sets?: number | null;
    left_out?: string | null;
  };
  symbol: {
    id: number;
    name: string;
    is_assumption: number;
    probability: number | null;
    label: string;
    number: number | null;
    keeps_positive: number;
    keeps_negative: number;
    description?: string | null;
    is_basic_event?: number;
    choice?: string | null;
    fault?: number | null;
  };
  model_parameter: { position: number; name: string; expression: string };
  model_expression: { symbol_id: number; expression: string };
  model_condition: { expression: string; reason: string };
  top_event: Record<"probability" | "lower" | "upper" | "frequency", number | null> & {
    name: string;
    cut_sets: string | null;
    cut_sets_stored: number;
  };
  cut_set: { id: number; top: string; size: number; probability: number | null };
  cut_set_event: { cut_set_id: number; event: string };
  importance: Record<"probability" | "birnbaum" | "criticality" | "diagnostic" | "raw" | "rrw", number | null> & {
    top: string;
    assumption: string;
  };
  statement: { id: number; is_fact: number; file: string; line: number; text: string; formula: string };
  implicate: { id: number; size: number; head: string; tail: string; probability: number | null };
  implicate_literal: { literal: number; implicate_id: number };
  diagram: { part: number; words: Uint8Array; crc32: number };
  label_diagram: Tables["diagram"] & { literal: number; kind: "implicates" | "function" | "lower" | "upper" };
}

export const formatOf = (db: Sqlite.Database): number => Number(db.pragma("user_version", { simple: true }));

/** Builds SQL and runs none: `prepare` hands it to better-sqlite3, whose statements are synchronous. */
export const build = new Kysely<Tables>({
  dialect: {
    createAdapter: () => new SqliteAdapter(),
    createDriver: () => new DummyDriver(),
    createIntrospector: (db) => new SqliteIntrospector(db),
    createQueryCompiler: () => new SqliteQueryCompiler(),
  },
});

/** The statement, with its values bound. */
export function prepare<Row>(db: Sqlite.Database, query: Compilable<Row>): Sqlite.Statement<[], Row> {
  const { sql, parameters } = query.compile();
  return db.prepare(sql).bind(parameters) as Sqlite.Statement<[], Row>;
}

/** The columns that each format brought. In a file of an earlier format, a column of such a name is the user's. */
const COLUMNS: Partial<Record<keyof Tables, readonly string[]>> = {
  base: [
    "prime_implicates, rows, complete_up_to, max_rows, consistent, method, top, keep, fingerprint, is_amended",
    "default_rows, max_head, max_order, cut_off, mission_time",
    "event_trees, feature_tree, max_cut_sets, left_out",
  ],
  symbol: [
    "id, name, is_assumption, probability, label, number, keeps_positive, keeps_negative",
    "description, is_basic_event, choice",
    "fault",
  ],
};

const builtInColumns = (db: Sqlite.Database, table: keyof Tables): string[] | undefined =>
  COLUMNS[table]?.slice(0, formatOf(db)).flatMap((names) => names.split(", "));

/** All the rows of a table. Of `base` and `symbol` it reads only the columns of the file's format. */
export function rowsOf<Table extends keyof Tables>(
  db: Sqlite.Database,
  table: Table,
  orderBy?: "id" | "part" | "position",
): Tables[Table][] {
  const from = build.selectFrom(table as keyof Tables);
  const [rows, columns] = [orderBy ? from.orderBy(orderBy) : from, builtInColumns(db, table)];
  const query = columns ? rows.select(columns.map((name) => sql.ref(name).as(name))) : rows.selectAll();
  return prepare<unknown>(db, query).all() as Tables[Table][];
}

/** One column, by id. Reading a large table so is several times quicker than making an object of each row. */
export function columnOf<Table extends "symbol" | "statement", Column extends keyof Tables[Table] & string>(
  db: Sqlite.Database,
  table: Table,
  column: Column,
): Tables[Table][Column][] {
  const query = build.selectFrom(table as "symbol").select(sql.ref(`${table}.${column}`).as("value"));
  return prepare(db, query.orderBy("id")).pluck().all() as unknown[] as Tables[Table][Column][];
}

export function boundsOf({ max_head, max_order, cut_off }: Tables["base"]): FieldBounds {
  return { maxHead: max_head ?? undefined, maxOrder: max_order ?? undefined, cutOff: cut_off ?? undefined };
}

export type Vocabulary = Pick<Model, "symbols" | "field">;

/** Format 1 does not mark basic events, but only fault trees have tops. */
export function readVocabulary(db: Sqlite.Database, hasTops: boolean): Vocabulary {
  const present = builtInColumns(db, "symbol") ?? [];
  const column = <Column extends keyof Tables["symbol"]>(name: Column): Tables["symbol"][Column][] =>
    present.includes(name) ? columnOf(db, "symbol", name) : [];
  const [assumptions, probabilities, numbers] = [column("is_assumption"), column("probability"), column("number")];
  const [descriptions, basicEvents] = [column("description"), column("is_basic_event")];
  const [choices, faults] = [column("choice"), column("fault")];
  const symbols = column("name").map(
    (name, i): SymbolInfo => ({
      name,
      assumption: assumptions[i] === 1,
      probability: probabilities[i],
      number: numbers[i],
      description: descriptions[i] ?? undefined,
      isBasicEvent: basicEvents[i] === undefined ? assumptions[i] === 1 && hasTops : basicEvents[i] === 1,
      choice: choices[i] ?? undefined,
      fault: typeof faults[i] === "number" ? faults[i] === 1 : undefined,
    }),
  );
  const kept = [column("keeps_positive"), column("keeps_negative")];
  return { symbols, field: new Uint8Array(2 * symbols.length).map((_, literal) => kept[literal & 1][literal >> 1]) };
}
