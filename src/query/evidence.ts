/**
 * What a question takes as given.
 *
 * Nothing is recompiled for it: MQS(Σ ∪ {e}, h) = MQS(Σ, h ∨ ¬e), and MC(Σ ∪ {e}) = MQS(Σ, ¬e).
 */
import { texts } from "../check.js";
import { parseFormula } from "../formats/kb/formula.js";
import { and, FALSE, type Formula, not, or } from "../logic/formula.js";
import type { Statement } from "../logic/model.js";
import type { Names } from "../logic/names.js";

export class Evidence {
  readonly given: readonly Statement[];
  readonly formulas: readonly Formula[];
  /** ¬e. */
  readonly denial: Formula;

  constructor(names: Names, given: string | readonly string[] | undefined) {
    this.given = texts("given", given).map((text, i) => ({
      formula: parseFormula(text, names),
      fact: true,
      file: "(given)",
      line: i + 1,
      text,
    }));
    this.formulas = this.given.map(({ formula }) => formula);
    this.denial = this.given.length === 0 ? FALSE : not(and(this.formulas));
  }

  /** h ∨ ¬e. */
  orDenial(hypothesis: Formula): Formula {
    if (hypothesis === FALSE) return this.denial;
    return this.given.length === 0 ? hypothesis : or([hypothesis, this.denial]);
  }
}
