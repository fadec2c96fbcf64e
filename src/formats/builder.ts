import { LIMITS } from "../limits.js";
import type { Literal } from "../logic/literal.js";
import type { Model, Statement } from "../logic/model.js";
import { foldName } from "../logic/names.js";
import { Fault, mention } from "./fault.js";
import type { ReadOptions } from "./format.js";
import { type Input, Report } from "./report.js";
import { excessOf } from "./size.js";

/** Adds one source to the model, and its faults to `builder.report`. */
export type Reader = (input: Input, builder: Builder, options: ReadOptions) => void;

interface Assumption {
  readonly probability: number | null;
  readonly file: string;
  readonly line: number;
}

/** The model that the readers fill. Sources share a symbol when they use the same name. */
export class Builder {
  readonly report = new Report();
  /** The names of the top gates. */
  readonly top: string[] = [];
  readonly #names: string[] = [];
  readonly #variables = new Map<string, number>();
  /** From a case-folded name to the name as written, where the two differ. */
  readonly #folded = new Map<string, string>();
  readonly #assumptions = new Map<number, Assumption>();
  readonly #defaultAssumptions = new Map<number, Assumption>();
  /** Variable to DIMACS number and back; `null` where sources disagree. */
  readonly #numbers = new Map<number, number | null>();
  readonly #owners = new Map<number, number | null>();
  readonly #hidden = new Set<Literal>();
  readonly #kept = new Set<Literal>();
  readonly #statements: Statement[] = [];
  /** The declared variables that nothing has used yet, with the place of each declaration. */
  readonly #unused = new Map<number, { readonly input: Input; readonly offset: number }>();

  /** The variable of a name that stands at `offset`. New names are normalised to NFC, and numbered as they come. */
  symbol(name: string, input: Input, offset: number): number {
    const known = this.#variables.get(name);
    if (known !== undefined) {
      if (this.#unused.size > 0) this.#unused.delete(known);
      return known;
    }
    const normal = name.normalize();
    if (normal !== name) return this.symbol(normal, input, offset);
    if (this.#names.length === LIMITS.symbols) {
      this.report.fault(input, new Fault("limit", offset, `a base may have at most ${LIMITS.symbols} symbols`));
      this.report.check();
    }
    const folded = foldName(name);
    const twin = folded !== name && this.#variables.has(folded) ? folded : this.#folded.get(folded);
    if (twin === undefined) {
      if (folded !== name) this.#folded.set(folded, name);
    } else {
      const message = `${mention(name)} and ${mention(twin)} differ only in case; they are two symbols`;
      this.report.warn(input, offset, "similar names", message);
    }
    this.#variables.set(name, this.#names.length);
    return this.#names.push(name) - 1;
  }

  get symbolCount(): number {
    return this.#names.length;
  }

  /** Asks for a warning, unless the variable is named again. */
  expectUse(variable: number, input: Input, offset: number): void {
    this.#unused.set(variable, { input, offset });
  }

  number(variable: number, number: number): void {
    this.#numbers.set(variable, agreed(this.#numbers.get(variable), number));
    this.#owners.set(number, agreed(this.#owners.get(number), variable));
  }

  /** Throws a fault at `offset` if the variable is already assumed with another probability. */
  assume(variable: number, assumption: Assumption, offset: number): void {
    const first = this.#assumptions.get(variable);
    if (first === undefined) this.#assumptions.set(variable, assumption);
    else if (first.probability !== assumption.probability) {
      const how = first.probability === null ? "no probability" : `probability ${first.probability}`;
      const name = mention(this.#names[variable]);
      throw new Fault("bad-input", offset, `${name} is already assumed with ${how} at ${first.file}:${first.line}`);
    }
  }

  /** Assumes a variable, unless some source calls `assume` on it. Returns the earlier default, if any. */
  assumeByDefault(variable: number, assumption: Assumption): Assumption | undefined {
    const first = this.#defaultAssumptions.get(variable);
    if (first === undefined) this.#defaultAssumptions.set(variable, assumption);
    return first;
  }

  /** Leaves a literal out of the default production field, unless it is an assumption's or some source keeps it. */
  hide(literal: Literal): void {
    this.#hidden.add(literal);
  }

  keep(literal: Literal): void {
    this.#kept.add(literal);
  }

  add(statement: Statement): void {
    const message = excessOf(statement.formula);
    if (message === undefined) this.#statements.push(statement);
    else this.report.error("limit", { file: statement.file, line: statement.line, message });
  }

  /** The model, unless a reader has reported an error. */
  finish(): Model {
    this.report.check();
    for (const [variable, { input, offset }] of this.#unused) {
      const message = `no statement uses the assumption ${mention(this.#names[variable])}; is its name misspelt?`;
      this.report.warn(input, offset, "unused assumptions", message);
    }
    const symbols = this.#names.map((name, variable) => {
      const assumption = this.#assumptions.get(variable) ?? this.#defaultAssumptions.get(variable);
      const number = this.#numbers.get(variable) ?? null;
      return {
        name,
        assumption: assumption !== undefined,
        probability: assumption?.probability ?? null,
        number: number !== null && this.#owners.get(number) === variable ? number : null,
      };
    });
    const field = new Uint8Array(2 * symbols.length).fill(1);
    for (const literal of this.#hidden)
      field[literal] = Number(this.#kept.has(literal) || symbols[literal >> 1].assumption);
    return { symbols, statements: this.#statements, field, bounds: {}, top: this.top };
  }
}

function agreed(before: number | null | undefined, now: number): number | null {
  return before === undefined || before === now ? now : null;
}
