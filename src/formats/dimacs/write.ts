/** Writes clauses as DIMACS CNF, with the names, weights and projection that the reader takes back. */
import { ascending, type Clause, toSigned } from "../../logic/literal.js";
import type { Model } from "../../logic/model.js";
import { complement } from "../probability.js";
import { HIDE, SYMBOLIC } from "./annotations.js";
import { printLabel } from "./names.js";

type Vocabulary = Pick<Model, "symbols" | "field">;

/** `count` is the number of clauses, which the header states before them. */
export function* dimacsLines(
  base: Vocabulary,
  clauses: Iterable<Clause>,
  count: number,
  title: string,
): Generator<string> {
  const { symbols } = base;
  yield `c ${title}`;
  for (const [variable, { name }] of symbols.entries()) {
    if (name !== String(variable + 1)) yield printLabel(variable + 1, name);
  }
  yield `p cnf ${symbols.length} ${count}`;
  yield* annotations(base);
  for (const clause of clauses) yield [...clause.toSorted(ascending).map(toSigned), 0].join(" ");
}

/** The assumptions and the production field, in the syntax of the model counting competition where it has one. */
function* annotations({ symbols, field }: Vocabulary): Generator<string> {
  const weighted = symbols.some(({ probability }) => probability !== null);
  const shown: number[] = [];
  const hidden: number[] = [];
  const symbolic: number[] = [];
  for (const [variable, { assumption, probability }] of symbols.entries()) {
    const dropped = [2 * variable, 2 * variable + 1].filter((literal) => field[literal] === 0);
    if (dropped.length < 2) shown.push(variable + 1);
    if (dropped.length === 1) hidden.push(toSigned(dropped[0]));
    if (assumption && probability === null) symbolic.push(variable + 1);
  }
  const projected = shown.length < symbols.length;
  if (weighted || projected) yield `c t ${projected ? "p" : ""}${weighted ? "w" : ""}mc`;
  if (projected) yield ["c p show", ...shown, 0].join(" ");
  if (hidden.length > 0) yield [HIDE, ...hidden, 0].join(" ");
  if (symbolic.length > 0) yield [SYMBOLIC, ...symbolic, 0].join(" ");
  for (const [variable, { probability }] of symbols.entries()) {
    if (probability === null) continue;
    yield `c p weight ${variable + 1} ${probability} 0`;
    yield `c p weight -${variable + 1} ${complement(probability)} 0`;
  }
}
