/**
 * The conjunctive normal form of a formula, as a clause set.
 *
 * A hypothesis cannot have helper symbols, since the compiled base knows none. Its normal form may then have
 * exponentially many clauses, but as a diagram it is usually no larger than the formula.
 */
import type { Compound, Formula } from "../logic/formula.js";
import { renumber } from "../logic/literal.js";
import { type ClauseSets, EMPTY_CLAUSE, NO_CLAUSES } from "./clause-sets.js";
import type { ClauseSet } from "./node-table.js";

/** The clauses of a formula and those of its negation. */
type Both = readonly [ClauseSet, ClauseSet];

export function clausesOfFormula(sets: ClauseSets, formula: Formula, levelOf: Int32Array): ClauseSet {
  const known = [new Map<Compound, ClauseSet>(), new Map<Compound, ClauseSet>()];

  const convert = (part: Formula, negated: number): ClauseSet => {
    if (typeof part === "number") return sets.clause([renumber(part, levelOf) ^ negated]);
    const result = known[negated].get(part) ?? compound(part, negated);
    known[negated].set(part, result);
    return result;
  };

  // Each operand then joins above what is already built, which costs the least.
  const deepestFirst = (operands: readonly Formula[]): Both[] =>
    operands
      .map((operand): Both => [convert(operand, 0), convert(operand, 1)])
      .sort((a, b) => sets.table.nodes[b[0]] - sets.table.nodes[a[0]]);

  const compound = (part: Compound, negated: number): ClauseSet => {
    if (part.kind === "not") return convert(part.operands[0], negated ^ 1);
    if (part.kind === "and" || part.kind === "or") {
      const operands = part.operands.map((operand) => convert(operand, negated));
      return (part.kind === "and") === (negated === 0) ? sets.unionAll(operands) : sets.productAll(operands);
    }
    const operands = deepestFirst(part.operands);
    if (part.kind !== "count") return parity(sets, operands)[negated ^ Number(part.kind === "iff")];
    const [holding, failing] = [0, 1].map((sign) => operands.map((both) => both[sign]));
    const total = operands.length;
    return negated === 0
      ? sets.union(atLeast(sets, part.min, holding), atLeast(sets, total - part.max, failing))
      : sets.product(atLeast(sets, total - part.min + 1, failing), atLeast(sets, part.max + 1, holding));
  };

  return convert(formula, 0);
}

function parity(sets: ClauseSets, operands: readonly Both[]): Both {
  let [odd, even] = [EMPTY_CLAUSE, NO_CLAUSES];
  for (const [holds, fails] of operands) {
    [odd, even] = [
      sets.union(sets.product(holds, odd), sets.product(fails, even)),
      sets.union(sets.product(holds, even), sets.product(fails, odd)),
    ];
  }
  return [odd, even];
}

function atLeast(sets: ClauseSets, wanted: number, operands: readonly ClauseSet[]): ClauseSet {
  if (wanted <= 0) return NO_CLAUSES;
  if (wanted > operands.length) return EMPTY_CLAUSE;
  // row[k]: at least k of the operands so far hold.
  const row = new Array<ClauseSet>(wanted + 1).fill(EMPTY_CLAUSE).fill(NO_CLAUSES, 0, 1);
  // With distinct literals, deepest first, no clause can subsume another.
  const { nodes } = sets.table;
  const isPlain = operands.every(
    (f, i) =>
      f > 1 && nodes[f + 1] + nodes[f + 2] + nodes[f + 3] === 1 && (i === 0 || nodes[f] < nodes[operands[i - 1]]),
  );
  operands.forEach((operand, i) => {
    for (let k = Math.min(wanted, i + 1); k >= Math.max(1, wanted - (operands.length - 1 - i)); k--) {
      row[k] = isPlain
        ? sets.merge(sets.extend(operand, row[k]), row[k - 1])
        : sets.union(sets.product(operand, row[k]), row[k - 1]);
    }
  });
  return row[wanted];
}
