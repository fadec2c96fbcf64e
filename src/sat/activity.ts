/**
 * Which variable to decide next (VSIDS): the one most involved in recent conflicts, from a binary heap.
 * Old conflicts fade because each new one counts for more, so no score is ever decayed in place.
 */
import { assert, CHECKS_CONTRACTS } from "../assert.js";
import { withRoom } from "../with-room.js";

const GROWTH = 1 / 0.95;
const CEILING = 1e100;
const ABSENT = -1;

export class Activity {
  #score: Float64Array;
  #heap: Int32Array;
  #place: Int32Array;
  #size: number;
  #increment = 1;

  constructor(variableCount: number) {
    this.#score = new Float64Array(variableCount);
    this.#heap = new Int32Array(variableCount);
    for (let variable = 0; variable < variableCount; variable++) this.#heap[variable] = variable;
    this.#place = this.#heap.slice();
    this.#size = variableCount;
  }

  /** Takes in the next variable. */
  add(variable: number): void {
    this.#score = withRoom(this.#score, variable + 1);
    this.#heap = withRoom(this.#heap, variable + 1);
    this.#place = withRoom(this.#place, variable + 1);
    this.#raise(variable, this.#size++);
  }

  bump(variable: number): void {
    this.#score[variable] += this.#increment;
    if (this.#place[variable] !== ABSENT) this.#raise(variable, this.#place[variable]);
  }

  decay(): void {
    this.#increment *= GROWTH;
    if (this.#increment < CEILING) return;
    for (let variable = 0; variable < this.#score.length; variable++) this.#score[variable] /= CEILING;
    this.#increment /= CEILING;
  }

  insert(variable: number): void {
    if (this.#place[variable] === ABSENT) this.#raise(variable, this.#size++);
  }

  /** Removes the most active variable. The heap must not be empty. */
  pop(): number {
    if (CHECKS_CONTRACTS) assert(this.#size > 0, "the heap is not empty");
    const heap = this.#heap;
    const score = this.#score;
    const top = heap[0];
    const size = --this.#size;
    const last = heap[size];
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && score[heap[child + 1]] > score[heap[child]]) child++;
      if (score[heap[child]] <= score[last]) break;
      this.#put(heap[child], at);
      at = child;
    }
    this.#put(last, at);
    this.#place[top] = ABSENT;
    return top;
  }

  #raise(variable: number, from: number): void {
    let at = from;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (this.#score[this.#heap[parent]] >= this.#score[variable]) break;
      this.#put(this.#heap[parent], at);
      at = parent;
    }
    this.#put(variable, at);
  }

  #put(variable: number, at: number): void {
    this.#heap[at] = variable;
    this.#place[variable] = at;
  }
}
