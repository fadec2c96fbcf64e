import { LIMITS } from "../limits.js";
import type { Expression, ModelExpressions } from "../logic/expression/expression.js";
import type { Feature } from "../logic/feature-tree.js";
import type { FieldBounds } from "../logic/field-bounds.js";
import { count, type Formula } from "../logic/formula.js";
import { isNegative, type Literal, positive, variableOf } from "../logic/literal.js";
import type { Model, Statement, SymbolInfo } from "../logic/model.js";
import { foldName, isKeyword } from "../logic/names.js";
import { printFormula } from "../logic/print.js";
import type { Risk } from "../logic/risk.js";
import { Fault, mention } from "./fault.js";
import type { ReadOptions } from "./format.js";
import { Report } from "./report.js";
import { excessOf } from "./size.js";
import { type Input, lineOf, type Place, where } from "./source.js";

/** Adds one source to the model, and its faults to `builder.report`. It throws one past which it cannot read. */
export type Reader = (input: Input, builder: Builder, options: ReadOptions) => void;

interface Assumption {
  readonly probability: number | null;
  readonly place: Place;
  readonly choice?: Choice;
}

interface Choice {
  readonly name: string;
  readonly place: Place;
  /** As written, for explanations. */
  readonly text?: string;
  /** The symbol of each is named `choice.value`. One with no offset of its own stands where the choice does. */
  readonly values: readonly { readonly variable: number; readonly probability: number; readonly offset?: number }[];
}

/** What the sources have said of a symbol so far. */
interface Draft {
  readonly name: string;
  description?: string;
  isBasicEvent?: boolean;
  fault?: boolean;
  assumption?: Assumption;
  /** What it is unless some source calls `assume` on it. */
  defaultAssumption?: Assumption;
  /** Its DIMACS number; `null` where sources disagree. */
  number?: number | null;
}

export interface BuiltModel extends Model {
  /** The variables that were assumptions of probability 0 or 1, if those are fixed. */
  readonly constants?: ReadonlySet<number>;
}

/** The model that the readers fill. Sources share a symbol when they use the same name. */
export class Builder {
  readonly report = new Report();
  /** By variable. */
  readonly symbols: Draft[] = [];
  /** The literals that the default production field leaves out, unless they are an assumption's or are `kept`. */
  readonly hidden = new Set<Literal>();
  readonly kept = new Set<Literal>();
  /** The declared variables that nothing has named again, with the place of each declaration. They draw a warning. */
  readonly unused = new Map<number, Place>();
  /** The names of the top gates, or of the sequences. */
  readonly top: string[] = [];
  /** These bounds hold unless the user gives others. */
  bounds: FieldBounds = {};
  missionTime: number | undefined;
  expressions: Omit<ModelExpressions, "probabilities"> | undefined;
  risk: Risk | undefined;
  /** The features of all the trees, by name. */
  readonly features = new Map<string, Feature>();
  /** The names that spell a keyword. */
  readonly keywordNames: Set<string>;
  readonly #derived = new Map<number, Expression>();
  readonly #faults = new Map<Draft, Place>();
  readonly #choices = new Map<string, Choice>();
  readonly #variables = new Map<string, number>();
  /** From a case-folded name to the name as written, where the two differ. */
  readonly #folded = new Map<string, string>();
  /** The variable of each DIMACS number; `null` where sources disagree. */
  readonly #owners = new Map<number, number | null>();
  readonly #statements: Statement[] = [];

  constructor(keywordNames: Iterable<string> = []) {
    this.keywordNames = new Set(keywordNames);
  }

  /** The variable of a name. New names are normalised to NFC, and numbered as they come. */
  symbol(name: string, place: Place): number {
    const known = this.#variables.get(name);
    if (known !== undefined) {
      if (this.unused.size > 0) this.unused.delete(known);
      return known;
    }
    const normal = name.normalize();
    if (normal !== name) return this.symbol(normal, place);
    if (this.symbols.length === LIMITS.symbols) {
      this.report.refuse(place, `a base may have at most ${LIMITS.symbols} symbols`, "limit");
      this.report.check();
    }
    const folded = foldName(name);
    const twin = folded !== name && this.#variables.has(folded) ? folded : this.#folded.get(folded);
    if (twin !== undefined) {
      const message = `${mention(name)} and ${mention(twin)} differ only in case; they are two symbols`;
      this.report.warn(place, "similar names", message);
    } else if (folded !== name) this.#folded.set(folded, name);
    if (isKeyword(folded)) this.keywordNames.add(name);
    this.#variables.set(name, this.symbols.length);
    return this.symbols.push({ name, assumption: undefined }) - 1;
  }

  /** Whether a symbol or a choice has this name. */
  has(name: string): boolean {
    return this.#variables.has(name) || this.#choices.has(name);
  }

  /** Says what an assumption's probability was worked out from. */
  derive(variable: number, expression: Expression): void {
    if (typeof expression !== "number") this.#derived.set(variable, expression);
  }

  /** Declares the literal to be its assumption's fault. Throws if the opposite is declared. */
  declareFault(literal: Literal, place: Place): void {
    const symbol = this.symbols[variableOf(literal)];
    if (symbol.fault === isNegative(literal))
      throw new Fault(place, `the opposite is already declared as the fault of ${mention(symbol.name)}`);
    symbol.fault = !isNegative(literal);
    this.#faults.set(symbol, place);
  }

  number(variable: number, number: number): void {
    this.symbols[variable].number = agreed(this.symbols[variable].number, number);
    this.#owners.set(number, agreed(this.#owners.get(number), variable));
  }

  /** Throws a fault at `offset` if the variable is already assumed with another probability. */
  assume(variable: number, assumption: Assumption, offset = assumption.place.offset): void {
    const symbol = this.symbols[variable];
    symbol.assumption ??= assumption;
    const { probability, choice, place } = symbol.assumption;
    if (probability === assumption.probability && choice?.name === assumption.choice?.name) return;
    const how = probability === null ? "no probability" : `probability ${probability}`;
    const what = choice === undefined ? `assumed with ${how}` : `a value of the choice ${mention(choice.name)}`;
    throw new Fault(assumption.place.input.at(offset), `${mention(symbol.name)} is already ${what} at ${where(place)}`);
  }

  /** Makes assumptions of which exactly one holds. Their probabilities sum to 1. Throws a fault at a clash. */
  choose(choice: Choice): void {
    const { name, place, values } = choice;
    if (values.length > LIMITS.choiceValues) {
      const message = `a choice may have at most ${LIMITS.choiceValues} values, and ${mention(name)} has ${values.length}`;
      throw new Fault(place, message, "limit");
    }
    const seen = new Map<number, number>();
    for (const { variable, probability, offset = place.offset } of values) {
      if (seen.has(variable))
        throw new Fault(place.input.at(offset), `${mention(this.symbols[variable].name)} is listed twice`);
      seen.set(variable, probability);
    }
    const first = this.#choices.get(name);
    if (first !== undefined) {
      const isSame = first.values.every(({ variable, probability }) => seen.get(variable) === probability);
      if (isSame && first.values.length === values.length) return;
      const message = `the choice ${mention(name)} already has other values or probabilities at ${where(first.place)}`;
      throw new Fault(place, message);
    }
    for (const { variable, probability, offset } of values)
      this.assume(variable, { probability, place, choice }, offset);
    this.#choices.set(name, choice);
  }

  /** Adds a statement. Without its text as written, it gets the formula's. */
  add(formula: Formula, place: Place, text = printFormula(formula, this.symbols), fact = false): void {
    const { file } = place.input;
    const line = lineOf(place);
    const message = excessOf(formula);
    if (message === undefined) this.#statements.push({ formula, fact, file, line, text });
    else this.report.error("limit", { file, line, message });
  }

  /** The model, unless a reader has reported an error. */
  finish({ fixCertain }: ReadOptions = {}): BuiltModel {
    this.report.check();
    this.#checkDeclarations();
    const constants = new Map<number, Assumption>();
    const symbols = this.symbols.map((symbol, variable): SymbolInfo => {
      const { name, description, isBasicEvent, fault, number = null } = symbol;
      let assumption = assumptionOf(symbol);
      if (fixCertain && assumption !== undefined && isCertain(assumption)) {
        constants.set(variable, assumption);
        assumption = undefined;
      }
      const info: { -readonly [Key in keyof SymbolInfo]: SymbolInfo[Key] } = {
        name,
        assumption: assumption !== undefined,
        probability: assumption?.probability ?? null,
        number: number !== null && this.#owners.get(number) === variable ? number : null,
      };
      if (description !== undefined) info.description = description;
      if (isBasicEvent && assumption) info.isBasicEvent = true;
      if (fault !== undefined && assumption) info.fault = fault;
      if (assumption?.choice) info.choice = assumption.choice.name;
      return info;
    });
    const field = new Uint8Array(2 * symbols.length).fill(1);
    for (const literal of this.hidden)
      field[literal] = Number(this.kept.has(literal) || symbols[literal >> 1].assumption);
    for (const { values, place, text } of this.#choices.values()) {
      const open = values.filter(({ variable }) => !constants.has(variable)).map(({ variable }) => positive(variable));
      if (open.length > 0) this.add(count(1, 1, open), place, text);
    }
    for (const [variable, { probability, place }] of constants) {
      this.add(positive(variable) | Number(probability === 0), place);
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

  /** The checks that must wait until every source is read. */
  #checkDeclarations(): void {
    const { report, symbols } = this;
    for (const [symbol, place] of this.#faults) {
      const assumption = assumptionOf(symbol);
      if (!assumption) report.refuse(place, `${mention(symbol.name)} is not an assumption, so it cannot be a fault`);
      if (!assumption?.choice) continue;
      const declared = assumption.choice.values.map(({ variable }) => symbols[variable].fault);
      if (declared.every((fault) => fault) || declared.filter((fault) => fault === false).length > 1)
        report.refuse(
          place,
          `the faults of the choice ${mention(assumption.choice.name)} must leave it one normal value`,
        );
    }
    for (const [variable, place] of this.unused) {
      const message = `no statement uses the assumption ${mention(symbols[variable].name)}; is its name misspelt?`;
      report.warn(place, "unused assumptions", message);
    }
    for (const { name, place } of this.#choices.values()) {
      if (!this.#variables.has(name)) continue;
      const message = `${mention(name)} is a choice, and also a symbol that has nothing to do with its values`;
      report.warnings.push({ file: place.input.file, line: lineOf(place), message });
    }
  }

  /** The probability of an assumption that was made a constant must stay as it is. */
  #expressionsWith(
    { parameters, conditions }: Omit<ModelExpressions, "probabilities">,
    constants: ReadonlyMap<number, Assumption>,
  ): ModelExpressions {
    const [probabilities, all] = [new Map(this.#derived), [...conditions]];
    for (const [variable, { probability, place }] of constants) {
      const expression = probabilities.get(variable);
      if (expression === undefined) continue;
      probabilities.delete(variable);
      const reason = `the probability of ${mention(this.symbols[variable].name)} at ${where(place)}, which was fixed as ${probability}`;
      all.push({ expression: ["eq", expression, probability ?? 0], reason });
    }
    return { parameters, probabilities, conditions: all };
  }
}

const assumptionOf = (symbol: Draft): Assumption | undefined => symbol.assumption ?? symbol.defaultAssumption;

/** A value's probability may be 1 by rounding, while another's is not 0. */
const isCertain = ({ probability, choice }: Assumption): boolean =>
  probability === 0 ||
  (probability === 1 && (choice === undefined || choice.values.filter((value) => value.probability > 0).length === 1));

function agreed(before: number | null | undefined, now: number): number | null {
  return before === undefined || before === now ? now : null;
}
