/** The state of a race, in memory that its threads share. */

const ENTERED = 0;
const LEFT = 1;
const CLOSED = 2;
const WORDS = 3;

export class RaceState {
  readonly words: Int32Array;

  constructor(words: Int32Array) {
    this.words = words;
  }

  static of(parts: number): RaceState {
    return new RaceState(new Int32Array(new SharedArrayBuffer(4 * WORDS * parts)));
  }

  /** Joins the work on a part, and gives the thread's place among those that have joined. */
  enter(part: number): number {
    return Atomics.add(this.words, WORDS * part + ENTERED, 1);
  }

  entered(part: number): number {
    return Atomics.load(this.words, WORDS * part + ENTERED);
  }

  /** A thread that has the solution sends it before it leaves. */
  leave(part: number): void {
    Atomics.add(this.words, WORDS * part + LEFT, 1);
  }

  haveAllLeft(part: number): boolean {
    return Atomics.load(this.words, WORDS * part + LEFT) === this.entered(part);
  }

  /** Tells every thread to stop work on a part. */
  close(part: number): void {
    Atomics.store(this.words, WORDS * part + CLOSED, 1);
    Atomics.notify(this.words, WORDS * part + CLOSED);
  }

  isClosed(part: number): boolean {
    return Atomics.load(this.words, WORDS * part + CLOSED) === 1;
  }

  awaitClosing(part: number, milliseconds: number): void {
    Atomics.wait(this.words, WORDS * part + CLOSED, 0, milliseconds);
  }
}
