import { type Kysely, type RawBuilder, sql } from "kysely";
import { VIEWS } from "./003-views.js";

const STATEMENTS: RawBuilder<unknown>[] = [
  sql`CREATE TABLE model_parameter (
    position INTEGER PRIMARY KEY, -- each comes after those that it uses
    name TEXT NOT NULL, -- one that begins with a space was added by the reader, such as ' mission time'
    expression TEXT NOT NULL -- JSON: a number, a parameter's name, or [tag, argument, ...]
  )`,
  sql`CREATE TABLE model_expression (
    symbol_id INTEGER PRIMARY KEY REFERENCES symbol (id),
    expression TEXT NOT NULL -- what its probability was worked out from, where that is no plain number
  )`,
  sql`CREATE TABLE model_condition (
    expression TEXT NOT NULL, -- the statements are right only while this is not 0
    reason TEXT NOT NULL
  )`,

  sql`CREATE TABLE top_event (
    name TEXT NOT NULL PRIMARY KEY, -- a top gate, a sequence or a total
    probability REAL, -- NULL if it is not known exactly
    lower REAL, -- bounds on the probability, which equal it where it is known
    upper REAL,
    frequency REAL, -- of a sequence whose initiating event has one, or of a total
    cut_sets TEXT, -- how many minimal cut sets it has, in decimal; NULL for a total, or if not known
    cut_sets_stored INTEGER NOT NULL -- how many of them are in "cut_set"
  ) STRICT`,
  sql`CREATE TABLE cut_set (
    id INTEGER PRIMARY KEY, -- within a top, the most probable has the lowest
    top TEXT NOT NULL REFERENCES top_event (name),
    size INTEGER NOT NULL,
    probability REAL -- the product of its events' probabilities
  ) STRICT`,
  sql`CREATE INDEX cut_set_by_top ON cut_set (top, probability)`,
  sql`CREATE TABLE cut_set_event (
    cut_set_id INTEGER NOT NULL REFERENCES cut_set (id),
    event TEXT NOT NULL, -- its name, after "!" if the fault is that it does not hold
    PRIMARY KEY (cut_set_id, event)
  ) STRICT, WITHOUT ROWID`,
  sql`CREATE INDEX cut_set_by_event ON cut_set_event (event)`,
  sql`CREATE TABLE importance (
    top TEXT NOT NULL REFERENCES top_event (name),
    assumption TEXT NOT NULL, -- one whose birnbaum is 0 has no row
    probability REAL, -- of the assumption
    birnbaum REAL, -- P1 - P0, the top's probabilities with the assumption true and false
    criticality REAL, -- birnbaum * probability / P. A measure that divides by 0 is NULL
    diagnostic REAL, -- the probability of the assumption, given the top
    raw REAL, -- risk achievement worth: P1 / P
    rrw REAL, -- risk reduction worth: P / P0
    PRIMARY KEY (top, assumption)
  ) STRICT, WITHOUT ROWID`,
  sql`ALTER TABLE base ADD COLUMN max_cut_sets /* the limit for each top that it was compiled with, if one was given */ INTEGER`,
  sql`ALTER TABLE base ADD COLUMN left_out /* JSON: the top, part and reason of each answer that is not stored */ TEXT`,

  sql`ALTER TABLE base ADD COLUMN event_trees /* JSON: initiating events, the paths to sequences, and totals */ TEXT`,
  sql`ALTER TABLE base ADD COLUMN feature_tree /* JSON: each feature with its parent and the kind of its group */ TEXT`,
  sql`ALTER TABLE symbol ADD COLUMN fault /* if declared: 1 if the fault is that it holds, 0 if that it does not */ INTEGER`,
];

export async function up(db: Kysely<unknown>): Promise<void> {
  for (const statement of [...STATEMENTS, ...VIEWS]) await statement.execute(db);
}
