/** The reasons why parts of one answer are `null` or incomplete. */
import { type Degree, type Interval, priorOf, type Totals } from "../probability/masses.js";

const TEXTS = {
  "impossible evidence": "the evidence has probability 0, so no degree is defined",
  "unknown probability": "a degree depends on an assumption that has no probability",
  "out of reach": "an exact degree is out of reach within the time and memory allowed",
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

  /** The value, or `null` with a note on why there is none. `undefined` stands for one that is out of reach. */
  orNull<Value extends number | object>(degree: Degree<Value> | undefined): Value | null {
    if (degree === undefined) return this.add(TEXTS["out of reach"]);
    return typeof degree === "string" ? this.add(TEXTS[degree]) : degree;
  }

  /** The same for a degree of which only an interval may be known. */
  numberOf(degree: Degree | Interval | undefined): number | null {
    return this.orNull(typeof degree === "object" ? undefined : degree);
  }

  /** Those of the fields `conflict` and `evidence` that are wanted. */
  priorsOf(
    totals: Totals | undefined,
    wants: (field: "conflict" | "evidence") => boolean,
  ): { readonly conflict?: number | null; readonly evidence?: string | null } {
    return {
      ...(wants("conflict") && { conflict: this.conflictOf(totals) }),
      ...(wants("evidence") && { evidence: this.evidenceOf(totals) }),
    };
  }

  /** sp′(○). */
  conflictOf(totals: Totals | undefined): number | null {
    return this.orNull(totals && priorOf(totals, "conflict"))?.toNumber() ?? null;
  }

  /** 1 − sp′(○), which may be far too small for a double. */
  evidenceOf(totals: Totals | undefined): string | null {
    return this.orNull(totals && priorOf(totals, "consistent"))?.toDecimal() ?? null;
  }
}
