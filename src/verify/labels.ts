/** Table `label_diagram` on its own, and against the main diagram. */

import { ClauseSets } from "../diagram/clause-sets.js";
import { bottomUp, extract, literalsIn } from "../diagram/diagram.js";
import { type ClauseSet, NodeTable } from "../diagram/node-table.js";
import { type Literal, renumber } from "../logic/literal.js";
import type { SymbolInfo } from "../logic/model.js";
import { allOf, type Label } from "../solve/labels/label.js";
import type { Solution } from "../solve/problem.js";
import type { Audit } from "../store/audit.js";
import { LabelDiagrams, readKinds } from "../store/label-diagrams.js";
import type { Vocabulary } from "../store/schema.js";
import { counted } from "../text.js";
import { compare } from "./compare.js";
import { checkCount, unreachable } from "./diagram.js";
import type { Reading } from "./model.js";
import { brief, clauseText, Faults } from "./report.js";

/** The sets of kinds that one literal may have, each in alphabetical order. */
const KINDS = ["function", "implicates", "function, implicates", "lower, upper", "implicates, lower, upper"];

function contradictionsOf({ diagram, order }: Solution, symbols: readonly SymbolInfo[]): Solution {
  const sets = new ClauseSets(new NodeTable());
  const tails = bottomUp<ClauseSet>(diagram, [0, 1], (level, pos, neg, rest) =>
    symbols[order[level]].assumption ? sets.node(level, pos, neg, rest) : rest,
  );
  return { diagram: extract(sets.table, tails(diagram.root)), order };
}

export function checkLabels(
  audit: Audit,
  { symbols, field }: Vocabulary,
  main: Solution,
  maxBytes: number,
): Reading<readonly Label[]> {
  const faults = new Faults();
  for (const [literal, kinds] of readKinds(audit.db)) {
    if (!KINDS.includes(kinds.join(", "))) faults.add(`literal ${literal} has the kinds ${brief(kinds.join(", "))}`);
  }
  const labels = new LabelDiagrams(audit.db, audit.path, symbols.length).all({ withBdds: true });
  const headsOf = ({ diagram, order }: Solution): Literal[] =>
    literalsIn(diagram)
      .map((literal) => renumber(literal, order))
      .filter((literal) => !symbols[literal >> 1].assumption);
  const mainHeads = new Set(headsOf(main));
  const contradictions = contradictionsOf(main, symbols);

  function* faultsOf({ literal, implicates, bdds }: Label): Generator<string> {
    if (symbols[literal >> 1].assumption || field[literal] === 0) yield "is not of a proposition in the field";
    for (const diagram of [implicates?.diagram, bdds?.lower, bdds?.upper]) {
      if (diagram !== undefined && unreachable(diagram).length > 0) yield "has a node that its root does not reach";
    }
    for (const variable of bdds?.order ?? []) {
      if (variable !== literal >> 1 && !symbols[variable].assumption)
        yield `has a BDD over ${clauseText([2 * variable], symbols)}`;
    }
    if (implicates === undefined) return;
    if (mainHeads.has(literal)) yield "is also in the main diagram";
    for (const head of headsOf(implicates)) if (head !== literal) yield `holds ${clauseText([head], symbols)}`;
    if (!compare(contradictions, contradictionsOf(implicates, symbols), maxBytes).isSame)
      yield "has other contradictions than the main diagram";
  }

  for (const label of labels) {
    for (const fault of faultsOf(label)) faults.add(`the label of ${clauseText([label.literal], symbols)} ${fault}`);
  }
  const total = checkCount(audit, allOf({ main, labels }).diagram, faults);
  const outcome = faults.outcome(
    `The checksums, shapes, heads and contradictions of ${counted(labels.length, "label")}, and the count of ${counted(total, "implicate")} in all.`,
  );
  return outcome.status === "passed" ? { outcome, value: labels } : { outcome };
}
