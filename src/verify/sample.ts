/** Draws implicates from a diagram of any size: each has a rank, and the counts below each node lead to it. */

import { createHash } from "node:crypto";
import { bottomUp } from "../diagram/diagram.js";
import type { ClauseSet } from "../diagram/node-table.js";
import { ascending, type Clause, type Literal } from "../logic/literal.js";
import type { Solution } from "../solve/problem.js";
import { counted, grouped } from "../text.js";

export interface Sample {
  /** Over the symbols. */
  readonly clauses: readonly Clause[];
  /** How many of how many, and how they were drawn. */
  readonly description: string;
}

const MAX_WHOLE = 20_000;
const MIN_SAMPLE = 100;
const MAX_SAMPLE = 1000;
/** Assignments that the solver is expected to make. Each literal of an implicate costs one for each variable. */
const WORK = 20_000_000;
const PILOT = 16;

type Count = (ref: ClauseSet) => bigint;

function clauseAt({ diagram: { nodes, root }, order }: Solution, count: Count, rank: bigint): Clause {
  const clause: Literal[] = [];
  let rest = rank;
  for (let ref = root; ref > 1; ) {
    let child = 1;
    for (; rest >= count(nodes[ref + child]); child++) rest -= count(nodes[ref + child]);
    if (child < 3) clause.push(2 * order[nodes[ref]] + child - 1);
    ref = nodes[ref + child];
  }
  return clause.sort(ascending);
}

/** Without replacement. With 128 spare bits, the remainder has no bias to speak of. */
function drawRanks(total: bigint, size: number, seed: number): bigint[] {
  if (size >= total) return Array.from({ length: Number(total) }, (_, rank) => BigInt(rank));
  const outputLength = (total.toString(16).length >> 1) + 17;
  const ranks = new Set<bigint>();
  for (let i = 0; ranks.size < size; i++)
    ranks.add(BigInt(`0x${createHash("shake256", { outputLength }).update(`${seed}:${i}`).digest("hex")}`) % total);
  return [...ranks];
}

/** All the implicates if the solver can afford them; otherwise a uniform sample. */
export function sampleOf(solution: Solution, variableCount: number, seed: number): Sample {
  const count = bottomUp(solution.diagram, [0n, 1n], (_, pos, neg, rest) => pos + neg + rest);
  const total = count(solution.diagram.root);
  const draw = (size: number): Clause[] => drawRanks(total, size, seed).map((rank) => clauseAt(solution, count, rank));
  const pilot = draw(PILOT);
  const calls = 1 + pilot.reduce((sum, clause) => sum + clause.length / pilot.length, 0);
  const affordable = Math.max(MIN_SAMPLE, Math.floor(WORK / (calls * (variableCount + 1))));
  const isWhole = total <= Math.min(affordable, MAX_WHOLE);
  const clauses = draw(isWhole ? MAX_WHOLE : Math.min(affordable, MAX_SAMPLE));
  const share = `${grouped(clauses.length)} of ${counted(total, "implicate")}`;
  const method = `drawn from the diagram uniformly, without replacement, with seed ${seed}`;
  return { clauses, description: isWhole ? share : `A sample of ${share} (${method})` };
}
