/** What `verify` says. */

import type { Clause } from "../logic/literal.js";
import type { SymbolInfo } from "../logic/model.js";
import { quoteName } from "../logic/names.js";
import { counted } from "../text.js";

/** In the order of the report. */
export const CHECKS = [
  "integrity",
  "schema",
  "symbols",
  "statements",
  "diagram",
  "labels",
  "base",
  "rows",
  "index",
  "field",
  "source",
  "consistent",
  "implied",
  "prime",
  "functions",
  "tops",
  "complete",
] as const;

/** These are left out of the report on a file that has nothing for them. */
export const OPTIONAL_CHECKS: readonly Check["name"][] = ["labels", "functions", "tops"];

export interface Check {
  readonly name: (typeof CHECKS)[number];
  /** `skipped`: no fault was found, but the check did not run, or did not finish. */
  readonly status: "passed" | "failed" | "skipped";
  /** A sentence on what was covered. */
  readonly covered: string;
  readonly faultCount: number;
  /** The first few. */
  readonly faults: readonly string[];
}

export interface Verification {
  readonly database: string;
  /** No check failed. Some may have been skipped. */
  readonly ok: boolean;
  readonly checks: readonly Check[];
}

export type Outcome = Omit<Check, "name">;

const MAX_FAULTS = 5;
const MAX_LITERALS = 12;
const MAX_TEXT = 80;

export class Faults {
  #count = 0;
  readonly #first: string[] = [];

  add(fault: string): void {
    if (this.#count++ < MAX_FAULTS) this.#first.push(fault);
  }

  outcome(covered: string, isFinished = true): Outcome {
    const status = this.#count > 0 ? "failed" : isFinished ? "passed" : "skipped";
    return { status, covered, faultCount: this.#count, faults: this.#first };
  }
}

export const skipped = (covered: string): Outcome => new Faults().outcome(covered, false);

export function failed(covered: string, fault: string): Outcome {
  return { status: "failed", covered, faultCount: 1, faults: [fault] };
}

export const brief = (text: string): string => (text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text);

export function clauseText(clause: Clause, symbols: readonly SymbolInfo[]): string {
  const words = clause
    .slice(0, MAX_LITERALS)
    .map((literal) => (literal & 1 ? "!" : "") + brief(quoteName(symbols[literal >> 1].name)));
  if (clause.length > MAX_LITERALS) words.push(`… (${counted(clause.length, "literal")})`);
  return words.join(" | ") || "false";
}
