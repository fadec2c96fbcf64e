/**
 * Which implicates become rows, and in what order.
 *
 * The order depends on the symbols alone, never on the diagram's variable order, so a row has the same id however
 * the base was compiled. Rows with one head lie together, and a lookup reads few pages.
 */

import { clausesOf, countClauses, countLiterals, countsBySize, type Diagram } from "../diagram/diagram.js";
import { ALL, type Completeness, SOME, upTo } from "../logic/completeness.js";
import { renumber } from "../logic/literal.js";
import type { SymbolInfo } from "../logic/model.js";
import type { Tables } from "./schema.js";

export const DEFAULT_MAX_ROWS = 1_000_000;
/** Very long rows count for more: the file holds this many literals for each row allowed. */
const LITERALS_PER_ROW = 100;

export interface Extent {
  readonly total: bigint;
  readonly rows: number;
  readonly literals: number;
  readonly completeness: Completeness;
}

/** With no limit given, rows that cannot be complete take no more than this, which keeps the file under 100 MB. */
const PARTIAL_BYTES = 80e6;
const PAGE_BYTES = 4096;

/** The limit on rows that a file was compiled with; `undefined` for the default. */
export const maxRowsOf = (header: Tables["base"]): number | undefined =>
  header.default_rows ? undefined : header.max_rows;

const maxLiteralsOf = (maxRows: number): number => LITERALS_PER_ROW * Math.max(maxRows, DEFAULT_MAX_ROWS);

/** At most what a row takes in its table and in both indexes. A long one may spill into a page of its own in two. */
function bytesOfRow(size: number, symbolCount: number): number {
  const text = size * `-${symbolCount},`.length;
  return 48 + 14 * size + 2.5 * text + (text > PAGE_BYTES / 5 ? 2 * PAGE_BYTES : 0);
}

/** All the implicates as rows; `undefined` if they do not fit. */
export function wholeExtent(diagram: Diagram, maxRows: number): Extent | undefined {
  const total = countClauses(diagram);
  if (total > maxRows) return undefined;
  const literals = countLiterals(diagram);
  return literals <= maxLiteralsOf(maxRows) ? { total, rows: Number(total), literals, completeness: ALL } : undefined;
}

/** The rows are all the implicates up to the greatest size that fits. */
export function extentOf(diagram: Diagram, symbolCount: number, givenMaxRows: number | undefined): Extent {
  const maxRows = givenMaxRows ?? DEFAULT_MAX_ROWS;
  const whole = wholeExtent(diagram, maxRows);
  if (whole !== undefined) return whole;
  const maxBytes = givenMaxRows === undefined ? PARTIAL_BYTES : Number.POSITIVE_INFINITY;
  let [rows, literals, bytes] = [0, 0, 0];
  for (const { size, count } of countsBySize(diagram)) {
    bytes += count * bytesOfRow(size, symbolCount);
    if (rows + count > maxRows || literals + size * count > maxLiteralsOf(maxRows) || bytes > maxBytes) {
      return { total: countClauses(diagram), rows, literals, completeness: size === 0 ? SOME : upTo(size - 1) };
    }
    rows += count;
    literals += size * count;
  }
  throw new Error("unreachable: the sizes have no end");
}

export interface Rows {
  /** Each row: the size of its head, the head, the size of its tail, the tail. */
  readonly words: Int32Array;
  /** Where each row starts in `words`, in the order of their ids. */
  readonly starts: Int32Array;
}

export function listRows(diagram: Diagram, order: Int32Array, symbols: readonly SymbolInfo[], extent: Extent): Rows {
  const words = new Int32Array(extent.literals + 2 * extent.rows);
  const starts = new Int32Array(extent.rows);
  if (extent.rows === 0) return { words, starts };
  const inTail = Uint8Array.from(order, (variable) => Number(symbols[variable].assumption));
  let row = 0;
  let end = 0;
  const { completeness } = extent;
  for (const clause of clausesOf(diagram, completeness.kind === "up to" ? completeness.size : undefined)) {
    starts[row++] = end;
    for (let part = 0; part < 2; part++) {
      const start = end++;
      for (const literal of clause) if (inTail[literal >> 1] === part) words[end++] = renumber(literal, order);
      words[start] = end - start - 1;
      sortRange(words, start + 1, end);
    }
  }
  sortRows(words, starts, 0, starts.length, 0);
  return { words, starts };
}

function sortRange(words: Int32Array, from: number, to: number): void {
  if (to - from > 32) {
    words.subarray(from, to).sort();
    return;
  }
  for (let i = from + 1; i < to; i++) {
    const word = words[i];
    let j = i;
    for (; j > from && words[j - 1] > word; j--) words[j] = words[j - 1];
    words[j] = word;
  }
}

/** Three-way radix quicksort (Bentley and Sedgewick). No row is a prefix of another, so none needs an end mark. */
function sortRows(words: Int32Array, starts: Int32Array, first: number, last: number, firstDepth: number): void {
  let [from, to, depth] = [first, last, firstDepth];
  // Only a damaged file has equal rows. They must not be compared past their end.
  for (; to - from > 1 && starts[from] + depth < words.length; depth++) {
    const pivot = words[starts[from + Math.floor(Math.random() * (to - from))] + depth];
    let less = from;
    let more = to;
    for (let i = from; i < more; ) {
      const start = starts[i];
      const word = words[start + depth];
      const swap = word < pivot ? less++ : word > pivot ? --more : i;
      starts[i] = starts[swap];
      starts[swap] = start;
      if (word <= pivot) i++;
    }
    if (less - from > 1) sortRows(words, starts, from, less, depth);
    if (to - more > 1) sortRows(words, starts, more, to, depth);
    from = less;
    to = more;
  }
}
