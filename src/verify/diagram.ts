/** The diagram on its own, and against the production field. */

import { countClauses, literalsIn } from "../diagram/diagram.js";
import { renumber } from "../logic/literal.js";
import type { Solution } from "../solve/problem.js";
import type { Audit } from "../store/audit.js";
import { counted } from "../text.js";
import type { Reading, Vocabulary } from "./model.js";
import { brief, clauseText, Faults, type Outcome } from "./report.js";

export function checkDiagram(audit: Audit, { symbols }: Vocabulary): Reading<Solution> {
  const faults = new Faults();
  const value = audit.solution(symbols.length);
  const { nodes, root } = value.diagram;
  const reached = new Uint8Array(nodes.length >> 2);
  reached[root >> 2] = 1;
  for (let at = nodes.length - 4; at > 0; at -= 4) {
    if (reached[at >> 2] === 0) faults.add(`node ${at >> 2} cannot be reached from the root`);
    for (let i = 1; i < 4; i++) reached[nodes[at + i] >> 2] = 1;
  }
  const total = countClauses(value.diagram);
  for (const { prime_implicates: stated } of audit.headers()) {
    if (stated !== String(total)) faults.add(`it holds ${total} implicates, but table base says ${brief(stated)}`);
  }
  const size = counted(reached.length - 1, "node");
  return {
    value,
    outcome: faults.outcome(`The checksums, the shape of ${size}, and the count of ${counted(total, "implicate")}.`),
  };
}

export function checkField({ symbols, field }: Vocabulary, { diagram, order }: Solution): Outcome {
  const faults = new Faults();
  const literals = literalsIn(diagram).map((literal) => renumber(literal, order));
  for (const literal of literals) {
    if (field[literal] === 0)
      faults.add(`an implicate holds ${clauseText([literal], symbols)}, which is outside the field`);
  }
  return faults.outcome(`Every literal that an implicate holds, ${counted(literals.length, "literal")} in all.`);
}
