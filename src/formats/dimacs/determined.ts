/**
 * Finds the variables that the clauses define in terms of others, as they do the output of a gate.
 *
 * Take the clauses of a variable whose other variables are all determined, and strike the variable out. If what is left
 * is unsatisfiable, some clause always forces the variable. The search is bounded, so it may miss a definition, but it
 * never claims a false one.
 */
import { cached } from "../../once.js";

interface Clause {
  readonly numbers: readonly number[];
  readonly isParity: boolean;
}

/** The literals that may be visited on behalf of a variable, for each literal in its clauses. */
const EFFORT = 200;
const MOST_SPLITS = 1000;

/** The given variables, and those that are known to follow from them. */
export function determinedBy(given: Iterable<number>, clauses: readonly Clause[]): Set<number> {
  const known = new Set(given);
  const waiting = new Map<number, { clause: Clause; open: Set<number> }[]>();
  const ready = new Map<number, { clauses: Clause[]; budget: number }>();
  const due = new Set<number>();
  const offer = (clause: Clause, open: ReadonlySet<number>): void => {
    if (open.size !== 1) return;
    const [variable] = open;
    const entry = cached(ready, variable, () => ({ clauses: [], budget: 0 }));
    entry.clauses.push(clause);
    entry.budget += EFFORT * clause.numbers.length;
    due.add(variable);
  };
  for (const clause of clauses) {
    const open = new Set(clause.numbers.map(Math.abs).filter((variable) => !known.has(variable)));
    const entry = { clause, open };
    for (const variable of open) cached(waiting, variable, () => []).push(entry);
    offer(clause, open);
  }
  for (const variable of due) {
    due.delete(variable);
    const entry = ready.get(variable);
    if (entry === undefined || !isForced(variable, entry.clauses, entry)) continue;
    known.add(variable);
    for (const { clause, open } of waiting.get(variable) ?? []) if (open.delete(variable)) offer(clause, open);
  }
  return known;
}

function isForced(variable: number, clauses: readonly Clause[], effort: { budget: number }): boolean {
  const rests: number[][] = [];
  if (effort.budget < clauses.length) return false;
  for (const { numbers, isParity } of clauses) {
    effort.budget -= numbers.length;
    const rest = numbers.filter((signed) => Math.abs(signed) !== variable);
    if (isParity && (numbers.length - rest.length) % 2 === 1) return true;
    if (!isParity && !(numbers.includes(variable) && numbers.includes(-variable))) rests.push(rest);
  }
  return isRefuted(rests, effort, 0);
}

/** Splits on a literal of the shortest clause, until the budget is spent. */
function isRefuted(clauses: readonly number[][], effort: { budget: number }, depth: number): boolean {
  if (clauses.length === 0 || effort.budget < 0 || depth > MOST_SPLITS) return false;
  const units = new Set(clauses.flatMap((clause) => (clause.length === 1 ? clause : [])));
  const shortest = clauses.reduce((a, b) => (b.length < a.length ? b : a));
  if (shortest.length === 0 || [...units].some((signed) => units.has(-signed))) return true;
  for (const { length } of clauses) effort.budget -= length;
  const cases = units.size > 0 ? [units] : [new Set([shortest[0]]), new Set([-shortest[0]])];
  return cases.every((held) => {
    const open = clauses.filter((clause) => !clause.some((signed) => held.has(signed)));
    const rests = open.map((clause) => clause.filter((signed) => !held.has(-signed)));
    return isRefuted(rests, effort, depth + 1);
  });
}
