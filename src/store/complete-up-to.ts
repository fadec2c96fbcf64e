/** The column `complete_up_to` and the field `completeUpTo`: `null` for all, and −1 if even the empty clause is no row. */
import { ALL, type Completeness, SOME, upTo } from "../logic/completeness.js";

export const fromCompleteUpTo = (size: number | null): Completeness =>
  size === null ? ALL : size < 0 ? SOME : upTo(size);

export const toCompleteUpTo = (completeness: Completeness): number | null =>
  completeness.kind === "all" ? null : completeness.kind === "up to" ? completeness.size : -1;
