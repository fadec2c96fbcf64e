import { type Kysely, sql } from "kysely";

// SQLite keeps a comment in an added column only if it stands before the column's last word.
const STATEMENTS = [
  sql`ALTER TABLE base ADD COLUMN default_rows /* 1: no limit on rows was given */ INTEGER NOT NULL DEFAULT 0`,
  sql`ALTER TABLE base ADD COLUMN max_head /* the most literals in a head; NULL: no bound */ INTEGER`,
  sql`ALTER TABLE base ADD COLUMN max_order /* the most literals in a tail; NULL: no bound */ INTEGER`,
  sql`ALTER TABLE base ADD COLUMN cut_off /* the least probability of a row; NULL: no bound */ REAL`,
  sql`CREATE TABLE label_diagram (
  -- Diagrams for single literals, each in a variable order of its own, laid out as in table "diagram".
  literal INTEGER NOT NULL,
  kind TEXT NOT NULL,              -- implicates: those whose head is this literal or empty; "diagram" lacks the former
                                   -- function: a BDD of the knowledge over the assumptions and this literal's symbol
                                   -- lower, upper: two BDDs between which that one lies
  part INTEGER NOT NULL,
  words BLOB NOT NULL,             -- a BDD's node is its level, its two children and 0; an odd offset negates
  crc32 INTEGER NOT NULL,
  PRIMARY KEY (literal, kind, part)
) STRICT`,
];

export async function up(db: Kysely<unknown>): Promise<void> {
  for (const statement of STATEMENTS) await statement.execute(db);
}
