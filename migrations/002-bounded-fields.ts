import { type Kysely, sql } from "kysely";

// SQLite keeps a comment in an added column only if it stands before the column's last word.
const STATEMENTS = [
  sql`ALTER TABLE base ADD COLUMN default_rows /* 1: no limit on rows was given */ INTEGER NOT NULL DEFAULT 0`,
  sql`ALTER TABLE base ADD COLUMN max_head /* the most literals in a head; NULL: no bound */ INTEGER`,
  sql`ALTER TABLE base ADD COLUMN max_order /* the most literals in a tail; NULL: no bound */ INTEGER`,
  sql`ALTER TABLE base ADD COLUMN cut_off /* the least probability of a row; NULL: no bound */ REAL`,
  sql`ALTER TABLE base ADD COLUMN mission_time /* of an Open-PSA model */ REAL`,
  sql`ALTER TABLE symbol ADD COLUMN description /* words for people, such as an Open-PSA label */ TEXT`,
  sql`ALTER TABLE symbol ADD COLUMN is_basic_event /* of a fault tree */ INTEGER NOT NULL DEFAULT 0`,
  sql`ALTER TABLE symbol ADD COLUMN choice /* the choice that it is a value of: exactly one of those holds */ TEXT`,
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
  sql`CREATE INDEX symbol_by_choice ON symbol (choice) WHERE choice IS NOT NULL`,
  sql`DROP VIEW IF EXISTS supports`,
  sql`CREATE VIEW supports AS
  -- The label of each literal: the minimal consistent sets of assumption literals under which it holds.
  SELECT iif(x.literal < 0, '!', '') || own.label AS literal, coalesce((
    SELECT group_concat(iif(l.value > 0, '!', '') || s.label, ' & ')
    FROM json_each(i.tail) l CROSS JOIN symbol s ON s.id = abs(l.value) WHERE l.value <> x.literal
  ), 'true') AS assumptions, i.size - 1 AS size, iif(i.head <> '[]', i.probability, (
    WITH RECURSIVE product(n, p) AS (
      SELECT 0, 1.0
      UNION ALL
      SELECT n + 1, p * CASE WHEN i.tail ->> n = x.literal THEN 1 WHEN i.tail ->> n < 0 THEN s.probability
                             ELSE 1 - s.probability END
      FROM product CROSS JOIN symbol s ON s.id = abs(i.tail ->> n)
    ) SELECT p FROM product WHERE n = i.size
  )) AS probability
  FROM implicate_literal x
  JOIN implicate i ON i.id = x.implicate_id AND i.head IN ('[]', json_array(x.literal))
  JOIN symbol own ON own.id = abs(x.literal)
  UNION ALL
  -- An assumption literal supports itself, unless the knowledge settles it.
  SELECT prefix || label, prefix || label, 1, iif(prefix = '', probability, 1 - probability)
  FROM symbol, (SELECT '' AS prefix UNION ALL SELECT '!')
  WHERE is_assumption AND (prefix = '' OR choice IS NULL)
  AND (SELECT consistent AND coalesce(complete_up_to, 1) > 0 FROM base) AND symbol.id NOT IN (
    SELECT abs(tail ->> 0) FROM implicate WHERE head = '[]' AND size = 1
  )
  UNION ALL
  -- Likewise, a value of a choice supports the negation of each other one.
  SELECT '!' || own.label, s.label, 1, s.probability
  FROM symbol own CROSS JOIN symbol s ON s.choice = own.choice AND s.id <> own.id
  WHERE (SELECT consistent AND coalesce(complete_up_to, 1) > 0 FROM base) AND NOT EXISTS (
    SELECT 1 FROM implicate WHERE head = '[]' AND size = 1 AND -(tail ->> 0) IN (own.id, s.id)
  )`,
];

export async function up(db: Kysely<unknown>): Promise<void> {
  for (const statement of STATEMENTS) await statement.execute(db);
}
