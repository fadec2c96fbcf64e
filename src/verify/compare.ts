/**
 * Whether two diagrams, in different variable orders, hold the same clauses.
 *
 * A diagram is canonical for its order, so one is rebuilt in the other's order and the roots are compared. That is
 * exact and lists nothing, but can blow up where the orders are far apart. Then a set that is small enough is listed.
 * One that is not is read as a polynomial, the sum over clauses of the product of their literals, and both are
 * evaluated at a random point (Blum, Chandra and Wegman). The stored order must hold every symbol.
 */

import { randomBytes } from "node:crypto";
import { ClauseSets } from "../diagram/clause-sets.js";
import { bottomUp, clausesOf, countClauses, extract, insert } from "../diagram/diagram.js";
import { MISS, Op, type Ref } from "../diagram/node-table.js";
import { OutOfMemory } from "../errors.js";
import { ascending, type Clause, type Literal, renumber } from "../logic/literal.js";
import { invert } from "../logic/permutation.js";
import { localResources } from "../pool/resources.js";
import { PRIME } from "../probability/symbolic.js";
import type { Solution } from "../solve/problem.js";
import { newTable } from "../solve/solve.js";

export interface Comparison {
  readonly by: "rebuilding" | "listing" | "fingerprint";
  readonly isSame: boolean;
  /** A few clauses that only the fresh set has, and a few that only the stored one has. */
  readonly missing: readonly Clause[];
  readonly extra: readonly Clause[];
}

const STEPS = 10_000_000;
const STEPS_PER_NODE = 100;
const MAX_LISTED = 1_000_000n;
const MAX_LISTED_LITERALS = 20_000_000;
const EXAMPLES = 3;

/** The cache's key for `attach`, past those that the kernel uses. */
const ATTACH = Math.max(...Object.values(Op)) + 1;
const TOO_MUCH_WORK = Symbol("too much work");

/** Adds a literal to each clause of a set that does not hold its variable. */
function attach(sets: ClauseSets, f: Ref, literal: Literal): Ref {
  if (f === 0) return 0;
  const { table } = sets;
  const { nodes } = table;
  if (nodes[f] > literal >> 1) return sets.node(literal >> 1, literal & 1 ? 0 : f, literal & 1 ? f : 0, 0);
  const known = table.recall(ATTACH, f, literal);
  if (known !== MISS) return known;
  const pos = attach(sets, nodes[f + 1], literal);
  const neg = attach(sets, nodes[f + 2], literal);
  return table.remember(ATTACH, f, literal, sets.node(nodes[f], pos, neg, attach(sets, nodes[f + 3], literal)));
}

/** Over the symbols, and sorted. */
function* listed({ diagram, order }: Solution): Generator<Clause> {
  for (const clause of clausesOf(diagram)) yield clause.map((literal) => renumber(literal, order)).sort(ascending);
}

function examples(solution: Solution): Clause[] {
  const clauses: Clause[] = [];
  for (const clause of listed(solution)) if (clauses.push(clause) === EXAMPLES) break;
  return clauses;
}

export function byRebuilding(stored: Solution, fresh: Solution, maxBytes: number): Comparison | undefined {
  // With label diagrams, an order holds some symbols at several levels.
  const order = Int32Array.from(new Set(stored.order));
  const nodeCount = fresh.diagram.nodes.length >> 2;
  const table = newTable(localResources(maxBytes));
  const sets = new ClauseSets(table);
  const levels = invert(order);
  table.onTick = () => {
    if (table.steps > STEPS + STEPS_PER_NODE * nodeCount) throw TOO_MUCH_WORK;
  };
  const rebuilt = ({ diagram, order: from }: Solution): Ref =>
    bottomUp<Ref>(diagram, [0, 1], (level, pos, neg, rest) => {
      const literal = 2 * levels[from[level]];
      return sets.merge(sets.merge(attach(sets, pos, literal), attach(sets, neg, literal + 1)), rest);
    })(diagram.root);
  try {
    const other = rebuilt(fresh);
    const inFile = order.length === stored.order.length ? insert(table, stored.diagram) : rebuilt(stored);
    const only = (f: Ref, g: Ref): Clause[] => examples({ diagram: extract(table, sets.difference(f, g)), order });
    return { by: "rebuilding", isSame: inFile === other, missing: only(other, inFile), extra: only(inFile, other) };
  } catch (error) {
    if (error === TOO_MUCH_WORK || error instanceof OutOfMemory) return undefined;
    throw error;
  }
}

export function byListing(stored: Solution, fresh: Solution): Comparison | undefined {
  if ([stored, fresh].some(({ diagram }) => countClauses(diagram) > MAX_LISTED)) return undefined;
  const unmatched = new Set<string>();
  let literals = 0;
  for (const clause of listed(stored)) {
    literals += clause.length;
    if (literals > MAX_LISTED_LITERALS) return undefined;
    unmatched.add(JSON.stringify(clause));
  }
  const missing: Clause[] = [];
  for (const clause of listed(fresh)) {
    if (!unmatched.delete(JSON.stringify(clause)) && missing.length < EXAMPLES) missing.push(clause);
  }
  const extra = [...unmatched].slice(0, EXAMPLES).map((key): Clause => JSON.parse(key));
  return { by: "listing", isSame: missing.length + extra.length === 0, missing, extra };
}

/** Different sets agree with a probability of about their longest clause's size over `PRIME`. */
export function byFingerprint(stored: Solution, fresh: Solution): Comparison {
  const point = Array.from({ length: 2 * stored.order.length }, () => BigInt(`0x${randomBytes(16).toString("hex")}`));
  const evaluate = ({ diagram, order }: Solution): bigint =>
    bottomUp(diagram, [0n, 1n], (level, pos, neg, rest) => {
      const literal = 2 * order[level];
      return (point[literal] * pos + point[literal + 1] * neg + rest) % PRIME;
    })(diagram.root);
  const isSame = countClauses(stored.diagram) === countClauses(fresh.diagram) && evaluate(stored) === evaluate(fresh);
  return { by: "fingerprint", isSame, missing: [], extra: [] };
}

export const compare = (stored: Solution, fresh: Solution, maxBytes: number): Comparison =>
  byRebuilding(stored, fresh, maxBytes) ?? byListing(stored, fresh) ?? byFingerprint(stored, fresh);
