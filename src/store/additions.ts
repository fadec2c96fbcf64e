/** What a user has added to a file with SQL: whatever differs from the schema of the file's format. */

import { statSync } from "node:fs";
import { connect, FORMAT_VERSION, isSqliteError } from "./connection.js";
import { addedColumns, isAsExpected, namesake, type SchemaObject, schemaOf, schemaOfFormat } from "./definitions.js";
import { formatOf } from "./schema.js";

export interface Addition extends SchemaObject {
  /** For the type "column": the table of ours that has it. */
  readonly table?: string;
  /** The object of ours that it stands in place of. */
  readonly replaces?: SchemaObject;
}

export function describeAddition({ type, name, table, replaces }: Addition): string {
  return `${replaces ? "edited " : ""}${type} ${table === undefined ? "" : `${table}.`}${name}`;
}

/** `undefined` if there is no telling, since the schema is damaged or of an unknown format. */
export async function additionsTo(path: string): Promise<Addition[] | undefined> {
  if (!statSync(path, { throwIfNoEntry: false })?.size) return [];
  const db = connect(path, { readonly: true, fileMustExist: true });
  try {
    // With this, SQLite reads what is left of a file that was cut short.
    db.unsafeMode().pragma("writable_schema = ON");
    const format = formatOf(db);
    if (format < 1 || format > FORMAT_VERSION) return undefined;
    const expected = await schemaOfFormat(format);
    return schemaOf(db).flatMap((object): Addition[] => {
      const builtIn = namesake(expected, object);
      if (builtIn === undefined) return [object];
      if (builtIn.sql === object.sql) return [];
      return [
        ...(isAsExpected(object, builtIn) ? [] : [{ ...object, replaces: builtIn }]),
        ...addedColumns(object, builtIn).map(({ column, sql }) => ({
          type: "column",
          name: column,
          table: builtIn.name,
          sql,
        })),
      ];
    });
  } catch (error) {
    if (isSqliteError(error, /^SQLITE_(CORRUPT|NOTADB)/)) return undefined;
    throw error;
  } finally {
    db.close();
  }
}
