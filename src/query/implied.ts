/** All that the evidence forces or supports: on a feature model, the core, dead and forced features. */
import { resultLiteral } from "../logic/print.js";
import { labelLiterals } from "../solve/labels/label.js";
import { Inquiry } from "./inquiry.js";
import { literalDegrees } from "./literal-degrees.js";
import type { OpenBase } from "./open-base.js";
import { type Consequence, DEFAULT_LIMIT, type Implied, type RankingOptions } from "./types.js";

export function implied(base: OpenBase, options: RankingOptions): Implied {
  const { limit = DEFAULT_LIMIT } = options;
  const { symbols } = base.stored;
  const inquiry = new Inquiry(base, options);
  const literals = labelLiterals(base.stored);
  const degreeOf = literalDegrees(inquiry, literals, options.via);
  const all: Consequence[] = [];
  let isComplete = true;
  for (const literal of literals) {
    const degree = degreeOf(literal);
    if (degree === undefined) isComplete = false;
    else if (degree.support !== 0) all.push({ literal: resultLiteral(literal, symbols), ...degree });
  }
  const least = ({ support, bounds }: Consequence): number => support ?? bounds?.lower ?? 0;
  all.sort((a, b) => least(b) - least(a));
  return {
    implied: all.slice(0, limit),
    count: all.length,
    ...(all.length > limit && { cut: true }),
    ...(!isComplete && { complete: false }),
    ...inquiry.searched,
    ...inquiry.notes.field,
  };
}
