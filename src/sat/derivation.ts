/**
 * An explanation as steps, in the order a person would read a proof.
 *
 * Unit propagation runs forward from the known literals over the needed statements alone. Then reasons are traced
 * back from the goal, through helper variables, so that a step shows only the literals that matter. What propagation
 * cannot reach, a case analysis or a proof by contradiction, is listed at the end without an order.
 */
import { type Formula, literalsOf } from "../logic/formula.js";
import { ascending, type Clause, type Literal, negate, positive, variableOf } from "../logic/literal.js";
import { type Encoded, encode, Numbering } from "./encoding.js";

export interface Step {
  readonly statement: number;
  readonly uses: readonly Literal[];
  /** These follow from the statement and `uses`. */
  readonly derives: readonly Literal[];
}

/** Why a variable has its value. `owner` is a place in `needed`, or `KNOWN`. */
interface Reason {
  readonly literal: Literal;
  readonly owner: number;
  readonly clause: Clause;
}

/** A step in dense literals. */
interface Draft {
  readonly uses: Set<Literal>;
  readonly derives: Set<Literal>;
}

const KNOWN = -1;

/**
 * One step for each needed statement. A step comes after those that derive what it uses, with one exception: a
 * statement that is applied again to a consequence of its own is still one step, so there the steps form a cycle.
 * Steps that derive nothing come last, and use the known or derived literals that they mention.
 */
export function derivation(
  symbolCount: number,
  formulas: readonly Formula[],
  needed: readonly number[],
  known: readonly Literal[],
  goal: Formula,
): Step[] {
  const statements = needed.map((index) => encode(symbolCount, formulas[index]));
  const numbering = new Numbering(symbolCount, statements);
  const dense = (literals: readonly Literal[]): Literal[] =>
    literals.filter((literal) => numbering.mentions(literal)).map((literal) => numbering.dense(literal));
  const variablesOf = (formula: Formula): number[] => [...new Set(dense(literalsOf(formula)).map(variableOf))];
  const original = (literals: Set<Literal>): Literal[] =>
    [...literals].map((literal) => numbering.original(literal)).sort(ascending);

  const reasons = propagate(statements, numbering, dense(known));
  const mentioned = needed.map((index) => variablesOf(formulas[index]));
  const drafts = traceBack(reasons, numbering.symbols.length, mentioned, variablesOf(goal));
  return readingOrder(reasons, drafts).map((owner) => ({
    statement: needed[owner],
    uses: original(drafts[owner].uses),
    derives: original(drafts[owner].derives),
  }));
}

/** Each variable's reason, in the order they were found. A false clause is passed over: the first value stands. */
function propagate(
  statements: readonly Encoded[],
  numbering: Numbering,
  known: readonly Literal[],
): Map<number, Reason> {
  const reasons = new Map<number, Reason>();
  const rules = statements.flatMap(({ clauses }, owner) =>
    clauses.map((clause) => ({ owner, clause: numbering.clause(owner, clause), open: clause.length })),
  );
  const holding = Array.from({ length: positive(numbering.variableCount) }, (): typeof rules => []);
  const fire = (owner: number, clause: Clause): void => {
    const literal = clause.find((candidate) => reasons.get(variableOf(candidate))?.literal !== negate(candidate));
    if (literal === undefined || reasons.has(variableOf(literal))) return;
    reasons.set(variableOf(literal), { literal, owner, clause });
  };
  for (const literal of known) fire(KNOWN, [literal]);
  for (const rule of rules) {
    for (const literal of rule.clause) holding[literal].push(rule);
    if (rule.open === 1) fire(rule.owner, rule.clause);
  }
  // A map's iterator sees later entries too, so it is the queue.
  for (const { literal } of reasons.values()) {
    for (const rule of holding[negate(literal)]) if (--rule.open === 1) fire(rule.owner, rule.clause);
  }
  return reasons;
}

/** What each statement uses and derives on the way to the goal. Variables from `symbolCount` up are helpers. */
function traceBack(
  reasons: ReadonlyMap<number, Reason>,
  symbolCount: number,
  mentioned: readonly (readonly number[])[],
  goal: readonly number[],
): Draft[] {
  const drafts = mentioned.map((): Draft => ({ uses: new Set(), derives: new Set() }));
  const traced = new Set<Reason>();
  const show = (variable: number): void => {
    const wanted = reasons.get(variable);
    if (wanted === undefined || wanted.owner === KNOWN) return;
    drafts[wanted.owner].derives.add(wanted.literal);
    const pending = [wanted];
    for (const reason of pending) {
      if (traced.has(reason)) continue;
      traced.add(reason);
      for (const literal of reason.clause) {
        const cause = reasons.get(variableOf(literal)) as Reason;
        if (cause.owner !== reason.owner) drafts[reason.owner].uses.add(cause.literal);
        if (cause.owner === KNOWN) continue;
        if (cause.owner !== reason.owner) drafts[cause.owner].derives.add(cause.literal);
        pending.push(cause);
      }
    }
  };
  const foreign = (owner: number): number[] =>
    mentioned[owner].filter((variable) => (reasons.get(variable)?.owner ?? owner) !== owner);
  const isIdle = (owner: number): boolean => drafts[owner].derives.size === 0;

  const mentions = new Int32Array(symbolCount);
  for (const variables of mentioned) for (const variable of variables) mentions[variable]++;
  /** What the statement derived that another one mentions. */
  const offered = mentioned.map((variables, owner) =>
    variables.filter((variable) => mentions[variable] > 1 && reasons.get(variable)?.owner === owner),
  );

  goal.forEach(show);
  const owners = [...drafts.keys()];
  for (const owner of owners) if (isIdle(owner) && offered[owner].length === 0) foreign(owner).forEach(show);
  // A statement that has no step yet may supply a literal for a case analysis inside another statement.
  for (const owner of owners) if (isIdle(owner)) offered[owner].forEach(show);
  for (const owner of owners.filter(isIdle)) {
    for (const variable of foreign(owner)) drafts[owner].uses.add((reasons.get(variable) as Reason).literal);
  }
  return drafts;
}

/** The statements in order of propagation, each after those it depends on; then the ones that derive nothing. */
function readingOrder(reasons: ReadonlyMap<number, Reason>, drafts: readonly Draft[]): number[] {
  const order: number[] = [];
  const entered = new Uint8Array(drafts.length);
  const path: { readonly owner: number; readonly uses: Iterator<Literal> }[] = [];
  const enter = (owner: number): void => {
    if (owner === KNOWN || entered[owner]) return;
    entered[owner] = 1;
    path.push({ owner, uses: drafts[owner].uses.values() });
  };
  for (const { owner, literal } of reasons.values()) {
    if (owner !== KNOWN && drafts[owner].derives.has(literal)) enter(owner);
    while (path.length > 0) {
      const top = path[path.length - 1];
      const next = top.uses.next();
      if (next.done) {
        order.push(top.owner);
        path.pop();
      } else enter((reasons.get(variableOf(next.value)) as Reason).owner);
    }
  }
  return order.concat([...drafts.keys()].filter((owner) => !entered[owner]));
}
