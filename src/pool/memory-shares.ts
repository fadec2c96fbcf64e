/**
 * Keeps the jobs of a pool within one total of memory, without failing any that would fit alone.
 *
 * Jobs run side by side, each within an equal share. One that outgrows its share waits until the others have ended,
 * and runs again with the whole. Its first try wastes little, since diagrams grow quickly.
 */
import { availableParallelism, totalmem } from "node:os";
import { cancelled, OutOfMemory } from "../errors.js";

export const MEGABYTE = 2 ** 20;

/** Half the memory of the machine, or of the container, in megabytes. */
export const defaultMemory = (): number =>
  Math.floor(Math.min(totalmem(), process.constrainedMemory() || totalmem()) / 2 / MEGABYTE);

export const defaultWorkers = (): number => availableParallelism();

export class MemoryShares {
  readonly totalBytes: number;
  readonly #shares: number;
  readonly #newestFirst: boolean;
  #free: number;
  readonly #waiting: { readonly shares: number; readonly start: () => void }[] = [];

  constructor(totalBytes: number, shares: number, newestFirst = false) {
    this.#newestFirst = newestFirst;
    this.totalBytes = totalBytes;
    this.#shares = this.#free = shares;
  }

  get waiting(): number {
    return this.#waiting.length;
  }

  get shareBytes(): number {
    return this.totalBytes / this.#shares;
  }

  /** Runs `work` with the bytes that it may use, which are never more than `mostBytes`. */
  async run<Result>(
    mostBytes: number,
    work: (bytes: number) => Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result> {
    const [first, most] = [Math.min(mostBytes, this.shareBytes), Math.min(mostBytes, this.totalBytes)];
    try {
      return await this.#holding(1, () => work(first), signal);
    } catch (error) {
      if (!(error instanceof OutOfMemory) || first === most) throw error;
      return this.#holding(this.#shares, () => work(most), signal);
    }
  }

  async #holding<Result>(shares: number, work: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    if (signal?.aborted) throw cancelled();
    await new Promise<void>((resolve, reject) => {
      const start = (): void => {
        signal?.removeEventListener("abort", leave);
        resolve();
      };
      const place = { shares, start };
      const leave = (): void => {
        this.#waiting.splice(this.#waiting.indexOf(place), 1);
        reject(cancelled());
        this.#admit();
      };
      signal?.addEventListener("abort", leave);
      if (this.#newestFirst) this.#waiting.unshift(place);
      else this.#waiting.push(place);
      this.#admit();
    });
    try {
      return await work();
    } finally {
      this.#free += shares;
      this.#admit();
    }
  }

  /** Strictly in order, so that small jobs cannot keep a large one waiting for ever. */
  #admit(): void {
    for (let next = this.#waiting[0]; next !== undefined && next.shares <= this.#free; next = this.#waiting[0]) {
      this.#waiting.shift();
      this.#free -= next.shares;
      next.start();
    }
  }
}
