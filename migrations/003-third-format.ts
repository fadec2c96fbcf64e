import { type Kysely, type RawBuilder, sql } from "kysely";
import { VIEWS } from "./003-views.js";

const STATEMENTS: RawBuilder<unknown>[] = [
  sql`ALTER TABLE base ADD COLUMN event_trees /* JSON: initiating events, the paths to sequences, and totals */ TEXT`,
];

export async function up(db: Kysely<unknown>): Promise<void> {
  for (const statement of [...STATEMENTS, ...VIEWS]) await statement.execute(db);
}
