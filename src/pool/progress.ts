const PHASES = ["waiting", "reading", "simplifying", "compiling", "assembling", "writing"] as const;

/** How far one base has got. */
export interface Progress {
  readonly phase: (typeof PHASES)[number];
  /** Clauses or gates while compiling, rows while writing; otherwise 0. */
  readonly done: number;
  readonly total: number;
  /** Where labels are compiled one by one: how many are not finished. */
  readonly labelsLeft?: number;
}

/** What a model is like, as far as that decides which bounds would help it. */
const KINDS = ["unknown", "no assumptions", "tops", "other", "bounded"] as const;

export type ModelKind = (typeof KINDS)[number];

const KILOBYTES = 3;
const LABELS_LEFT = 4;
const KIND = 5;
const WORDS = 6;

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
    const [phase, done, total] = this.words;
    const labelsLeft = this.words[LABELS_LEFT];
    return { phase: PHASES[phase], done, total, ...(labelsLeft > 0 && { labelsLeft }) };
  }

  set labelsLeft(count: number) {
    this.words[LABELS_LEFT] = count;
  }

  get kind(): ModelKind {
    return KINDS[this.words[KIND]];
  }

  set kind(kind: ModelKind) {
    this.words[KIND] = KINDS.indexOf(kind);
  }

  /** Changes the count of bytes in the diagrams of all the job's threads, and gives the new count. */
  addBytes(bytes: number): number {
    const kilobytes = Math.round(bytes / 1024);
    return 1024 * (Atomics.add(this.words, KILOBYTES, kilobytes) + kilobytes);
  }
}
