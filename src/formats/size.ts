/** The limits on the size of an input, which are the same in every format. */
import { LIMITS } from "../limits.js";
import type { Formula } from "../logic/formula.js";

export const FILE_TOO_LARGE = `a source file may have at most ${LIMITS.fileBytes} bytes`;

/** The cells of a sequential counter that decides whether `wanted` of its inputs hold. A plain `and` or `or` has none. */
const cellsOf = (wanted: number, inputs: number): number =>
  wanted <= 1 || wanted >= inputs ? 0 : wanted * (inputs - wanted + 1);

/** Adds a formula's names to those in `size`, and keeps there the cells of the largest counter. */
function measure(formula: Formula, size: { literals: number; cells: number }): void {
  if (typeof formula === "number") {
    size.literals++;
    return;
  }
  const { length } = formula.operands;
  if (formula.kind === "count")
    size.cells = Math.max(size.cells, cellsOf(formula.min, length) + cellsOf(formula.max + 1, length));
  for (const operand of formula.operands) measure(operand, size);
}

/** Why the formula is too large, if it holds too many names or a vote with too large a counter. */
export function excessOf(formula: Formula): string | undefined {
  const size = { literals: 0, cells: 0 };
  measure(formula, size);
  const { literals, cells } = size;
  if (literals > LIMITS.formulaLiterals)
    return `a formula may hold at most ${LIMITS.formulaLiterals} names, counting repeats, not ${literals}`;
  if (cells <= LIMITS.voteCells) return undefined;
  return `the counter of a vote may have at most ${LIMITS.voteCells} cells, not ${cells}; k of n needs k(n - k + 1)`;
}
