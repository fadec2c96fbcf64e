import type Sqlite from "better-sqlite3";
import { Kysely, type Migration, Migrator, SqliteDialect } from "kysely";
import { MIGRATIONS } from "../../migrations/index.js";
import { APPLICATION_ID } from "./files.js";

/** Brings a database, empty or of an earlier format, to the latest one: all the way or not at all. */
export async function migrate(
  database: Sqlite.Database,
  migrations: Readonly<Record<string, Migration>> = MIGRATIONS,
): Promise<void> {
  const db = new Kysely<unknown>({ dialect: new SqliteDialect({ database }) });
  // SQLite's DDL is transactional, but Kysely's adapter says otherwise and would not roll a failed migration back.
  database.exec("BEGIN");
  const { error } = await new Migrator({ db, provider: { getMigrations: async () => migrations } }).migrateToLatest();
  if (error !== undefined) {
    if (database.inTransaction) database.exec("ROLLBACK");
    throw error;
  }
  const format = Object.keys(migrations).length;
  database.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${format}; COMMIT`);
}
