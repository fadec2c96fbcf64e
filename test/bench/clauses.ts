/** Distinct random clauses over a base's kept propositions, the same in every run. */
import Database from "better-sqlite3";
import { randomInts } from "../support/generate.ts";
import { range } from "../support/oracle.ts";

function* allClauses(ids, size, from = 0) {
  if (size === 0) return yield [];
  for (let i = from; i < ids.length; i++)
    for (const rest of allClauses(ids, size - 1, i + 1)) yield* [ids[i], -ids[i]].map((first) => [first, ...rest]);
}

function sample(ids, sizes, count, below) {
  const clauses = new Map();
  while (clauses.size < count) {
    const clause = [];
    for (const size = sizes[below(sizes.length)]; clause.length < size; ) {
      const id = ids[below(ids.length)];
      if (!clause.includes(id) && !clause.includes(-id)) clause.push(below(2) ? -id : id);
    }
    clauses.set(clause.sort((a, b) => Math.abs(a) - Math.abs(b)).join(), clause);
  }
  return [...clauses.values()];
}

export function shuffled(items, below = randomInts(3)) {
  for (let i = items.length - 1; i > 0; i--) {
    const j = below(i + 1);
    [items[i], items[j]] = [items[j], items[i]];
  }
  return items;
}

/** `count` clauses of `least` to `most` literals, or all that there are: as signed symbol ids, and as text. */
export function clausesOver(database, least, most, count) {
  const db = new Database(database, { readonly: true });
  const kept = "SELECT id, label FROM symbol WHERE NOT is_assumption AND keeps_positive AND keeps_negative";
  const labels = new Map(db.prepare(kept).raw().all());
  db.close();
  const ids = [...labels.keys()];
  const sizes = range(most - least + 1).map((i) => least + i);
  const ofSize = (size) => range(size).reduce((product, i) => (product * 2 * (ids.length - i)) / (i + 1), 1);
  const isScarce = sizes.reduce((sum, size) => sum + ofSize(size), 0) < 1.5 * count;
  const below = randomInts(1);
  const all = isScarce ? sizes.flatMap((size) => [...allClauses(ids, size)]) : sample(ids, sizes, count, below);
  // Short clauses run out first. Shuffled, any first part is a fair sample.
  const numbers = shuffled(all, below).slice(0, count);
  const texts = numbers.map((clause) => clause.map((n) => (n < 0 ? `!${labels.get(-n)}` : labels.get(n))).join(" | "));
  return { numbers, texts, variables: ids.length };
}

/** One array, each clause ended by 0. */
export function packed(clauses) {
  const all = new Int32Array(clauses.reduce((sum, clause) => sum + clause.length + 1, 0));
  let at = 0;
  for (const clause of clauses) {
    all.set(clause, at);
    at += clause.length + 1;
  }
  return all;
}
