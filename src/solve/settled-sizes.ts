/**
 * Keeps Theorem 11 within a limit on size.
 *
 * Resolution shortens clauses, so a long one cannot simply be dropped. But a literal is settled if its negation occurs
 * nowhere, or once its variable has had its last clause: it then stays in every resolvent. A clause whose settled
 * literals alone pass the limit leads to nothing within it. On a fault tree this is the usual truncation of products.
 */
import type { ClauseSets } from "../diagram/clause-sets.js";
import type { ClauseSet } from "../diagram/node-table.js";
import { roomOf, type Size, type SizeLimit, Truncation } from "../diagram/truncation.js";
import { type Literal, negate, renumber } from "../logic/literal.js";

export class SettledSizes {
  readonly #sets: ClauseSets;
  readonly #truncation: Truncation;
  readonly #room: Size;
  readonly #sizes: Int32Array;
  /** By literal over levels: its size if it is settled, else 0. */
  readonly #settled: Int32Array;
  /** By literal: the first step at which it is settled. */
  readonly #from: Int32Array;
  /** The literals that have a size, as they settle, and how many of them have. */
  readonly #queue: Literal[];
  #taken = 0;
  #levelOf: Int32Array | undefined;
  /** The number of settled literals at the last truncation, and the table's step count at which the next is due. */
  #truncatedWith = 0;
  #dueAt = 0;

  /** `last` gives, by literal, the last clause that holds it, or −1. */
  constructor(sets: ClauseSets, { sizes, limit }: SizeLimit, last: Int32Array) {
    this.#sets = sets;
    this.#sizes = sizes;
    this.#room = roomOf(limit);
    this.#settled = new Int32Array(sizes.length);
    this.#truncation = new Truncation(sets, this.#settled);
    this.#from = last.map((lastUse, literal) =>
      last[negate(literal)] < 0 ? 0 : Math.max(lastUse, last[negate(literal)]) + 1,
    );
    this.#queue = [...sizes.keys()]
      .filter((literal) => sizes[literal] !== 0)
      .sort((a, b) => this.#from[a] - this.#from[b]);
  }

  /** To be called before each step, with the implicates so far. Gives those that are still needed. */
  beforeStep(step: number, levelOf: Int32Array, implicates: ClauseSet): ClauseSet {
    if (levelOf !== this.#levelOf) {
      this.#levelOf = levelOf;
      this.#settled.fill(0);
      this.#taken = 0;
    }
    for (; this.#from[this.#queue[this.#taken]] <= step; this.#taken++) {
      const literal = this.#queue[this.#taken];
      this.#settled[renumber(literal, levelOf)] = this.#sizes[literal];
    }
    const { table } = this.#sets;
    // Truncating all the implicates costs about a step a node, so it waits until as much other work has been done.
    if (this.#taken === this.#truncatedWith || table.steps < this.#dueAt) return implicates;
    const needed = this.#truncation.truncate(implicates, this.#room, this.#taken);
    this.#truncatedWith = this.#taken;
    this.#dueAt = table.steps + table.size;
    return needed;
  }

  product(f: ClauseSet, g: ClauseSet): ClauseSet {
    return this.#truncation.product(f, g, this.#room);
  }
}
