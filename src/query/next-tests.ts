/**
 * What to observe next, as in de Kleer and Williams's general diagnostic engine.
 *
 * Each consistent configuration of the assumptions proves the proposition, refutes it, or leaves it undecided. In the
 * last case either outcome is taken to be as likely as the other. The information that the outcome gives of the
 * configuration is then its entropy, less one bit for the undecided share, where it is mere noise.
 */

import { texts, usage } from "../check.js";
import { type Literal, negate, positive } from "../logic/literal.js";
import { quote } from "../logic/names.js";
import { matches, partsOf } from "../logic/patterns.js";
import { option } from "../option-names.js";
import type { CompiledFile } from "../store/reader.js";

interface Test {
  readonly proposition: string;
  readonly information: number | null;
  readonly proved: number | null;
  readonly refuted: number | null;
}

/** Below this, a result is the rounding of the three shares. */
const ROUNDING = 1e-14;

export function propositionsOf({ symbols, names }: CompiledFile, patterns: string | readonly string[]): number[] {
  const variables = texts("tests", patterns).flatMap((pattern) => {
    const parts = partsOf(pattern);
    const named =
      parts.length === 1
        ? [names.require(parts[0], "tests")]
        : [...symbols.keys()].filter((v) => matches(parts, symbols[v].name));
    const propositions = named.filter((variable) => !symbols[variable].assumption);
    if (propositions.length === 0) throw usage(`${option("tests")}: ${quote(pattern)} names no proposition`);
    return propositions;
  });
  return [...new Set(variables)];
}

function informationOf(proved: number, refuted: number): number {
  const undecided = Math.max(0, 1 - proved - refuted);
  const entropy = (p: number): number => (p > 0 ? -p * Math.log2(p) : 0);
  const bits = entropy(proved + undecided / 2) + entropy(refuted + undecided / 2) - undecided;
  return bits < ROUNDING ? 0 : bits;
}

/** `supportOf` gives the degree of support of a literal. */
export function nextTests(
  { symbols }: CompiledFile,
  variables: readonly number[],
  supportOf: (literal: Literal) => number | null,
): Test[] {
  const tests = variables.map((variable): Test => {
    const [proved, refuted] = [supportOf(positive(variable)), supportOf(negate(positive(variable)))];
    const information = proved === null || refuted === null ? null : informationOf(proved, refuted);
    return { proposition: symbols[variable].name, information, proved, refuted };
  });
  return tests.sort((a, b) => (b.information ?? -1) - (a.information ?? -1));
}
