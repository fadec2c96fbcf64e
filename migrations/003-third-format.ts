import type { Kysely, RawBuilder } from "kysely";

const STATEMENTS: RawBuilder<unknown>[] = [];

export async function up(db: Kysely<unknown>): Promise<void> {
  for (const statement of STATEMENTS) await statement.execute(db);
}
