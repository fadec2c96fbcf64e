import { type Kysely, sql } from "kysely";

// SQLite keeps a comment in an added column only if it stands before the column's last word.
const STATEMENTS = [
  sql`ALTER TABLE base ADD COLUMN default_rows /* 1: no limit on rows was given */ INTEGER NOT NULL DEFAULT 0`,
];

export async function up(db: Kysely<unknown>): Promise<void> {
  for (const statement of STATEMENTS) await statement.execute(db);
}
