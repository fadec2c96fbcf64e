/**
 * Theorem 6 on the diagram: μ{f − h ∈ C′_A : f ∈ PI(Σ)} in one memoised walk, with no resolution.
 *
 * A literal of h is crossed out of the clauses that hold it; any other proposition literal rules its clauses out.
 * The walk is keyed by the part of h below the current node, so queries that end alike share their work.
 */
import type { ClauseSets } from "./clause-sets.js";
import { type ClauseSet, MISS, Op } from "./node-table.js";

/** `hypothesis` is a set of one clause; `isAssumption` is by level. With other flags, `op` must be another too. */
export function lookup(
  sets: ClauseSets,
  isAssumption: Uint8Array,
  implicates: ClauseSet,
  hypothesis: ClauseSet,
  op: number = Op.lookup,
): ClauseSet {
  const table = sets.table;
  const nodes = table.nodes;
  let f = implicates;
  let h = hypothesis;
  for (;;) {
    if (f <= 1) return f;
    while (nodes[h] < nodes[f]) h = nodes[h + 1] | nodes[h + 2];
    if (nodes[h] === nodes[f] || isAssumption[nodes[f]] === 1) break;
    f = nodes[f + 3];
  }
  const known = table.recall(op, f, h);
  if (known !== MISS) return known;
  const level = nodes[f];
  const crossed = nodes[h] !== level ? 0 : nodes[h + 1] !== 0 ? 1 : 2;
  let rest = lookup(sets, isAssumption, nodes[f + 3], h, op);
  if (crossed !== 0) rest = sets.union(rest, lookup(sets, isAssumption, nodes[f + crossed], h, op));
  if (isAssumption[level] === 0) return table.remember(op, f, h, rest);
  let pos = crossed === 1 ? 0 : lookup(sets, isAssumption, nodes[f + 1], h, op);
  let neg = crossed === 2 ? 0 : lookup(sets, isAssumption, nodes[f + 2], h, op);
  if (h !== 1) {
    // Only crossing out can make one clause subsume another.
    pos = sets.without(pos, rest);
    neg = sets.without(neg, rest);
  }
  return table.remember(op, f, h, sets.node(level, pos, neg, rest));
}

/**
 * The same for a hypothesis of very many clauses, without listing them: MQS(h₁ ∧ h₂) = μ(MQS(h₁) × MQS(h₂)),
 * applied to the three branches of each node of the hypothesis.
 */
export function lookupAll(
  sets: ClauseSets,
  isAssumption: Uint8Array,
  implicates: ClauseSet,
  hypothesis: ClauseSet,
): ClauseSet {
  if (hypothesis === 0 || implicates === 1) return 1;
  if (hypothesis === 1) return lookup(sets, isAssumption, implicates, 1);
  const table = sets.table;
  const nodes = table.nodes;
  const level = nodes[hypothesis];
  let f = implicates;
  while (nodes[f] < level && isAssumption[nodes[f]] === 0) f = nodes[f + 3];
  const known = table.recall(Op.lookupAll, f, hypothesis);
  if (known !== MISS) return known;
  if (isAssumption[level] === 1 && nodes[f] >= level) {
    return table.remember(Op.lookupAll, f, hypothesis, splitOnTop(sets, isAssumption, f, hypothesis));
  }
  const others = sets.without(f, sets.node(level, 1, 1, 0));
  let result = lookupAll(sets, isAssumption, isAssumption[level] ? f : others, nodes[hypothesis + 3]);
  for (let sign = 0; sign < 2; sign++) {
    const below = nodes[hypothesis + 1 + sign];
    if (below === 0) continue;
    const literal = 2 * level + sign;
    const found = lookupAll(sets, isAssumption, sets.union(sets.select(f, literal), others), below);
    result = sets.product(result, isAssumption[level] ? sets.union(found, sets.clause([literal ^ 1])) : found);
  }
  return table.remember(Op.lookupAll, f, hypothesis, result);
}

/**
 * `lookupAll` where the top of the hypothesis is an assumption, and no implicate starts above it. The answers that hold
 * either literal of it, or neither, are found apart, so that both diagrams lose a level at each step.
 */
function splitOnTop(sets: ClauseSets, isAssumption: Uint8Array, f: ClauseSet, h: ClauseSet): ClauseSet {
  const nodes = sets.table.nodes;
  const level = nodes[h];
  const others = nodes[f] === level ? nodes[f + 3] : f;
  const withPos = nodes[f] === level ? sets.union(nodes[f + 1], others) : f;
  const withNeg = nodes[f] === level ? sets.union(nodes[f + 2], others) : f;
  const ofPos = lookupAll(sets, isAssumption, withPos, nodes[h + 1]);
  const ofNeg = lookupAll(sets, isAssumption, withNeg, nodes[h + 2]);
  const both = sets.product(ofPos, ofNeg);
  const rest = both === 0 ? 0 : sets.product(both, lookupAll(sets, isAssumption, others, nodes[h + 3]));
  const pos = ofPos === 0 ? 0 : sets.product(ofPos, lookupAll(sets, isAssumption, withPos, nodes[h + 3]));
  const neg = ofNeg === 0 ? 0 : sets.product(ofNeg, lookupAll(sets, isAssumption, withNeg, nodes[h + 3]));
  return sets.node(level, sets.without(pos, rest), sets.without(neg, rest), rest);
}
