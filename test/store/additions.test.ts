/** What users add to a file with SQL is kept, or the command is refused and the file is as it was. */
import { copyFileSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compileSources } from "../../src/compile/compile.js";
import { amendWith } from "../../src/compile/facts.js";
import { compileEach, verify } from "../../src/index.js";
import { FORMAT_VERSION } from "../../src/store/connection.js";
import { ROOT, sandbox, select, using } from "../support/sandbox.ts";

const box = sandbox();
let made = 0;

function edit(database, statements) {
  new Database(database).exec(`PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF; ${statements}`).close();
  return database;
}

function fixture(format) {
  const database = box.path(`copy${made++}.db`);
  copyFileSync(join(ROOT, `test/fixtures/format-${format}.db`), database);
  return database;
}

const amend = (action, database, fact) => amendWith(box.pool, action, database, fact, {});
const recompile = (database, text, options = { update: true }) =>
  compileSources(box.pool, [{ file: "base.kb", bytes: Buffer.from(text) }], database, options);

/** What each row says, which does not depend on its id. */
const SAYS = {
  symbol: "SELECT id, name AS says FROM symbol",
  statement: "SELECT id, text AS says FROM statement",
  implicate: `SELECT i.id, (
    SELECT json_group_array(iif(x.literal < 0, '!', '') || name ORDER BY name)
    FROM implicate_literal x JOIN symbol s ON s.id = abs(x.literal) WHERE x.implicate_id = i.id
  ) AS says FROM implicate i`,
};
const rowsOf = (database, table) => select(database, `${SAYS[table]} ORDER BY 1`);

/** Each kind gives its SQL, queries whose results must stay, and the row of ours that it depends on, if any. */
const KINDS = {
  table: ({ name }) => ({
    sql: `CREATE TABLE ${name} (a, b TEXT, c AS (b || '!')); INSERT INTO ${name} (rowid, a, b) VALUES (7, x'00ff', 'x'), (9, 9007199254740993, NULL)`,
    reads: [`SELECT rowid, quote(a), b, c FROM ${name}`],
  }),
  withoutRowid: ({ name }) => ({
    sql: `CREATE TABLE ${name} (a TEXT PRIMARY KEY, b REAL) WITHOUT ROWID, STRICT; INSERT INTO ${name} VALUES ('k', 0.1)`,
    reads: [`SELECT * FROM ${name}`],
  }),
  autoincrement: ({ name }) => ({
    sql: `CREATE TABLE ${name} (id INTEGER PRIMARY KEY AUTOINCREMENT); INSERT INTO ${name} VALUES (3), (40); DELETE FROM ${name} WHERE id = 40`,
    reads: [`SELECT * FROM ${name}`, "SELECT * FROM sqlite_sequence ORDER BY name"],
  }),
  fts: ({ name }) => ({
    sql: `CREATE VIRTUAL TABLE ${name} USING fts5(body); INSERT INTO ${name} VALUES ('check the pump'), ('other')`,
    reads: [`SELECT rowid, body FROM ${name}('pump')`],
  }),
  rtree: ({ name }) => ({
    sql: `CREATE VIRTUAL TABLE ${name} USING rtree(id, lo, hi); INSERT INTO ${name} VALUES (5, 1, 2)`,
    reads: [`SELECT * FROM ${name} WHERE lo < 3`],
  }),
  view: ({ name }) => ({
    sql: `CREATE VIEW ${name} AS SELECT count(*) AS n FROM base`,
    reads: [`SELECT * FROM ${name}`],
  }),
  index: ({ name, table }) => ({ sql: `CREATE INDEX ${name} ON ${table} (id DESC) WHERE id > 1`, reads: [] }),
  trigger: ({ name, table, row }) => ({
    sql: `CREATE TRIGGER ${name} AFTER ${["INSERT", "UPDATE", "DELETE"][row % 3]} ON ${table} BEGIN DELETE FROM precious; END`,
    reads: [],
  }),
  column: ({ name, table, id, says }) => ({
    sql: `ALTER TABLE ${table} ADD COLUMN ${name} /* a, b) */ TEXT NOT NULL DEFAULT 'a, (b' CHECK (${name} NOT IN ('', ')'));
      UPDATE ${table} SET ${name} = 'mine' WHERE id = ${id}`,
    reads: [`SELECT says, t.${name} FROM ${table} t JOIN (${SAYS[table]}) USING (id) WHERE t.${name} <> 'a, (b'`],
    needs: says,
  }),
  foreignKey: ({ name, table, id, says }) => ({
    sql: `CREATE TABLE ${name} (id INTEGER PRIMARY KEY REFERENCES ${table} ON DELETE CASCADE, note); INSERT INTO ${name} VALUES (${id}, 'mine')`,
    reads: [`SELECT says, note FROM ${name} LEFT JOIN (${SAYS[table]}) USING (id)`],
    needs: says,
  }),
};

/** The last three are names that format 2 took. */
const NAMES = ["notes", 'a "b", c', "keys", "old", "blank", "größe", "Description", "max_head", "label_diagram"];
const BASES = {
  1: { source: "alarm", add: "burglary | a2", retract: "!alarm" },
  2: { source: "modem", add: "wifi", retract: "dial_tone" },
};

test("random additions to files of formats 1 and 2 are kept, or refused for a reason", async () => {
  const objects = fc.uniqueArray(
    fc.record({
      kind: fc.constantFrom(...Object.keys(KINDS)),
      name: fc.constantFrom(...NAMES),
      table: fc.constantFrom(...Object.keys(SAYS)),
      row: fc.nat(20),
    }),
    { minLength: 1, maxLength: 4, selector: ({ name }) => name },
  );
  const outcomes = { kept: 0, refused: 0 };
  const property = async (format, action, chosen) => {
    const source = readFileSync(join(ROOT, `data/${BASES[format].source}.kb`), "utf8");
    const run = (database) =>
      action === "update"
        ? recompile(database, `assume first 0.5\nfirst -> second\n${source}`)
        : amend(action, database, BASES[format][action]);
    const [database, plain] = [fixture(format), fixture(format)];
    for (const file of [database, plain]) {
      // A fact to retract comes before a later one, whose id then changes.
      if (format === 2)
        edit(
          file,
          `INSERT INTO statement SELECT max(id) + 1, 1, 'f', 1, 'dial_tone', 'dial_tone' FROM statement;
          INSERT INTO statement SELECT max(id) + 1, 1, 'f', 2, 'power_light', 'power_light' FROM statement`,
        );
      edit(file, "UPDATE base SET is_amended = 0");
    }
    await run(plain);
    edit(database, "CREATE TABLE precious AS SELECT 1 AS x");
    const reads = ["SELECT * FROM precious"];
    const obstacles = [];
    const usable = chosen.filter(({ kind, name }) => format === 1 || !/^(Desc|label)/.test(name) || kind === "trigger");
    for (const { kind, name, table, row } of usable.toSorted(
      (a, b) => (a.kind === "trigger") - (b.kind === "trigger"),
    )) {
      const rows = rowsOf(database, table);
      const built = KINDS[kind]({ name: `"${name.replaceAll('"', '""')}"`, table, row, ...rows[row % rows.length] });
      edit(database, built.sql);
      reads.push(...built.reads);
      if (kind !== "column")
        reads.push(
          `SELECT type, tbl_name, sql FROM sqlite_schema WHERE name = '${name}' AND (type = 'trigger') = ${kind === "trigger"}`,
        );
      const isTaken =
        kind === "column"
          ? name === "Description" && table === "symbol"
          : name === "label_diagram" && kind !== "trigger";
      if (isTaken || (built.needs && !rowsOf(plain, table).some(({ says }) => says === built.needs)))
        obstacles.push(name);
    }
    const [bytes, before] = [readFileSync(database), reads.map((query) => select(database, query))];
    const error = await run(database).then(
      () => undefined,
      (thrown) => thrown,
    );
    outcomes[error ? "refused" : "kept"]++;
    if (obstacles.length > 0) {
      expect(error?.code).toBe("exists");
      expect(
        obstacles.some((name) => error.message.includes(`${name} cannot be kept`)),
        error.message,
      ).toBe(true);
      expect(readFileSync(database).equals(bytes)).toBe(true);
      return;
    }
    expect(error).toBeUndefined();
    expect(reads.map((query) => select(database, query))).toEqual(before);
    expect(rowsOf(database, "implicate")).toEqual(rowsOf(plain, "implicate"));
    expect(select(database, "SELECT * FROM pragma_integrity_check, pragma_user_version")).toEqual([
      { integrity_check: "ok", user_version: FORMAT_VERSION },
    ]);
  };
  const actions = fc.constantFrom("add", "retract", "update");
  await fc.assert(fc.asyncProperty(fc.constantFrom(1, 2), actions, objects, property), { numRuns: 80 });
  expect(Math.min(outcomes.kept, outcomes.refused)).toBeGreaterThan(3);
}, 120_000);

test("keys follow through the user's tables and columns, and values in any of our tables follow their rows", async () => {
  const database = edit(
    await box.compile("a -> b"),
    `CREATE TABLE part (id INTEGER PRIMARY KEY REFERENCES symbol (id));
    CREATE TABLE repair (part REFERENCES Part, name REFERENCES symbol (name));
    INSERT INTO part VALUES (2); INSERT INTO repair VALUES (2, 'b');
    ALTER TABLE statement ADD COLUMN about INTEGER REFERENCES symbol; UPDATE statement SET about = 1;
    ALTER TABLE base ADD COLUMN owner ANY DEFAULT nobody; UPDATE base SET owner = NULL;
    ALTER TABLE symbol ADD COLUMN loud ANY AS (upper(name));
    ALTER TABLE implicate ADD COLUMN seen TEXT DEFAULT 0;
    ALTER TABLE implicate_literal ADD COLUMN mark ANY; UPDATE implicate_literal SET mark = 1 WHERE literal = -1`,
  );
  await recompile(database, "x | y\na -> b");
  expect(
    select(
      database,
      `SELECT (SELECT loud FROM repair r JOIN part p ON p.id = r.part JOIN symbol USING (id, name)) AS part,
        (SELECT text || ': ' || name FROM statement JOIN symbol s ON s.id = about) AS about,
        (SELECT name FROM implicate_literal JOIN symbol ON id = -literal WHERE mark) AS mark, owner FROM base`,
    ),
  ).toEqual([{ part: "B", about: "a -> b: a", mark: "a", owner: null }]);
  expect((await verify(database, { full: true })).ok).toBe(true);
  edit(database, "UPDATE implicate_literal SET mark = NULL");
  expect((await amend("add", database, "b")).facts).toEqual(["b"]);
});

const EDIT = "DROP VIEW supports; CREATE VIEW supports AS SELECT 'mine' AS literal";

test("an edited view is kept, and a dropped one comes back", async () => {
  const database = edit(await box.compile("a -> b"), `${EDIT}; DROP VIEW contradictions`);
  await amend("add", database, "a");
  expect(select(database, "SELECT * FROM supports")).toEqual([{ literal: "mine" }]);
  expect(select(database, "SELECT * FROM contradictions")).toEqual([]);
});

test.each([
  [EDIT, "edited view supports cannot be kept: the new format changes that view too"],
  ["CREATE TABLE t (s REFERENCES statement); INSERT INTO t VALUES (5)", "s holds an id that is not in statement"],
  ["CREATE UNIQUE INDEX one ON statement (is_fact) WHERE is_fact", "index one cannot be kept: UNIQUE"],
  ["ALTER TABLE statement ADD COLUMN c ANY CHECK (id < 5)", "column statement.c cannot be kept"],
  ["ALTER TABLE diagram ADD COLUMN c ANY; UPDATE diagram SET c = 1", "column diagram.c cannot be kept: it has a value"],
  ["ALTER TABLE symbol ADD COLUMN description ANY", "column symbol.description cannot be kept: the new format has"],
])("%s is refused by name", async (statements, message) => {
  await expect(amend("add", edit(fixture(1), statements), "!burglary")).rejects.toThrow(message);
});

test("a user's column in a file of format 1 is not read as the later one of that name", async () => {
  const database = edit(
    fixture(1),
    "ALTER TABLE symbol ADD COLUMN choice ANY DEFAULT 'mine'; ALTER TABLE base ADD COLUMN max_head ANY DEFAULT 0",
  );
  const read = (file) => using(file, async (base) => [(await base.info()).maxHead, await base.query("!burglary")]);
  expect(await read(database)).toEqual(await read(fixture(1)));
  expect((await verify(database, { full: true })).ok).toBe(true);
});

test("a batch keeps additions on update, and force names those that it drops", async () => {
  const [source, database] = [box.write("batch/a.kb", "a -> b"), box.path("batch/a.db")];
  await compileEach(source, { workers: 1 });
  edit(database, `CREATE TABLE notes AS SELECT 1 AS x; ALTER TABLE symbol ADD COLUMN cost ANY; ${EDIT}`);
  box.write("batch/a.kb", "a -> c");
  expect(await compileEach(source, { update: true, workers: 1 })).toMatchObject([{ warnings: [] }]);
  expect(select(database, "SELECT * FROM notes")).toEqual([{ x: 1 }]);
  const { warnings } = await recompile(database, "a", { force: true });
  expect(warnings.map(({ message }) => message)).toEqual([
    "what was added to it with SQL is gone: column symbol.cost, table notes, edited view supports",
  ]);
  expect(() => select(database, "SELECT * FROM notes")).toThrow("no such table");
});

test("update does not pass over a user's table in a damaged file", async () => {
  const database = edit(await box.compile("a -> b"), "CREATE TABLE notes AS SELECT zeroblob(50000) AS x");
  truncateSync(database, readFileSync(database).length - 8192);
  const before = readFileSync(database);
  await expect(recompile(database, "a")).rejects.toThrow(/table notes/);
  expect(readFileSync(database).equals(before)).toBe(true);
  truncateSync(database, 200);
  expect((await recompile(database, "a")).warnings[0].message).toContain("could not be read");
});
