/** The tables as Kysely sees them. migrations/ creates them and explains each column. */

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
import type { SymbolInfo } from "../logic/model.js";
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
    /** A file of format 1 lacks the optional columns, and table `label_diagram`. */
    default_rows?: number;
    max_head?: number | null;
    max_order?: number | null;
    cut_off?: number | null;
    mission_time?: number | null;
    /** From format 3. */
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
    /** From format 3. */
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

/** Builds SQL and runs none: `prepare` hands it to better-sqlite3, whose statements are synchronous and reusable. */
export const build = new Kysely<Tables>({
  dialect: {
    createAdapter: () => new SqliteAdapter(),
    createDriver: () => new DummyDriver(),
    createIntrospector: (db) => new SqliteIntrospector(db),
    createQueryCompiler: () => new SqliteQueryCompiler(),
  },
});

/** A value that is bound each time the statement runs. */
export const PARAMETER = sql<never>`?`;

export function prepare<Row>(db: Sqlite.Database, query: Compilable<Row>): Sqlite.Statement<unknown[], Row> {
  return db.prepare(query.compile().sql);
}

export const formatOf = (db: Sqlite.Database): number => Number(db.pragma("user_version", { simple: true }));

/** The columns of format 1, in the tables that gained some later. */
const FIRST_COLUMNS = {
  base: "prime_implicates, rows, complete_up_to, max_rows, consistent, method, top, keep, fingerprint, is_amended",
  symbol: "id, name, is_assumption, probability, label, number, keeps_positive, keeps_negative",
};

/** The rows of a table. In a file of format 1, a column that has the name of a later one is the user's, and not read. */
export function selectBuiltIn<Table extends keyof typeof FIRST_COLUMNS>(
  db: Sqlite.Database,
  table: Table,
): Compilable<Tables[Table]> {
  const columns = formatOf(db) === 1 ? FIRST_COLUMNS[table] : "*";
  const order = sql.raw(table === "symbol" ? "ORDER BY id" : "");
  return {
    compile: () => sql<Tables[Table]>`SELECT ${sql.raw(columns)} FROM ${sql.table(table)} ${order}`.compile(build),
  };
}

export function boundsOf({ max_head, max_order, cut_off }: Tables["base"]): FieldBounds {
  return { maxHead: max_head ?? undefined, maxOrder: max_order ?? undefined, cutOff: cut_off ?? undefined };
}

/** One column, by id. Reading a large table so is several times quicker than making an object of each row. */
export function columnOf<Table extends "symbol" | "statement", Column extends keyof Tables[Table] & string>(
  db: Sqlite.Database,
  table: Table,
  column: Column,
): Tables[Table][Column][] {
  const query = sql<
    Tables[Table][Column]
  >`SELECT ${sql.ref(`${table}.${column}`)} FROM ${sql.table(table)} ORDER BY id`;
  return prepare(db, { compile: () => query.compile(build) })
    .pluck()
    .all();
}

/** Format 1 does not mark basic events, but only fault trees have tops. */
export function symbolOf(
  row: Omit<Tables["symbol"], "id" | "label" | `keeps_${string}`>,
  hasTops: boolean,
): SymbolInfo {
  const assumption = row.is_assumption === 1;
  return {
    name: row.name,
    assumption,
    probability: row.probability,
    number: row.number,
    description: row.description ?? undefined,
    isBasicEvent: row.is_basic_event === undefined ? assumption && hasTops : row.is_basic_event === 1,
    choice: row.choice ?? undefined,
    fault: typeof row.fault === "number" ? row.fault === 1 : undefined,
  };
}

export function readSymbols(db: Sqlite.Database, hasTops: boolean): SymbolInfo[] {
  const column = <Column extends keyof Tables["symbol"]>(name: Column): Tables["symbol"][Column][] =>
    columnOf(db, "symbol", name);
  const later: typeof column = (name) => (formatOf(db) === 1 ? [] : column(name));
  const [assumptions, probabilities, numbers] = [column("is_assumption"), column("probability"), column("number")];
  const [descriptions, basicEvents, choices] = [later("description"), later("is_basic_event"), later("choice")];
  const faults = formatOf(db) < 3 ? [] : column("fault");
  return column("name").map((name, i) => {
    const row = {
      name,
      is_assumption: assumptions[i],
      probability: probabilities[i],
      number: numbers[i],
      description: descriptions[i],
      is_basic_event: basicEvents[i],
      choice: choices[i],
      fault: faults[i],
    };
    return symbolOf(row, hasTops);
  });
}
