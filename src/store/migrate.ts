import type Sqlite from "better-sqlite3";
import { Kysely, type Migration, Migrator, SqliteAdapter, SqliteDialect, sql } from "kysely";
import { MIGRATIONS } from "../../migrations/index.js";
import { APPLICATION_ID } from "./files.js";

/** SQLite's DDL is transactional, but Kysely's adapter says otherwise and would not roll a failed migration back. */
class TransactionalAdapter extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}

class TransactionalDialect extends SqliteDialect {
  override createAdapter(): SqliteAdapter {
    return new TransactionalAdapter();
  }
}

/** Brings a database, empty or of an earlier format, to the latest one: all the way or not at all. */
export async function migrate(
  database: Sqlite.Database,
  migrations: Readonly<Record<string, Migration>> = MIGRATIONS,
): Promise<void> {
  const stamped = Object.entries(migrations).map(([name, { up }], index): [string, Migration] => [
    name,
    {
      async up(db: Kysely<unknown>): Promise<void> {
        await up(db);
        await sql`PRAGMA application_id = ${sql.lit(APPLICATION_ID)}`.execute(db);
        await sql`PRAGMA user_version = ${sql.lit(index + 1)}`.execute(db);
      },
    },
  ]);
  const db = new Kysely<unknown>({ dialect: new TransactionalDialect({ database }) });
  const provider = { getMigrations: async (): Promise<Record<string, Migration>> => Object.fromEntries(stamped) };
  const { error } = await new Migrator({ db, provider }).migrateToLatest();
  if (error !== undefined) throw error;
}
