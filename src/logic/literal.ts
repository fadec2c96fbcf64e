/** `2·variable` for the variable itself, `2·variable + 1` for its negation. */
export type Literal = number;

/** A disjunction of literals. */
export type Clause = readonly Literal[];

export const positive = (variable: number): Literal => variable << 1;
export const negate = (literal: Literal): Literal => literal ^ 1;
export const variableOf = (literal: Literal): number => literal >> 1;
export const isNegative = (literal: Literal): boolean => (literal & 1) === 1;

/** The form of DIMACS and of the database: variables count from 1, and a minus sign negates. */
export const toSigned = (literal: Literal): number => (literal & 1 ? -(literal >> 1) - 1 : (literal >> 1) + 1);
export const fromSigned = (signed: number): Literal => (signed < 0 ? -2 * signed - 1 : 2 * signed - 2);

/** The same literal over renumbered variables. */
export const renumber = (literal: Literal, to: ArrayLike<number>): Literal => (to[literal >> 1] << 1) | (literal & 1);

export const ascending = (a: number, b: number): number => a - b;

/** The clause sorted and without repeats, or `null` if it is a tautology. */
export function normalise(literals: Clause): Literal[] | null {
  const clause = literals.slice();
  if (clause.length > 8) clause.sort(ascending);
  else
    for (let i = 1; i < clause.length; i++) {
      const literal = clause[i];
      let at = i;
      for (; at > 0 && clause[at - 1] > literal; at--) clause[at] = clause[at - 1];
      clause[at] = literal;
    }
  let size = 0;
  let last = -2;
  for (const literal of clause) {
    if (literal === negate(last)) return null;
    if (literal !== last) clause[size++] = literal;
    last = literal;
  }
  if (size < clause.length) clause.length = size;
  return clause;
}

/** Dictionary order, for sorted clauses of which neither begins the other. */
export function compareClauses(a: Clause, b: Clause): number {
  let i = 0;
  while (i < a.length - 1 && a[i] === b[i]) i++;
  return a[i] - b[i];
}

/** Whether the first sorted clause is a subset of the second. */
export function isSubset(a: Clause, b: Clause): boolean {
  let i = 0;
  for (let j = 0; i < a.length && j < b.length; j++) if (a[i] === b[j]) i++;
  return i === a.length;
}
