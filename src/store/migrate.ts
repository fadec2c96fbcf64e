/** Runs the migrations. They only ever meet an empty database in memory, whose bytes each new file starts from. */
import Sqlite from "better-sqlite3";
import { Kysely, Migrator, SqliteDialect } from "kysely";
import { MIGRATIONS } from "../../migrations/index.js";
import { cached } from "../once.js";
import { APPLICATION_ID } from "./files.js";

const emptyFiles = new Map<number, Promise<Buffer>>();

/** A file of this format with no rows. Migrating takes longer than compiling a small base, so a thread does it once. */
export function emptyFile(format: number): Promise<Buffer> {
  return cached(emptyFiles, format, async () => {
    const database = new Sqlite(":memory:");
    try {
      const db = new Kysely<unknown>({ dialect: new SqliteDialect({ database }) });
      const provider = { getMigrations: async () => Object.fromEntries(Object.entries(MIGRATIONS).slice(0, format)) };
      const { error } = await new Migrator({ db, provider }).migrateToLatest();
      if (error !== undefined) throw error;
      return database.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${format}`).serialize();
    } finally {
      database.close();
    }
  });
}
