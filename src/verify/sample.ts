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

class Ranking {
  readonly total: bigint;
  readonly #solution: Solution;
  readonly #count: (ref: ClauseSet) => bigint;

  constructor(solution: Solution) {
    this.#solution = solution;
    this.#count = bottomUp(solution.diagram, [0n, 1n], (_, pos, neg, rest) => pos + neg + rest);
    this.total = this.#count(solution.diagram.root);
  }

  at(rank: bigint): Clause {
    const { diagram, order } = this.#solution;
    const clause: Literal[] = [];
    let rest = rank;
    for (let ref = diagram.root; ref > 1; ) {
      let child = 1;
      for (; rest >= this.#count(diagram.nodes[ref + child]); child++) rest -= this.#count(diagram.nodes[ref + child]);
      if (child < 3) clause.push(2 * order[diagram.nodes[ref]] + child - 1);
      ref = diagram.nodes[ref + child];
    }
    return clause.sort(ascending);
  }

  /** Without replacement. With 128 spare bits, the remainder has no bias to speak of. */
  draw(size: number, seed: number): Clause[] {
    if (size >= this.total) return Array.from({ length: Number(this.total) }, (_, rank) => this.at(BigInt(rank)));
    const outputLength = (this.total.toString(16).length >> 1) + 17;
    const ranks = new Set<bigint>();
    for (let i = 0; ranks.size < size; i++) {
      ranks.add(
        BigInt(`0x${createHash("shake256", { outputLength }).update(`${seed}:${i}`).digest("hex")}`) % this.total,
      );
    }
    return [...ranks].map((rank) => this.at(rank));
  }
}

/** All the implicates if the solver can afford them; otherwise a uniform sample. */
export function sampleOf(solution: Solution, variableCount: number, seed: number): Sample {
  const ranking = new Ranking(solution);
  const pilot = ranking.draw(PILOT, seed);
  const calls = 1 + pilot.reduce((sum, clause) => sum + clause.length / pilot.length, 0);
  const affordable = Math.max(MIN_SAMPLE, Math.floor(WORK / (calls * (variableCount + 1))));
  const isWhole = ranking.total <= Math.min(affordable, MAX_WHOLE);
  const clauses = ranking.draw(isWhole ? MAX_WHOLE : Math.min(affordable, MAX_SAMPLE), seed);
  const share = `${grouped(clauses.length)} of ${counted(ranking.total, "implicate")}`;
  const method = `drawn from the diagram uniformly, without replacement, with seed ${seed}`;
  return { clauses, description: isWhole ? share : `A sample of ${share} (${method})` };
}
