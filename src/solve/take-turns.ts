import { outcomeOf } from "../schedule/scheduler.js";
export const ifAffordable = <R>(w: () => R): R | undefined => outcomeOf(w).value;
