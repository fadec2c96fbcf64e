import { type Kysely, type RawBuilder, sql } from "kysely";
import { VIEWS } from "./003-views.js";

const STATEMENTS: RawBuilder<unknown>[] = [
  sql`CREATE TABLE model_parameter (
    position INTEGER PRIMARY KEY, -- each comes after those that it uses
    name TEXT NOT NULL, -- one that begins with a space was added by the reader, such as ' mission time'
    expression TEXT NOT NULL -- JSON: a number, a parameter's name, or [tag, argument, ...]
  )`,
  sql`CREATE TABLE model_expression (
    symbol_id INTEGER PRIMARY KEY REFERENCES symbol (id),
    expression TEXT NOT NULL -- what its probability was worked out from, where that is no plain number
  )`,
  sql`CREATE TABLE model_condition (
    expression TEXT NOT NULL, -- the statements are right only while this is not 0
    reason TEXT NOT NULL
  )`,

  sql`ALTER TABLE base ADD COLUMN event_trees /* JSON: initiating events, the paths to sequences, and totals */ TEXT`,
  sql`ALTER TABLE symbol ADD COLUMN fault /* if declared: 1 if the fault is that it holds, 0 if that it does not */ INTEGER`,
];

export async function up(db: Kysely<unknown>): Promise<void> {
  for (const statement of [...STATEMENTS, ...VIEWS]) await statement.execute(db);
}
