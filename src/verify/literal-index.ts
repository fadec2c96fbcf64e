/** The index by literal against the rows as they stand: it is built again by a counting sort, and the two are merged. */

import { OutOfMemory } from "../errors.js";
import { fromSigned, toSigned } from "../logic/literal.js";
import { Postings } from "../logic/postings.js";
import type { Audit } from "../store/audit.js";
import { counted } from "../text.js";
import { withRoom } from "../with-room.js";
import { parseList } from "./list.js";
import { Faults, type Outcome } from "./report.js";

interface Index {
  /** The id of each row. */
  readonly ids: Float64Array;
  /** Their items are places in `ids`. */
  readonly postings: Postings;
}

const END_OF_ROW = -1;

const isLiteral = (value: unknown, symbolCount: number): value is number =>
  typeof value === "number" && Number.isInteger(value) && value !== 0 && Math.abs(value) <= symbolCount;

function indexOf(audit: Audit, symbolCount: number, maxBytes: number, faults: Faults): Index {
  const ids = new Float64Array(audit.rowCount());
  let words = new Int32Array(1024);
  let end = 0;
  const push = (word: number): void => {
    if (end === words.length && 8 * end > maxBytes) throw new OutOfMemory();
    words = withRoom(words, end + 1);
    words[end++] = word;
  };
  let row = 0;
  for (const [id, , head, tail] of audit.rows()) {
    ids[row++] = id;
    for (const part of [head, tail]) {
      for (const signed of parseList(part) ?? [undefined]) {
        if (isLiteral(signed, symbolCount)) push(fromSigned(signed));
        else faults.add(`row ${id} holds something that is not a literal`);
      }
    }
    push(END_OF_ROW);
  }
  const postings = new Postings(symbolCount, (visit) => {
    for (let at = 0, place = 0; at < end; at++) {
      if (words[at] === END_OF_ROW) place++;
      else visit(words[at], place);
    }
  });
  return { ids, postings };
}

export function checkIndex(audit: Audit, symbolCount: number, maxBytes: number): Outcome {
  const faults = new Faults();
  const { ids, postings } = indexOf(audit, symbolCount, maxBytes, faults);
  const compare = (signed: number, found: ArrayLike<number>): void => {
    const literal = fromSigned(signed);
    const due = isLiteral(signed, symbolCount) ? postings.ofLiteral(literal) : [];
    for (let i = 0, j = 0; i < due.length || j < found.length; ) {
      const wanted = i < due.length ? ids[due[i]] : Number.POSITIVE_INFINITY;
      if (j === found.length || wanted < found[j]) faults.add(`the entry (${signed}, ${ids[due[i++]]}) is missing`);
      else if (wanted > found[j]) faults.add(`the entry (${signed}, ${found[j++]}) is extra`);
      else {
        i++;
        j++;
      }
    }
  };
  const seen = new Set<number>();
  let entries = 0;
  for (const { literal, ids: found } of audit.postings()) {
    seen.add(literal);
    entries += found.length;
    compare(literal, found);
  }
  for (let literal = 0; literal < 2 * symbolCount; literal++) {
    if (!seen.has(toSigned(literal))) compare(toSigned(literal), []);
  }
  return faults.outcome(
    `${counted(entries, "entry", "entries")}, against the ${counted(postings.size, "literal")} of ${counted(ids.length, "row")}.`,
  );
}
