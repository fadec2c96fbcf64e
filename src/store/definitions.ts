/** The definitions in `sqlite_schema`: those that a file has, and those that the migrations give each format. */

import Sqlite from "better-sqlite3";
import { cached } from "../once.js";
import { emptyFile } from "./migrate.js";

export interface SchemaObject {
  readonly type: string;
  readonly name: string;
  readonly sql: string;
}

export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** SQLite ignores the case of ASCII letters in names. */
export const folded = (name: string): string => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

/** Triggers have a namespace of their own. */
export const namesake = (objects: readonly SchemaObject[], { type, name }: SchemaObject): SchemaObject | undefined =>
  objects.find((other) => folded(other.name) === folded(name) && (other.type === "trigger") === (type === "trigger"));

/** In the order of creation. SQLite and Kysely word their own tables as their versions please, so those are left out. */
export function schemaOf(db: Sqlite.Database): SchemaObject[] {
  return db
    .prepare<[], SchemaObject>("SELECT type, name, sql FROM main.sqlite_schema ORDER BY rowid")
    .all()
    .filter(
      ({ type, name }) => !/^sqlite_/.test(name) && !(type === "table" && /^kysely_migration(_lock)?$/.test(name)),
    );
}

const formats = new Map<number, Promise<readonly SchemaObject[]>>();

export function schemaOfFormat(format: number): Promise<readonly SchemaObject[]> {
  return cached(formats, format, async () => {
    const empty = new Sqlite(await emptyFile(format));
    const schema = schemaOf(empty);
    empty.close();
    return schema;
  });
}

/** A comment, a quoted text or name, a word, or any other single character. */
const TOKEN = /--.*|\/\*[\s\S]*?(?:\*\/|$)|(?:'[^']*')+|(?:"[^"]*")+|(?:`[^`]*`)+|\[[^\]]*\]|[\w$\u0080-\uffff]+|\S/g;

const tokensOf = (sql: string): RegExpExecArray[] =>
  [...sql.matchAll(TOKEN)].filter(([text]) => !/^(--|\/\*)/.test(text));

/** Equal for definitions that differ only in comments and white space. */
export const meaningOf = (sql: string): string =>
  tokensOf(sql)
    .map(([text]) => text)
    .join(" ");

export interface TablePart {
  /** The column's name; `undefined` for a constraint on the table. */
  readonly column: string | undefined;
  readonly sql: string;
}

function columnOf(word: string): string | undefined {
  if (/^(constraint|primary|unique|check|foreign)$/i.test(word)) return undefined;
  if (word[0] === "[") return word.slice(1, -1);
  return /^['"`]/.test(word) ? word.slice(1, -1).replaceAll(word[0] + word[0], word[0]) : word;
}

/** The columns and constraints of a CREATE TABLE. No pragma gives a column's CHECK, collation or expression. */
export function partsOf(sql: string): TablePart[] {
  const parts: TablePart[] = [];
  const tokens = tokensOf(sql);
  let [depth, first] = [0, 0];
  tokens.forEach(([text], at) => {
    if (depth === 1 && (text === "," || text === ")")) {
      const last = tokens[at - 1];
      parts.push({
        column: columnOf(tokens[first][0]),
        sql: sql.slice(tokens[first].index, last.index + last[0].length),
      });
    }
    depth += Number(text === "(") - Number(text === ")");
    if (depth === 1 && (text === "," || text === "(")) first = at + 1;
  });
  return parts;
}

/** The columns of `actual` that `expected` lacks. */
export function addedColumns(actual: SchemaObject, expected: SchemaObject): { column: string; sql: string }[] {
  if (actual.type !== "table" || expected.type !== "table") return [];
  const expectedColumns = partsOf(expected.sql).map(({ column }) => column);
  return partsOf(actual.sql).flatMap(({ column, sql }) =>
    column === undefined || expectedColumns.includes(folded(column)) ? [] : [{ column, sql }],
  );
}

/** Whether the definitions are the same, but for added columns. */
export function isAsExpected(actual: SchemaObject, expected: SchemaObject): boolean {
  if (actual.type !== "table" || expected.type !== "table") return meaningOf(actual.sql) === meaningOf(expected.sql);
  const added = addedColumns(actual, expected).map(({ column }) => column);
  const withoutAdded = ({ sql }: SchemaObject): string =>
    partsOf(sql)
      .filter(({ column }) => column === undefined || !added.includes(column))
      .map((part) => meaningOf(part.sql))
      .join() + meaningOf(sql).replace(/.*\)/s, "");
  return withoutAdded(actual) === withoutAdded(expected);
}
