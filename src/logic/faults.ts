/** Which literal of each assumption is its fault, and which is normal. */
import { choicesOf } from "./choices.js";
import { type Literal, negate, positive } from "./literal.js";
import type { SymbolInfo } from "./model.js";

/** A literal that is guessed to be normal is in doubt if it is less probable than this, or has no probability. */
const USUALLY = 0.8;

const literalOf = (variable: number, holds: boolean): Literal => positive(variable) | Number(!holds);

/** The truth value that passes for a fault where none is declared. */
const guessOf = ({ name, probability }: SymbolInfo): boolean => !name.startsWith("ok_") && (probability ?? 0.5) < 0.5;

/** The value whose negation is a declared fault, or else the most probable of those that are not declared. */
function normalValueOf(values: readonly number[], symbols: readonly SymbolInfo[]): number {
  const rank = (value: number): number => {
    const { fault, probability } = symbols[value];
    return fault === undefined ? (probability ?? 0) : fault ? -1 : 2;
  };
  return values.reduce((a, b) => (rank(b) > rank(a) ? b : a));
}

/**
 * The literals that count as faults: a declared one, any value of a choice but its normal one, a basic event, a part named
 * `ok_…` that is not, and elsewhere an assumption's less probable literal.
 */
export function faultsOf(symbols: readonly SymbolInfo[]): Literal[] {
  const normal = new Set(choicesOf(symbols).map((values) => normalValueOf(values, symbols)));
  return symbols.flatMap((symbol, variable) => {
    if (!symbol.assumption || normal.has(variable)) return [];
    return literalOf(
      variable,
      symbol.choice !== undefined || (symbol.fault ?? (symbol.isBasicEvent || guessOf(symbol))),
    );
  });
}

/** The normal literals that hold beside these faults. Of a choice they name only the value that holds. */
export function normalBeside(faults: readonly Literal[], symbols: readonly SymbolInfo[]): Literal[] {
  const faulty = new Set(faults.map((fault) => fault >> 1));
  const others = faultsOf(symbols).filter(
    (fault) => !faulty.has(fault >> 1) && symbols[fault >> 1].choice === undefined,
  );
  const choices = choicesOf(symbols).filter((values) => !values.some((value) => faulty.has(value)));
  return [...others.map(negate), ...choices.map((values) => positive(normalValueOf(values, symbols)))];
}

/** The literals that are normal only by a guess from the probabilities. */
export function guessedNormal(symbols: readonly SymbolInfo[]): Literal[] {
  const open = choicesOf(symbols).filter((values) => values.filter((value) => !symbols[value].fault).length > 1);
  const openValues = new Set(open.flat());
  return normalBeside([], symbols).filter((literal) => {
    const { name, fault, isBasicEvent, choice } = symbols[literal >> 1];
    if (fault !== undefined) return false;
    return choice === undefined ? !isBasicEvent && !name.startsWith("ok_") : openValues.has(literal >> 1);
  });
}

export function isInDoubt(normal: Literal, symbols: readonly SymbolInfo[]): boolean {
  const { probability } = symbols[normal >> 1];
  return probability === null || (normal & 1 ? 1 - probability : probability) < USUALLY;
}

/** The faults that an export must state: those declared, and the basic events for which the guess would be wrong. */
export const statedFaults = (symbols: readonly SymbolInfo[]): Literal[] =>
  symbols.flatMap((symbol, variable) => {
    const fault =
      symbol.fault ?? (symbol.isBasicEvent && symbol.choice === undefined && !guessOf(symbol) ? true : undefined);
    return fault === undefined ? [] : literalOf(variable, fault);
  });
