/** Writes the implicates and their index by literal. */

import type Sqlite from "better-sqlite3";
import { fromSigned, negate, toSigned } from "../logic/literal.js";
import type { Model } from "../logic/model.js";
import { Postings } from "../logic/postings.js";
import { Weights } from "../probability/weights.js";
import { load } from "./load.js";
import type { Rows } from "./rows.js";

const IDS_PER_INSERT = 20_000;

export function writeImplicates(
  db: Sqlite.Database,
  { symbols }: Model,
  { words, starts }: Rows,
  onRows: (done: number, total: number) => void,
): void {
  if (starts.length === 0) return;
  const weights = new Weights(symbols.map((symbol) => symbol.probability));
  const texts = Array.from({ length: 2 * symbols.length }, (_, literal) => String(toSigned(literal)));
  const json = (at: number): string => {
    let text = words[at] > 0 ? texts[words[at + 1]] : "";
    for (let i = 2; i <= words[at]; i++) text += `,${texts[words[at + i]]}`;
    return `[${text}]`;
  };
  // The table is empty, so SQLite numbers the rows from 1, and is quicker for not being told.
  load(db, "implicate", starts, (head, row) => {
    if (row % 4096 === 0) onRows(row, starts.length);
    const tail = head + words[head] + 1;
    const support: number[] = [];
    for (let i = 1; i <= words[tail]; i++) support.push(negate(words[tail + i]));
    return {
      size: words[head] + words[tail],
      head: json(head),
      tail: json(tail),
      probability: weights.product(support),
    };
  });
}

/** Loads the pairs in key order, many to a statement, so that SQLite only ever appends. */
export function writeIndex(db: Sqlite.Database, { symbols }: Model, { words, starts }: Rows): void {
  if (starts.length === 0) return;
  const postings = new Postings(symbols.length, (visit) => {
    starts.forEach((head, row) => {
      const tail = head + words[head] + 1;
      for (let at = head + 1; at <= tail + words[tail]; at++) if (at !== tail) visit(words[at], row + 1);
    });
  });
  const insert = db.prepare("INSERT OR FAIL INTO implicate_literal SELECT ?, value FROM json_each(?)");
  for (let signed = -symbols.length; signed <= symbols.length; signed++) {
    if (signed === 0) continue;
    const ids = postings.ofLiteral(fromSigned(signed));
    for (let at = 0; at < ids.length; at += IDS_PER_INSERT)
      insert.run(BigInt(signed), `[${ids.subarray(at, at + IDS_PER_INSERT).join()}]`);
  }
}
