/** The reasons why parts of one answer are `null` or incomplete. */

import { type Degree, type Interval, type Part, priorOf, type Totals } from "../probability/masses.js";
import type { Wide } from "../probability/wide.js";

const TEXTS = {
  "impossible evidence": "the evidence has probability 0, so no degree is defined",
  "unknown probability": "a degree depends on an assumption that has no probability",
};

export class Notes {
  readonly #texts: string[] = [];

  /** To spread into the answer. */
  get field(): { readonly notes?: readonly string[] } {
    return this.#texts.length > 0 ? { notes: this.#texts } : {};
  }

  /** Gives `null`, to stand for the missing value. */
  add(reason: string): null {
    if (!this.#texts.includes(reason)) this.#texts.push(reason);
    return null;
  }

  /** The value, or `null` with a note on why there is none. `undefined` is out of reach, and `subject` opens that note. */
  orNull<Value extends number | object>(
    degree: Degree<Value> | undefined,
    subject = "an exact degree is",
  ): Value | null {
    if (degree === undefined) return this.add(`${subject} out of reach within the time and memory allowed`);
    return typeof degree === "string" ? this.add(TEXTS[degree]) : degree;
  }

  /** The same for a degree of which only an interval may be known. */
  numberOf(degree: Degree | Interval | undefined): number | null {
    return this.orNull(typeof degree === "object" ? undefined : degree);
  }

  /** The fields that are wanted. `conflict` is sp′(○), and `evidence` is 1 − sp′(○) as text, since it may underflow. */
  priorsOf(
    totals: Totals | undefined,
    wants: (field: "conflict" | "evidence") => boolean,
  ): { readonly conflict?: number | null; readonly evidence?: string | null } {
    const prior = (part: Part): Wide | null => this.orNull(totals && priorOf(totals, part));
    return {
      ...(wants("conflict") && { conflict: prior("conflict")?.toNumber() ?? null }),
      ...(wants("evidence") && { evidence: prior("consistent")?.toDecimal() ?? null }),
    };
  }
}
