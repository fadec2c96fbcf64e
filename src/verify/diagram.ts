/** The main diagram on its own, and all the implicates against the production field. */

import { countClauses, countNodes, type Diagram, literalsIn } from "../diagram/diagram.js";
import type { Ref } from "../diagram/node-table.js";
import { isValue } from "../logic/choices.js";
import { describeBounds, type FieldBounds, isBounded } from "../logic/field-bounds.js";
import { renumber } from "../logic/literal.js";
import type { Solution } from "../solve/problem.js";
import type { Audit } from "../store/audit.js";
import { readDiagram, readOrder } from "../store/diagram-parts.js";
import type { Vocabulary } from "../store/schema.js";
import { counted } from "../text.js";
import { pastBounds } from "./bounds.js";
import type { Reading } from "./model.js";
import { brief, clauseText, Faults, type Outcome } from "./report.js";

export function unreachable({ nodes, root }: Diagram<Ref>): number[] {
  const reached = new Uint8Array(nodes.length >> 2);
  const others: number[] = [];
  reached[root >> 2] = 1;
  for (let at = nodes.length - 4; at > 0; at -= 4) {
    if (reached[at >> 2] === 0) others.push(at >> 2);
    for (let i = 1; i < 4; i++) reached[nodes[at + i] >> 2] = 1;
  }
  return others;
}

/** Counts the implicates, and holds table `base` to that. */
export function checkCount(audit: Audit, all: Diagram, faults: Faults): bigint {
  const total = countClauses(all);
  for (const { prime_implicates: stated } of audit.table("base")) {
    if (stated !== String(total)) faults.add(`it holds ${total} implicates, but table base says ${brief(stated)}`);
  }
  return total;
}

/** Where there are label diagrams, the count is left to their check. */
export function checkDiagram(audit: Audit, { symbols }: Vocabulary, hasLabels: boolean): Reading<Solution> {
  const faults = new Faults();
  const order = readOrder(audit.db, audit.path, symbols.length);
  const value = { order, diagram: readDiagram(audit.db, audit.path, symbols.length) };
  for (const node of unreachable(value.diagram)) faults.add(`node ${node} cannot be reached from the root`);
  const size = counted(countNodes(value.diagram), "node");
  if (hasLabels) return { value, outcome: faults.outcome(`The checksums, and the shape of ${size}.`) };
  const total = checkCount(audit, value.diagram, faults);
  return {
    value,
    outcome: faults.outcome(`The checksums, the shape of ${size}, and the count of ${counted(total, "implicate")}.`),
  };
}

export function checkField({ symbols, field }: Vocabulary, bounds: FieldBounds, all: Solution): Outcome {
  const faults = new Faults();
  const literals = new Set(literalsIn(all.diagram).map((literal) => renumber(literal, all.order)));
  for (const literal of literals) {
    if (field[literal] === 0 || isValue(literal, symbols))
      faults.add(`an implicate holds ${clauseText([literal], symbols)}, which is outside the field`);
  }
  for (const fault of pastBounds({ symbols, bounds }, all)) faults.add(fault);
  const within = isBounded(bounds) ? `, and every implicate against ${describeBounds(bounds)}` : "";
  return faults.outcome(`Every literal that an implicate holds, ${counted(literals.size, "literal")} in all${within}.`);
}
