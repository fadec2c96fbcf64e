/**
 * The models that the sieve has seen. A model is a bit for each literal, so it strikes out 32 candidates at a time.
 * A literal's signature is a bit for each model, so the models of a conjunction are found 32 at a time too.
 */

import type { Literal } from "../logic/literal.js";
import type { Solver } from "../sat/solver.js";
import { TUNABLES } from "../tunables.js";

/** A set of literals, a bit for each. */
export type LiteralBits = Int32Array;

export const wordsFor = (literalCount: number): number => (literalCount + 31) >> 5;
export const has = (bits: LiteralBits, literal: Literal): boolean => (bits[literal >> 5] & (1 << literal)) !== 0;
const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

export function include(bits: LiteralBits, literal: Literal): void {
  bits[literal >> 5] |= 1 << literal;
}

export function exclude(bits: LiteralBits, literal: Literal): void {
  if (literal >> 5 < bits.length) bits[literal >> 5] &= ~(1 << literal);
}

export function membersOf(bits: LiteralBits): Literal[] {
  const members: Literal[] = [];
  for (let at = 0; at < bits.length; at++) {
    for (let word = bits[at]; word !== 0; word &= word - 1) members.push(32 * at + lowestBit(word));
  }
  return members;
}

/** Up to 32 models. */
interface Block {
  readonly models: LiteralBits[];
  /** By variable: the models in which it is true. */
  readonly signatures: Int32Array;
}

export class SeenModels {
  /** How many words have been looked at. */
  work = 0;
  readonly #variableCount: number;
  readonly #blocks: Block[] = [];
  /** Room for the places of the words that still hold a candidate. */
  readonly #places: Int32Array;

  constructor(variableCount: number) {
    this.#variableCount = variableCount;
    this.#places = new Int32Array(wordsFor(2 * variableCount));
  }

  /** Keeps the solver's last model. */
  add(solver: Solver): void {
    const count = this.#variableCount;
    const blocks = this.#blocks;
    if (blocks.length === 0 || blocks[blocks.length - 1].models.length === 32) {
      // The first models are the most varied and the last are nearest to the work in hand, so the middle goes.
      if (12 * count * blocks.length > TUNABLES.sat.modelBytes) blocks.splice(blocks.length >> 1, 1);
      blocks.push({ models: [], signatures: new Int32Array(count) });
    }
    const { models, signatures } = blocks[blocks.length - 1];
    const model = new Int32Array(this.#places.length);
    const place = models.length;
    for (let variable = 0; variable < count; variable++) {
      const truth = +solver.holds(2 * variable);
      signatures[variable] |= truth << place;
      model[variable >> 4] |= (2 - truth) << (2 * variable);
    }
    models.push(model);
    this.work += count >> 3;
  }

  /** Takes out of `candidates` every literal that is true in some model of the conjunction. */
  strikeOut(conjunction: readonly Literal[], candidates: LiteralBits): void {
    const places = this.#places;
    let left = 0;
    for (let at = 0; at < candidates.length; at++) if (candidates[at] !== 0) places[left++] = at;
    let work = candidates.length;
    for (let block = 0; left > 0 && block < this.#blocks.length; block++, work++) {
      const { models, signatures } = this.#blocks[block];
      let fitting = -1 >>> (32 - models.length);
      for (let i = 0; i < conjunction.length; i++) fitting &= signatures[conjunction[i] >> 1] ^ -(conjunction[i] & 1);
      for (fitting |= 0; left > 0 && fitting !== 0; fitting &= fitting - 1) {
        const model = models[lowestBit(fitting)];
        let kept = 0;
        for (let i = 0; i < left; i++) {
          const at = places[i];
          candidates[at] &= ~model[at];
          if (candidates[at] !== 0) places[kept++] = at;
        }
        work += left;
        left = kept;
      }
    }
    this.work += work;
  }
}
