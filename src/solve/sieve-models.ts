/**
 * The models that the sieve has seen. A model is a bit for each literal, so it strikes out 32 candidates at a time.
 * A literal's signature is a bit for each model, so a candidate is checked against 32 models at a time.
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

/** After this many models so few candidates are left that their signatures are quicker. */
const MODELS_BY_WORDS = 16;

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

  constructor(variableCount: number) {
    this.#variableCount = variableCount;
  }

  /** Keeps the solver's last model. */
  add(solver: Solver): void {
    const count = this.#variableCount;
    const blocks = this.#blocks;
    if (blocks.length === 0 || blocks[blocks.length - 1].models.length === 32) {
      // The first models are the most varied and the last the most relevant, so a middle block is dropped.
      if (12 * count * blocks.length > TUNABLES.sat.modelBytes) blocks.splice(blocks.length >> 1, 1);
      blocks.push({ models: [], signatures: new Int32Array(count) });
    }
    const { models, signatures } = blocks[blocks.length - 1];
    const model = new Int32Array(wordsFor(2 * count));
    const place = models.length;
    for (let variable = 0; variable < count; variable++) {
      const truth = +solver.holds(2 * variable);
      signatures[variable] |= truth << place;
      model[variable >> 4] |= (2 - truth) << (2 * variable);
    }
    models.push(model);
    this.work += count >> 3;
  }

  /** The literals of `open` that are true in no model of the conjunction. */
  unseen(conjunction: readonly Literal[], open: LiteralBits): Literal[] {
    const blocks = this.#blocks;
    const bits = open.slice();
    let block = 0;
    // The first few models strike out most candidates, a word at a time.
    for (let used = 0; used < MODELS_BY_WORDS && block < blocks.length; block++) {
      let fitting = modelsOf(conjunction, blocks[block]);
      for (; fitting !== 0 && used < MODELS_BY_WORDS; fitting &= fitting - 1, used++) {
        const model = blocks[block].models[lowestBit(fitting)];
        for (let at = 0; at < bits.length; at++) bits[at] &= ~model[at];
        this.work += bits.length;
      }
    }
    const candidates = membersOf(bits);
    let left = candidates.length;
    for (block = Math.max(0, block - 1); left > 0 && block < blocks.length; block++) {
      const fitting = modelsOf(conjunction, blocks[block]);
      if (fitting === 0) continue;
      const { signatures } = blocks[block];
      let kept = 0;
      for (let i = 0; i < left; i++) {
        const literal = candidates[i];
        if (((signatures[literal >> 1] ^ -(literal & 1)) & fitting) === 0) candidates[kept++] = literal;
      }
      this.work += left;
      left = kept;
    }
    this.work += block;
    candidates.length = left;
    return candidates;
  }
}

/** A bit for each of the block's models in which the conjunction holds. */
function modelsOf(conjunction: readonly Literal[], { models, signatures }: Block): number {
  let fitting = ~(-2 << (models.length - 1));
  for (let i = 0; i < conjunction.length; i++) fitting &= signatures[conjunction[i] >> 1] ^ -(conjunction[i] & 1);
  return fitting;
}
