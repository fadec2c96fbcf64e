/** Writes clauses as DIMACS CNF, with the names, weights and projection that the reader takes back. */
import { choicesOf, exclusionsOf } from "../../logic/choices.js";
import { statedFaults } from "../../logic/faults.js";
import { ascending, type Clause, positive, toSigned } from "../../logic/literal.js";
import type { Model } from "../../logic/model.js";
import { quote } from "../../logic/names.js";
import { complement } from "../probability.js";
import { CHOICE, FAULTS, HIDE, PROPOSITIONS, SYMBOLIC } from "./annotations.js";
import { printNameComment } from "./names.js";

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
    if (name !== String(variable + 1)) yield printNameComment(variable + 1, name);
  }
  // The implicates leave out that exactly one value of each choice holds.
  const choices = choicesOf(symbols);
  const exactlyOne = [...choices.map((values) => values.map(positive)), ...exclusionsOf(choices)];
  yield `p cnf ${symbols.length} ${count + exactlyOne.length}`;
  yield* annotations(base);
  for (const part of [exactlyOne, clauses])
    for (const clause of part) yield [...clause.toSorted(ascending).map(toSigned), 0].join(" ");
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
  const faults = statedFaults(symbols).map(toSigned);
  if (faults.length > 0) yield [FAULTS, ...faults, 0].join(" ");
  const propositions = shown.filter((number) => !symbols[number - 1].assumption);
  if (weighted && propositions.length > 0) yield [PROPOSITIONS, ...propositions, 0].join(" ");
  for (const values of choicesOf(symbols))
    yield [CHOICE, ...values.map((variable) => variable + 1), 0, quote(symbols[values[0]].choice ?? "")].join(" ");
  for (const [variable, { probability, choice }] of symbols.entries()) {
    if (probability === null) continue;
    yield `c p weight ${variable + 1} ${probability} 0`;
    // The value that holds carries the whole weight of its choice.
    yield `c p weight -${variable + 1} ${choice === undefined ? complement(probability) : 1} 0`;
  }
}
