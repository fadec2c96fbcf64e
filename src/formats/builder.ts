import { LIMITS } from "../limits.js";
import type { Expression, ModelExpressions } from "../logic/expression/expression.js";
import type { Feature } from "../logic/feature-tree.js";
import type { FieldBounds } from "../logic/field-bounds.js";
import { count } from "../logic/formula.js";
import { type Literal, positive } from "../logic/literal.js";
import type { Model, Statement, SymbolInfo } from "../logic/model.js";
import { foldName, isKeyword } from "../logic/names.js";
import { printFormula } from "../logic/print.js";
import type { Risk } from "../logic/risk.js";
import { Fault, mention } from "./fault.js";
import type { ReadOptions } from "./format.js";
import { type Input, Report } from "./report.js";
import { excessOf } from "./size.js";

/** Adds one source to the model, and its faults to `builder.report`. */
export type Reader = (input: Input, builder: Builder, options: ReadOptions) => void;

interface Place {
  readonly file: string;
  readonly line: number;
}

interface Assumption extends Place {
  readonly probability: number | null;
  readonly choice?: string;
}

/** One value of a choice, and where it is written. Its symbol is named `choice.value`. */
export interface Value {
  readonly variable: number;
  readonly probability: number;
  readonly offset: number;
}

interface Choice extends Place {
  /** As written, for explanations. */
  readonly text?: string;
  readonly values: readonly Value[];
}

type Notes = Pick<SymbolInfo, "description" | "isBasicEvent" | "fault">;

export interface BuiltModel extends Model {
  /** The variables that were assumptions of probability 0 or 1, if those are fixed. */
  readonly constants?: ReadonlySet<number>;
}

/** The model that the readers fill. Sources share a symbol when they use the same name. */
export class Builder {
  readonly report = new Report();
  /** The names of the top gates, or of the sequences. */
  readonly top: string[] = [];
  /** These bounds hold unless the user gives others. */
  bounds: FieldBounds = {};
  missionTime: number | undefined;
  expressions: Omit<ModelExpressions, "probabilities"> | undefined;
  readonly #derived = new Map<number, Expression>();
  risk: Risk | undefined;
  /** The features of all the trees, by name. */
  readonly features = new Map<string, Feature>();
  /** The names that spell a keyword. */
  readonly keywordNames: Set<string>;
  readonly #notes = new Map<number, Notes>();
  readonly #faults = new Map<number, { readonly input: Input; readonly offset: number }>();
  readonly #choices = new Map<string, Choice>();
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

  constructor(keywordNames: Iterable<string> = []) {
    this.keywordNames = new Set(keywordNames);
  }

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
    if (isKeyword(folded)) this.keywordNames.add(name);
    this.#variables.set(name, this.#names.length);
    return this.#names.push(name) - 1;
  }

  /** Whether a symbol or a choice has this name. */
  has(name: string): boolean {
    return this.#variables.has(name) || this.#choices.has(name);
  }

  note(variable: number, notes: Notes): void {
    this.#notes.set(variable, { ...this.#notes.get(variable), ...notes });
  }

  /** Says what an assumption's probability was worked out from. */
  derive(variable: number, expression: Expression): void {
    if (typeof expression !== "number") this.#derived.set(variable, expression);
  }

  /** Declares the literal to be its assumption's fault. Throws if the opposite is declared. */
  declareFault(literal: Literal, input: Input, offset: number): void {
    const [variable, fault] = [literal >> 1, (literal & 1) === 0];
    if (this.#notes.get(variable)?.fault === !fault)
      throw new Fault(
        "bad-input",
        offset,
        `the opposite is already declared as the fault of ${mention(this.#names[variable])}`,
      );
    this.note(variable, { fault });
    this.#faults.set(variable, { input, offset });
  }

  #checkFaults(): void {
    for (const [variable, { input, offset }] of this.#faults) {
      const refuse = (message: string): void => this.report.fault(input, new Fault("bad-input", offset, message));
      const { choice, file } = this.#assumptions.get(variable) ?? this.#defaultAssumptions.get(variable) ?? {};
      if (file === undefined) refuse(`${mention(this.#names[variable])} is not an assumption, so it cannot be a fault`);
      if (choice === undefined) continue;
      const declared = this.#choices.get(choice)?.values.map((value) => this.#notes.get(value.variable)?.fault) ?? [];
      if (declared.every((fault) => fault) || declared.filter((fault) => fault === false).length > 1)
        refuse(`the faults of the choice ${mention(choice)} must leave it one normal value`);
    }
  }

  get names(): readonly string[] {
    return this.#names;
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
    else if (first.probability !== assumption.probability || first.choice !== assumption.choice) {
      const how = first.probability === null ? "no probability" : `probability ${first.probability}`;
      const what =
        first.choice === undefined ? `assumed with ${how}` : `a value of the choice ${mention(first.choice)}`;
      const name = mention(this.#names[variable]);
      throw new Fault("bad-input", offset, `${name} is already ${what} at ${first.file}:${first.line}`);
    }
  }

  /** Makes assumptions of which exactly one holds. Their probabilities sum to 1. Throws a fault at a clash. */
  choose(name: string, choice: Choice, offset: number): void {
    const { file, line, values } = choice;
    if (values.length > LIMITS.choiceValues) {
      const message = `a choice may have at most ${LIMITS.choiceValues} values, and ${mention(name)} has ${values.length}`;
      throw new Fault("limit", offset, message);
    }
    const seen = new Map<number, number>();
    for (const { variable, probability, offset } of values) {
      if (seen.has(variable)) throw new Fault("bad-input", offset, `${mention(this.#names[variable])} is listed twice`);
      seen.set(variable, probability);
    }
    const first = this.#choices.get(name);
    if (first !== undefined) {
      const isSame = first.values.every(({ variable, probability }) => seen.get(variable) === probability);
      if (isSame && first.values.length === values.length) return;
      const message = `the choice ${mention(name)} already has other values or probabilities at ${first.file}:${first.line}`;
      throw new Fault("bad-input", offset, message);
    }
    for (const { variable, probability, offset } of values)
      this.assume(variable, { probability, file, line, choice: name }, offset);
    this.#choices.set(name, choice);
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
  finish({ fixCertain }: ReadOptions = {}): BuiltModel {
    this.report.check();
    this.#checkFaults();
    for (const [variable, { input, offset }] of this.#unused) {
      const message = `no statement uses the assumption ${mention(this.#names[variable])}; is its name misspelt?`;
      this.report.warn(input, offset, "unused assumptions", message);
    }
    for (const [name, { file, line }] of this.#choices) {
      if (!this.#variables.has(name)) continue;
      const message = `${mention(name)} is a choice, and also a symbol that has nothing to do with its values`;
      this.report.warnings.push({ file, line, message });
    }
    const constants = new Map<number, Assumption>();
    // A value's probability may be 1 by rounding, while another's is not 0.
    const isCertain = ({ probability, choice }: Assumption): boolean =>
      probability === 0 ||
      (probability === 1 &&
        (choice === undefined ||
          this.#choices.get(choice)?.values.filter((value) => value.probability > 0).length === 1));
    const symbols = this.#names.map((name, variable): SymbolInfo => {
      let assumption = this.#assumptions.get(variable) ?? this.#defaultAssumptions.get(variable);
      if (fixCertain && assumption !== undefined && isCertain(assumption)) {
        constants.set(variable, assumption);
        assumption = undefined;
      }
      const { description, isBasicEvent, fault } = this.#notes.get(variable) ?? {};
      const number = this.#numbers.get(variable) ?? null;
      return {
        name,
        assumption: assumption !== undefined,
        probability: assumption?.probability ?? null,
        number: number !== null && this.#owners.get(number) === variable ? number : null,
        ...(description !== undefined && { description }),
        ...(isBasicEvent && assumption && { isBasicEvent }),
        ...(fault !== undefined && assumption && { fault }),
        ...(assumption?.choice !== undefined && { choice: assumption.choice }),
      };
    });
    const field = new Uint8Array(2 * symbols.length).fill(1);
    for (const literal of this.#hidden)
      field[literal] = Number(this.#kept.has(literal) || symbols[literal >> 1].assumption);
    const state = (formula: Statement["formula"], { file, line, text }: Omit<Choice, "values">): void =>
      this.add({ formula, fact: false, file, line, text: text ?? printFormula(formula, symbols) });
    for (const choice of this.#choices.values()) {
      const open = choice.values.filter(({ variable }) => !constants.has(variable));
      if (open.length > 0)
        state(
          count(
            1,
            1,
            open.map(({ variable }) => positive(variable)),
          ),
          choice,
        );
    }
    for (const [variable, assumption] of constants) {
      state(positive(variable) | Number(assumption.probability === 0), assumption);
      field.fill(0, 2 * variable, 2 * variable + 2);
    }
    this.report.check();
    const { bounds, top, missionTime } = this;
    return {
      symbols,
      statements: this.#statements,
      field,
      bounds,
      top,
      ...(missionTime !== undefined && { missionTime }),
      ...(this.features.size > 0 && { features: [...this.features.values()] }),
      ...(this.risk && { risk: this.risk }),
      ...(this.expressions && { expressions: this.#expressionsWith(this.expressions, constants) }),
      ...(fixCertain && { constants: new Set(constants.keys()) }),
    };
  }

  /** The probability of an assumption that was made a constant must stay as it is. */
  #expressionsWith(
    { parameters, conditions }: Omit<ModelExpressions, "probabilities">,
    constants: ReadonlyMap<number, Assumption>,
  ): ModelExpressions {
    const [probabilities, all] = [new Map(this.#derived), [...conditions]];
    for (const [variable, { probability, file, line }] of constants) {
      const expression = probabilities.get(variable);
      if (expression === undefined) continue;
      probabilities.delete(variable);
      const reason = `the probability of ${mention(this.#names[variable])} at ${file}:${line}, which was fixed as ${probability}`;
      all.push({ expression: ["eq", expression, probability ?? 0], reason });
    }
    return { parameters, probabilities, conditions: all };
  }
}

function agreed(before: number | null | undefined, now: number): number | null {
  return before === undefined || before === now ? now : null;
}
