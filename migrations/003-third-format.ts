import type { Kysely, RawBuilder } from "kysely";
import { VIEWS } from "./003-views.js";

const STATEMENTS: RawBuilder<unknown>[] = [];

export async function up(db: Kysely<unknown>): Promise<void> {
  for (const statement of [...STATEMENTS, ...VIEWS]) await statement.execute(db);
}
