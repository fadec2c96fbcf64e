const PHASES = ["waiting", "reading", "simplifying", "compiling", "assembling", "writing"] as const;

/** How far one base has got. */
export interface Progress {
  readonly phase: (typeof PHASES)[number];
  /** Clauses or gates while compiling, rows while writing; otherwise 0. */
  readonly done: number;
  readonly total: number;
}

const KILOBYTES = 3;
const WORDS = 4;

/** A job's progress and memory, shared between threads: busy workers write it, and the main thread reads it. */
export class SharedProgress {
  readonly words: Int32Array;

  constructor(words: Int32Array = new Int32Array(new SharedArrayBuffer(4 * WORDS))) {
    this.words = words;
  }

  set(phase: Progress["phase"], done = 0, total = 0): void {
    this.words.set([PHASES.indexOf(phase), done, total]);
  }

  /** Records the progress of one strategy in a race, if it is the furthest on. */
  reach(done: number, total: number): void {
    const now = this.get();
    if (now.phase === "compiling" && done * now.total >= now.done * total) this.set("compiling", done, total);
  }

  get(): Progress {
    return { phase: PHASES[this.words[0]], done: this.words[1], total: this.words[2] };
  }

  /** Changes the count of bytes in the diagrams of all the job's threads, and gives the new count. */
  addBytes(bytes: number): number {
    const kilobytes = Math.round(bytes / 1024);
    return 1024 * (Atomics.add(this.words, KILOBYTES, kilobytes) + kilobytes);
  }
}
