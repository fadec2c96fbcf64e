/**
 * The views of format 3. They work from the rows alone, in SQL that `sqlite3` 3.40 runs.
 *
 * A proposition literal's supports are the rows with that head. An assumption literal's come from the contradictions,
 * and some of them rest on a contradiction being absent. Those are listed only if it would have been a row.
 *
 * Each part of `supports` starts from the literal, so that a filter on it is tested before any row is read. Every
 * column is qualified, because users may add columns of any name to the tables.
 */
import { sql } from "kysely";

/** 1 − p, in decimals where p has at most 15 of them. */
const complement = (p: string): string => `iif(round(${p}, 15) = ${p}, round(1 - ${p}, 15), 1 - ${p})`;

/** The negation of a tail as text, by symbol id. */
const conjunction = (tail: string, omitted = "0"): string => `coalesce((
    SELECT group_concat(text, ' & ') FROM (
      SELECT iif(l.value > 0, '!', '') || s.label AS text FROM json_each(${tail}) l
      CROSS JOIN symbol s ON s.id = abs(l.value) WHERE l.value <> ${omitted} ORDER BY l.key
    )
  ), 'true')`;

/** The probability that a tail is false, where an assumption without one counts as `unknown`. */
const product = (tail: string, omitted: string, unknown: string): string => `(
    WITH RECURSIVE product(n, p) AS (
      SELECT 0, 1.0
      UNION ALL
      SELECT product.n + 1, product.p * coalesce(CASE
        WHEN ${tail} ->> product.n = ${omitted} THEN 1 WHEN ${tail} ->> product.n < 0 THEN s.probability
        ELSE ${complement("s.probability")} END, ${unknown})
      FROM product CROSS JOIN symbol s ON s.id = abs(${tail} ->> product.n)
    ) SELECT p FROM product WHERE n = json_array_length(${tail})
  )`;

/** Whether a contradiction of this size and probability would be a row. The margins cover rounding. */
const wouldBeRow = (size: string, probability: string): string => `EXISTS (
      SELECT 1 FROM base b WHERE b.consistent
      AND (b.complete_up_to IS NULL OR ${size} <= b.complete_up_to) AND (b.max_order IS NULL OR ${size} <= b.max_order)
      AND (coalesce(b.cut_off, 0) = 0 OR ${probability} >= b.cut_off * (1 + 1e-9) + 1e-16)
    )`;

/** Whether the tail `t.tail`, less one literal, contradicts the value with this id. */
const excludes = (value: string, omitted = "0"): string => `EXISTS (
          SELECT 1 FROM contradiction e WHERE e.literal = -${value} AND NOT EXISTS (
            SELECT 1 FROM json_each(e.tail) l WHERE l.value <> e.literal
            AND (l.value = ${omitted} OR NOT EXISTS (SELECT 1 FROM json_each(t.tail) m WHERE m.value = l.value))
          )
        )`;

const PRIME_IMPLICATES = `CREATE VIEW prime_implicates AS
  -- Each row as text: the assumptions and then the propositions, each by symbol id.
  SELECT i.id AS id, i.size AS size, coalesce((
    SELECT group_concat(text, ' | ') FROM (
      SELECT iif(l.value < 0, '!', '') || s.label AS text
      FROM (SELECT value FROM json_each(i.tail) UNION ALL SELECT value FROM json_each(i.head)) l
      CROSS JOIN symbol s ON s.id = abs(l.value) ORDER BY s.is_assumption DESC, s.id
    )
  ), 'false') AS clause
  FROM implicate i`;

const CONTRADICTIONS = `CREATE VIEW contradictions AS
  -- The minimal sets of assumption literals that cannot all hold.
  SELECT ${conjunction("i.tail")} AS assumptions, i.size AS size, i.probability AS probability
  FROM implicate i WHERE i.head = '[]'`;

const SUPPORTS = `CREATE VIEW supports AS
  -- The label of each literal: the minimal consistent sets of assumption literals under which it holds.
  WITH literal AS NOT MATERIALIZED (
    SELECT sign.value * s.id AS id, iif(sign.value < 0, '!', '') || s.label AS text, s.is_assumption, s.choice,
      iif(sign.value > 0, s.probability, ${complement("s.probability")}) AS probability,
      -- For a value of a choice: how many others there are.
      (SELECT count(*) - 1 FROM symbol o WHERE o.choice = s.choice) AS others
    FROM symbol s CROSS JOIN json_each('[1,-1]') sign
  ),
  -- The rows with no head, by literal. They have the lowest ids, so the bound on ids skips all the rest.
  contradiction AS NOT MATERIALIZED (
    SELECT x.literal, i.tail, i.size FROM implicate_literal x CROSS JOIN implicate i ON i.id = x.implicate_id
    WHERE i.head = '[]' AND x.implicate_id <= (SELECT max(z.id) FROM implicate z WHERE z.head = '[]')
  ),
  -- The assumption literals that the rows show to be consistent with the knowledge.
  possible AS MATERIALIZED (
    SELECT a.id, a.choice FROM literal a
    WHERE a.is_assumption AND (a.id > 0 OR a.choice IS NULL) AND ${wouldBeRow("1", "coalesce(a.probability, 1)")}
    AND -a.id NOT IN (SELECT i.tail ->> 0 FROM implicate i WHERE i.head = '[]' AND i.size = 1)
  ),
  -- A support is the negation of a tail, less the omitted literal if that is not 0.
  support(literal, tail, omitted, probability) AS NOT MATERIALIZED (
    SELECT own.text, i.tail, 0, i.probability
    FROM literal own CROSS JOIN implicate i ON i.head = json_array(own.id) WHERE NOT own.is_assumption
    UNION ALL
    -- What contradicts an assumption literal supports its negation. One of two values is the other's negation.
    SELECT own.text, c.tail, c.literal, NULL
    FROM literal own CROSS JOIN contradiction c ON c.literal = iif(own.id > 0 AND own.others = 1,
      (SELECT -o.id FROM symbol o WHERE o.choice = own.choice AND o.id <> own.id), own.id)
    WHERE own.is_assumption
    UNION ALL
    -- An assumption literal supports itself, unless the knowledge settles it.
    SELECT own.text, json_array(-own.id), 0, own.probability
    FROM literal own WHERE own.id IN (SELECT id FROM possible) AND iif(own.choice IS NULL,
      -own.id IN (SELECT id FROM possible),
      EXISTS (SELECT 1 FROM symbol o WHERE o.choice = own.choice AND o.id <> own.id AND +o.id IN (SELECT id FROM possible)))
    UNION ALL
    -- Likewise, a value of a choice supports the negation of each other one.
    SELECT own.text, json_array(-o.id), 0, o.probability
    FROM literal own CROSS JOIN symbol o ON o.choice = own.choice AND o.id <> -own.id
    WHERE own.id < 0 AND -own.id IN (SELECT id FROM possible) AND +o.id IN (SELECT id FROM possible)
    UNION ALL
    -- What contradicts all the other values of a choice supports the one that is left.
    SELECT own.text, found.value, 0, NULL FROM literal own CROSS JOIN json_each((
      WITH RECURSIVE other AS NOT MATERIALIZED (
        SELECT o.id, o.probability FROM symbol o WHERE o.choice = own.choice AND o.id <> own.id
      ),
      -- Each step adds a contradiction of the first value that is still open. A finished tail has no open value.
      growing(tail) AS (
        SELECT '[]' WHERE NOT EXISTS (
          SELECT 1 FROM other WHERE NOT EXISTS (SELECT 1 FROM contradiction c WHERE c.literal = -other.id)
        )
        UNION
        SELECT (
          SELECT json_group_array(value) FROM (
            SELECT value FROM (SELECT value FROM json_each(t.tail) UNION SELECT value FROM json_each(c.tail))
            WHERE value <> c.literal ORDER BY abs(value)
          )
        ) FROM growing t CROSS JOIN contradiction c ON c.literal = (
          SELECT -other.id FROM other WHERE NOT ${excludes("other.id")} ORDER BY other.id LIMIT 1
        )
        -- It may not hold a literal with its negation, nor two values of one choice.
        WHERE NOT EXISTS (
          SELECT 1 FROM json_each(t.tail) l CROSS JOIN json_each(c.tail) m
          CROSS JOIN symbol sl ON sl.id = abs(l.value) CROSS JOIN symbol sm ON sm.id = abs(m.value)
          WHERE l.value = -m.value OR (sl.choice = sm.choice AND sl.id <> sm.id)
        )
      )
      SELECT json_group_array(json(t.tail)) FROM growing t
      WHERE NOT EXISTS (SELECT 1 FROM other WHERE NOT ${excludes("other.id")})
      -- It is minimal: without any one literal, some other value is open.
      AND NOT EXISTS (
        SELECT 1 FROM json_each(t.tail) d WHERE NOT EXISTS (SELECT 1 FROM other WHERE NOT ${excludes("other.id", "d.value")})
      )
      -- It is consistent: it holds no contradiction.
      AND NOT EXISTS (
        SELECT 1 FROM json_each(t.tail) d CROSS JOIN contradiction c ON c.literal = d.value
        WHERE c.tail ->> 0 = d.value
        AND NOT EXISTS (SELECT value FROM json_each(c.tail) EXCEPT SELECT value FROM json_each(t.tail))
      )
      AND ${wouldBeRow(
        "json_array_length(t.tail) + 1",
        `(SELECT min(other.probability) FROM other) * ${product("t.tail", "0", "1")}`,
      )}
    )) found
    WHERE own.id > 0 AND own.choice IS NOT NULL AND own.others <> 1
  )
  SELECT r.literal AS literal, ${conjunction("r.tail", "r.omitted")} AS assumptions,
  json_array_length(r.tail) - (r.omitted <> 0) AS size,
  coalesce(r.probability, ${product("r.tail", "r.omitted", "NULL")}) AS probability
  FROM support r`;

/** A signed id as a formula spells it, where `symbol` is its row. */
const spelt = (id: string, symbol: string): string => `iif(${id} < 0, '!', '') || ${symbol}.label`;

const LITERALS = `WITH literal AS NOT MATERIALIZED (
    SELECT sign.value * s.id AS id, ${spelt("sign.value", "s")} AS text, s.is_assumption
    FROM symbol s CROSS JOIN json_each('[1,-1]') sign
  )`;

const FORCED_LITERALS = `CREATE VIEW forced_literals AS
  -- The literals that hold whatever is assumed: the prime implicates of one literal.
  ${LITERALS}
  SELECT own.text AS literal FROM literal own WHERE iif(own.is_assumption,
    own.id IN (SELECT i.tail ->> 0 FROM implicate i WHERE i.head = '[]' AND i.size = 1),
    EXISTS (SELECT 1 FROM implicate i WHERE i.head = json_array(own.id) AND i.size = 1))`;

const IMPLICATIONS = `CREATE VIEW implications AS
  -- Each prime implicate of two proposition literals, both ways round.
  ${LITERALS}
  SELECT own.text AS premise, ${spelt("l.value", "s")} AS conclusion
  FROM literal own CROSS JOIN implicate_literal x ON x.literal = -own.id CROSS JOIN implicate i ON i.id = x.implicate_id
  CROSS JOIN json_each(i.head) l CROSS JOIN symbol s ON s.id = abs(l.value)
  WHERE NOT own.is_assumption AND i.size = 2 AND i.tail = '[]' AND l.value <> x.literal`;

const SUPPORT_LITERALS = `CREATE VIEW support_literals AS
  -- The members of each support that one row gives, one member a row.
  ${LITERALS}
  SELECT own.text AS literal, i.id AS implicate_id, ${spelt("-l.value", "s")} AS assumption
  FROM literal own CROSS JOIN implicate i ON i.head = json_array(own.id)
  CROSS JOIN json_each(i.tail) l CROSS JOIN symbol s ON s.id = abs(l.value) WHERE NOT own.is_assumption
  UNION ALL
  -- What contradicts an assumption literal supports its negation. The rows with no head have the lowest ids.
  SELECT own.text, i.id, ${spelt("-l.value", "s")}
  FROM literal own CROSS JOIN implicate_literal x ON x.literal = own.id CROSS JOIN implicate i ON i.id = x.implicate_id
  CROSS JOIN json_each(i.tail) l CROSS JOIN symbol s ON s.id = abs(l.value)
  WHERE own.is_assumption AND i.head = '[]' AND l.value <> own.id
  AND x.implicate_id <= (SELECT max(z.id) FROM implicate z WHERE z.head = '[]')`;

export const VIEWS = [
  ...["prime_implicates", "contradictions", "supports"].map((name) => `DROP VIEW IF EXISTS ${name}`),
  PRIME_IMPLICATES,
  CONTRADICTIONS,
  SUPPORTS,
  FORCED_LITERALS,
  IMPLICATIONS,
  SUPPORT_LITERALS,
].map((statement) => sql.raw(statement));
