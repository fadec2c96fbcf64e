/** A diagram as blobs: in parts, since a blob is limited in size, and each with a checksum. */

import { endianness } from "node:os";
import { crc32 } from "node:zlib";
import type Sqlite from "better-sqlite3";
import type { Diagram } from "../diagram/diagram.js";
import { BOTTOM, type Ref } from "../diagram/node-table.js";
import type { Ordered } from "../diagram/ordered.js";
import { damaged } from "./connection.js";
import { build, prepare, rowsOf, type Tables } from "./schema.js";

const WORDS_PER_PART = 1 << 22;

type Part = Tables["diagram"];

const littleEndian = (bytes: Buffer): Buffer => (endianness() === "LE" ? bytes : Buffer.from(bytes).swap32());

/** Part 0 is the root and the order; the nodes follow. */
export function partsOf({ diagram: { nodes, root }, order }: Ordered<Ref>): Part[] {
  const first = new Int32Array(order.length + 1);
  first[0] = root;
  first.set(order, 1);
  const parts: Int32Array[] = [first];
  for (let at = 0; at < nodes.length; at += WORDS_PER_PART) parts.push(nodes.subarray(at, at + WORDS_PER_PART));
  return parts.map(({ buffer, byteOffset, byteLength }, part) => {
    const words = littleEndian(Buffer.from(buffer, byteOffset, byteLength));
    return { part, words, crc32: crc32(words) };
  });
}

function wordsOf(parts: readonly Part[], path: string): Int32Array {
  if (parts.length === 0) throw damaged(path, "a part of its diagram is missing");
  const words = new Int32Array(parts.reduce((sum, row) => sum + (row.words.length >> 2), 0));
  let at = 0;
  for (const row of parts) {
    if (row.words.length % 4 !== 0 || crc32(row.words) !== row.crc32) {
      throw damaged(path, `part ${row.part} of its diagram fails its checksum`);
    }
    const bytes = littleEndian(Buffer.from(row.words.buffer, row.words.byteOffset, row.words.length));
    new Uint8Array(words.buffer).set(bytes, at);
    at += bytes.length;
  }
  return words;
}

/** The variable at each level, from part 0. No symbol may stand twice. */
function orderOf(first: Int32Array, path: string, symbolCount: number): Int32Array {
  const order = first.subarray(1);
  if (
    order
      .toSorted()
      .some((variable, i, sorted) => variable < 0 || variable >= symbolCount || variable === sorted[i - 1])
  )
    throw damaged(path, "its diagram does not match its symbols");
  return order;
}

function isWellFormed({ nodes, root }: Diagram<Ref>, levels: number, isBdd: boolean): boolean {
  const isRef = (ref: Ref): boolean => (isBdd ? (ref & 2) === 0 : ref === 1 || (ref & 3) === 0);
  let sound = nodes.length % 4 === 0 && nodes[0] === BOTTOM && nodes[1] === BOTTOM;
  sound &&= isRef(root) && (root & ~1) === nodes.length - 4;
  for (let at = 4; sound && at < nodes.length; at += 4) {
    sound = nodes[at] >= 0 && nodes[at] < levels;
    sound &&= isBdd
      ? nodes[at + 1] !== nodes[at + 2] && (nodes[at + 2] & 1) === 0 && nodes[at + 3] === 0
      : (nodes[at + 1] | nodes[at + 2]) !== 0;
    for (let i = 1; i < 4; i++)
      sound &&= nodes[at + i] < at && isRef(nodes[at + i]) && nodes[nodes[at + i] & ~1] > nodes[at];
  }
  return sound;
}

/** `parts` are all of one diagram, in order. */
export function fromParts(parts: readonly Part[], path: string, symbolCount: number, isBdd: boolean): Ordered<Ref> {
  const first = wordsOf(
    parts.filter(({ part }) => part === 0),
    path,
  );
  const order = orderOf(first, path, symbolCount);
  const diagram = { nodes: wordsOf(parts.slice(1), path), root: first[0] };
  if (!isWellFormed(diagram, order.length, isBdd)) throw damaged(path, "its diagram is malformed");
  return { diagram, order };
}

/** The main diagram's order, which holds every symbol. */
export function readOrder(db: Sqlite.Database, path: string, symbolCount: number): Int32Array {
  const first = prepare(db, build.selectFrom("diagram").selectAll().where("part", "=", 0));
  const order = orderOf(wordsOf(first.all(), path), path, symbolCount);
  if (order.length !== symbolCount) throw damaged(path, "its diagram does not match its symbols");
  return order;
}

export function readDiagram(db: Sqlite.Database, path: string, symbolCount: number): Diagram {
  return fromParts(rowsOf(db, "diagram", "part"), path, symbolCount, false).diagram;
}
