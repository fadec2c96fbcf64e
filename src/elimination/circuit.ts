/**
 * The arithmetic of an elimination, recorded as a circuit of gates a · b + c whose leaves are the weights.
 *
 * A circuit can be evaluated in any precision, again with other weights, and backwards for derivatives. Diagrams stay
 * small only if equal numbers are one gate, so each gate has a fingerprint: its exact value modulo four primes of 26 bits.
 * Gates with one fingerprint are merged, and two different numbers share one with a chance of about 2^−104. A weight that
 * may change, or is not known, gets a random fingerprint, so only what is equal for all its values is merged.
 */
import type { Literal } from "../logic/literal.js";
import type { Decimal } from "../probability/decimal.js";

export type Gate = number;
export type Fingerprint = readonly number[];

export const NOUGHT: Gate = 0;
export const UNIT: Gate = 1;
/** The first word of a leaf. Its second is the literal whose weight it is. */
export const LEAF = -1;

const PRIMES = [67108859, 67108837, 67108819, 67108777] as const;
const [P0, P1, P2, P3] = PRIMES;
const BYTES_PER_GATE = 28;

/** `x` is a whole number below 2^53. */
function modulo(x: number, prime: number): number {
  const rest = x - Math.floor(x * (1 / prime)) * prime;
  return (rest < 0 ? rest + prime : rest >= prime ? rest - prime : rest) | 0;
}

export function fingerprintOf({ digits, places }: Decimal): Fingerprint {
  return PRIMES.map((prime) => {
    // A tenth is the number that gives 1 when multiplied by 10.
    const tenth = ([1, 3, 7, 9].map((times) => times * prime + 1).find((n) => n % 10 === 0) as number) / 10;
    let residue = Number(digits % BigInt(prime));
    for (let place = 0; place < places; place++) residue = modulo(residue * tenth, prime);
    return residue;
  });
}

/** Fingerprints for `count` weights that sum to 1 and are otherwise unrelated to any number. */
export function freeFingerprints(count: number, random: () => number): Fingerprint[] {
  const others = Array.from({ length: count - 1 }, () => PRIMES.map((prime) => Math.floor(random() * prime)));
  return [
    ...others,
    PRIMES.map((prime, i) => others.reduce((left, other) => modulo(left + prime - other[i], prime), 1)),
  ];
}

export class Circuit {
  /** Three words a gate. A gate's operands are older than it is. */
  gates = new Int32Array(3 * 1024);
  size = 0;
  #fingerprints = new Int32Array(4 * 1024);
  #slots = new Int32Array(1024).fill(-1);
  #shared = 0;
  readonly #reserve: (bytes: number) => void;

  /** `reserve` is told before the circuit grows, and may throw. */
  constructor(reserve: (bytes: number) => void) {
    this.#reserve = reserve;
    for (const digits of [0n, 1n]) this.leaf(-1, fingerprintOf({ digits, places: 0 }));
  }

  get bytes(): number {
    return this.gates.byteLength + this.#fingerprints.byteLength + this.#slots.byteLength;
  }

  leaf(literal: Literal, fingerprint: Fingerprint): Gate {
    this.#fingerprints.set(fingerprint, 4 * this.size);
    return this.#add(LEAF, literal, 0, true);
  }

  /** a · b + c. Without `isShared` no equal gate is looked for, which saves the time where none is likely. */
  multiplyAdd(a: Gate, b: Gate, c: Gate, isShared = true): Gate {
    if (a === NOUGHT || b === NOUGHT) return c;
    if (c === NOUGHT && (a === UNIT || b === UNIT)) return a === UNIT ? b : a;
    const prints = this.#fingerprints;
    const at = 4 * this.size;
    const x = 4 * a;
    const y = 4 * b;
    const z = 4 * c;
    prints[at] = modulo(prints[x] * prints[y] + prints[z], P0);
    prints[at + 1] = modulo(prints[x + 1] * prints[y + 1] + prints[z + 1], P1);
    prints[at + 2] = modulo(prints[x + 2] * prints[y + 2] + prints[z + 2], P2);
    prints[at + 3] = modulo(prints[x + 3] * prints[y + 3] + prints[z + 3], P3);
    return this.#add(a, b, c, isShared);
  }

  isUnit(gate: Gate): boolean {
    return this.#fingerprints.subarray(4 * gate, 4 * gate + 4).every((residue) => residue === 1);
  }

  /** The slot of the gate with this one's fingerprint, or the free slot where it belongs. */
  #slotFor(gate: Gate): number {
    const prints = this.#fingerprints;
    const slots = this.#slots;
    const at = 4 * gate;
    const mask = slots.length - 1;
    let slot = (Math.imul(prints[at], 0x9e3779b1) >>> 4) ^ prints[at + 1];
    for (slot &= mask; slots[slot] >= 0; slot = (slot + 1) & mask) {
      const other = 4 * slots[slot];
      if (
        prints[other] === prints[at] &&
        prints[other + 1] === prints[at + 1] &&
        prints[other + 2] === prints[at + 2] &&
        prints[other + 3] === prints[at + 3]
      )
        break;
    }
    return slot;
  }

  /** The new gate's fingerprint is in its place already. */
  #add(a: number, b: number, c: number, isShared: boolean): Gate {
    const gate = this.size;
    if (3 * gate + 3 === this.gates.length || 2 * this.#shared > this.#slots.length) this.#grow();
    if (isShared) {
      const slot = this.#slotFor(gate);
      if (this.#slots[slot] >= 0) return this.#slots[slot];
      this.#slots[slot] = gate;
      this.#shared++;
    }
    this.gates[3 * gate] = a;
    this.gates[3 * gate + 1] = b;
    this.gates[3 * gate + 2] = c;
    return this.size++;
  }

  #grow(): void {
    if (2 * this.#shared > this.#slots.length) {
      const old = this.#slots;
      this.#reserve(2 * old.byteLength);
      this.#slots = new Int32Array(2 * old.length).fill(-1);
      for (let slot = 0; slot < old.length; slot++)
        if (old[slot] >= 0) this.#slots[this.#slotFor(old[slot])] = old[slot];
    }
    if (3 * this.size + 3 < this.gates.length) return;
    const capacity = 2 * (this.size + 1);
    this.#reserve(BYTES_PER_GATE * capacity);
    const [gates, fingerprints] = [new Int32Array(3 * capacity), new Int32Array(4 * capacity)];
    gates.set(this.gates);
    fingerprints.set(this.#fingerprints);
    [this.gates, this.#fingerprints] = [gates, fingerprints];
  }

  /** The gates that the outputs need, and the outputs' numbers among those. The circuit cannot be used afterwards. */
  finished(outputs: readonly Gate[]): { readonly gates: Int32Array; readonly outputs: Gate[] } {
    const { gates, size } = this;
    const moved = this.#fingerprints.fill(0, 0, size);
    for (const gate of [NOUGHT, UNIT, ...outputs]) moved[gate] = 1;
    for (let gate = size - 1; gate > UNIT; gate--)
      if (moved[gate] === 1 && gates[3 * gate] !== LEAF)
        moved[gates[3 * gate]] = moved[gates[3 * gate + 1]] = moved[gates[3 * gate + 2]] = 1;
    let count = 0;
    for (let gate = 0; gate < size; gate++) {
      if (moved[gate] === 0) continue;
      const isLeaf = gates[3 * gate] === LEAF;
      for (let i = 0; i < 3; i++) gates[3 * count + i] = isLeaf ? gates[3 * gate + i] : moved[gates[3 * gate + i]];
      moved[gate] = count++;
    }
    return { gates: gates.slice(0, 3 * count), outputs: outputs.map((gate) => moved[gate]) };
  }
}
