/**
 * The labels' BDDs against the SAT solver.
 *
 * Configurations drawn by probability would never meet a rare event. So each starts as a random path to a chosen
 * terminal, where a BDD makes a claim: the lower one's 1, or the upper one's 0. The assumptions off the path are all
 * false, all true or random, in turn; for a monotone function one of the first two is the hardest case.
 */

import { createHash } from "node:crypto";
import { ONE, ZERO } from "../diagram/bdd.js";
import type { Diagram } from "../diagram/diagram.js";
import type { Bdd } from "../diagram/node-table.js";
import { choicesOf } from "../logic/choices.js";
import type { SymbolInfo } from "../logic/model.js";
import type { Label } from "../solve/labels/label.js";
import { counted } from "../text.js";
import type { Prover } from "./prover.js";
import { clauseText, Faults, type Outcome } from "./report.js";

/** Configurations for each label: a multiple of 6 meets both terminals with every filling. */
const MIN_SAMPLE = 6;
const MAX_SAMPLE = 600;
/** Assignments that the solver is expected to make. */
const WORK = 5_000_000;

const childOf = (nodes: Int32Array, f: Bdd, value: number): Bdd => nodes[(f & ~1) + 2 - value] ^ (f & 1);

function valueAt({ nodes, root }: Diagram<Bdd>, order: Int32Array, values: Uint8Array): Bdd {
  let f = root;
  while (f > ONE) f = childOf(nodes, f, values[order[nodes[f & ~1]]]);
  return f;
}

/** Sets the variables of one path to `terminal`. Every inner node reaches both, so only the last step is forced. */
function walk(
  { nodes, root }: Diagram<Bdd>,
  order: Int32Array,
  terminal: Bdd,
  coins: Buffer,
  values: Uint8Array,
): void {
  for (let f = root; f > ONE; ) {
    const variable = order[nodes[f & ~1]];
    const coin = coins[variable] & 1;
    values[variable] = childOf(nodes, f, coin) === (terminal ^ 1) ? 1 - coin : coin;
    f = childOf(nodes, f, values[variable]);
  }
}

/** Leaves exactly one value of a choice true: one that already is, if there is any. */
function settle(choice: readonly number[], coins: Buffer, values: Uint8Array): void {
  const held = choice.filter((value) => values[value] === 1);
  const candidates = held.length > 0 ? held : choice;
  const chosen = candidates[(coins[choice[0]] >> 1) % candidates.length];
  for (const value of choice) values[value] = Number(value === chosen);
}

export function checkBdds(
  prover: Prover,
  labels: readonly Label[],
  symbols: readonly SymbolInfo[],
  seed: number,
): Outcome {
  const faults = new Faults();
  const withBdds = labels.flatMap(({ literal, bdds }) => (bdds ? { literal, ...bdds } : []));
  const assumptions = [...symbols.keys()].filter((variable) => symbols[variable].assumption);
  const choices = choicesOf(symbols);
  const affordable = Math.floor(WORK / (withBdds.length * prover.variableCount));
  const size = Math.min(MAX_SAMPLE, Math.max(MIN_SAMPLE, affordable));
  let asked = 0;
  prover.refill();
  for (const { literal, order, lower, upper = lower } of withBdds) {
    for (let i = 0; i < size; i++) {
      const coins = createHash("shake256", { outputLength: symbols.length }).update(`${seed}:${literal}:${i}`).digest();
      const values = Uint8Array.from(coins, (coin) => (i % 3 < 2 ? i % 3 : coin & 1));
      values[literal >> 1] = (coins[literal >> 1] >> 1) & 1;
      walk(i % 2 === 0 ? lower : upper, order, i % 2 === 0 ? ONE : ZERO, coins, values);
      for (const choice of choices) settle(choice, coins, values);
      const [least, most] = [valueAt(lower, order, values), valueAt(upper, order, values)];
      if (least < most) continue;
      // With its literal true, a label's BDD says only whether the configuration is consistent.
      const head = values[literal >> 1] === (literal & 1) ? [literal] : [];
      const clause = [...head, ...assumptions.map((variable) => 2 * variable + values[variable])];
      const isImplied = prover.implies(clause);
      asked++;
      if (isImplied !== undefined && (isImplied ? least === ONE : most === ZERO)) {
        const claim = isImplied ? "denies" : "claims";
        faults.add(`the BDD of ${clauseText([literal], symbols)} wrongly ${claim} ${clauseText(clause, symbols)}`);
      }
    }
  }
  const configurations = `${counted(asked, "configuration")} (on paths to both values, with seed ${seed})`;
  return prover.outcome(
    faults,
    `The BDDs of ${counted(withBdds.length, "label")}, against the SAT solver at ${configurations}.`,
  );
}
