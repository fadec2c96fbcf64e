/**
 * Splits a problem into parts that compile on their own: components that share nothing, and within those, pieces
 * that hang on the rest by one hidden variable, their joint. An independent subtree of a fault tree is such a piece.
 *
 * Joints are the articulation points (Hopcroft and Tarjan) of the graph of variables and clauses. A piece is cut
 * off only if it is at most half of what it hangs on, so pieces nest no deeper than the logarithm of their number.
 */

import { NO_OUTPUT } from "../logic/cnf.js";
import { ascending, type Clause, renumber } from "../logic/literal.js";
import { Postings } from "../logic/postings.js";
import { TUNABLES } from "../tunables.js";
import { isHidden, type Problem } from "./problem.js";

export const NO_JOINT = -1;

export interface Part {
  /** The part's variables are numbered from 0. */
  readonly problem: Problem;
  /** For each of the part's variables, this gives its number in the whole problem. */
  readonly variables: readonly number[];
  /** The whole's variable by which it hangs on an earlier part, or `NO_JOINT`. */
  readonly joint: number;
}

/** The level of a piece's joint. `order` gives the piece's variable at each level. */
export const jointLevel = ({ variables, joint }: Omit<Part, "problem">, order: Int32Array): number =>
  order.indexOf(variables.indexOf(joint));

interface Group {
  readonly joint: number;
  readonly size: number;
  readonly clauses: number[];
}

/** A depth-first forest. Vertices are the variables, then the clauses. */
interface Forest {
  readonly visited: number[];
  readonly parent: Int32Array;
  /** By variable: how many vertices reach the root only through it. */
  readonly hanging: Int32Array;
  readonly size: Int32Array;
  readonly isCutOff: Uint8Array;
}

function search({ variableCount, clauses, field }: Problem, occurrences: Postings): Forest {
  const vertices = variableCount + clauses.length;
  const [parent, number, size] = [new Int32Array(vertices), new Int32Array(vertices), new Int32Array(vertices)];
  const forest = {
    visited: [] as number[],
    parent,
    size,
    hanging: new Int32Array(variableCount),
    isCutOff: new Uint8Array(vertices),
  };
  const [low, taken] = [new Int32Array(vertices), new Int32Array(vertices)];
  const degreeOf = (variable: number): number => occurrences.count(2 * variable) + occurrences.count(2 * variable + 1);
  const enter = (vertex: number, from: number): number => {
    parent[vertex] = from;
    low[vertex] = number[vertex] = forest.visited.push(vertex);
    return vertex;
  };
  const leave = (vertex: number): number => {
    const from = parent[vertex];
    size[vertex] = forest.visited.length - number[vertex] + 1;
    if (from >= 0) low[from] = Math.min(low[from], low[vertex]);
    if (vertex >= variableCount && low[vertex] >= number[from]) {
      forest.isCutOff[vertex] = 1;
      forest.hanging[from] += size[vertex];
    }
    return from;
  };
  const advance = (vertex: number): number => {
    const clause = vertex < variableCount ? undefined : clauses[vertex - variableCount];
    const nth = taken[vertex]++;
    if (nth === (clause?.length ?? degreeOf(vertex))) return leave(vertex);
    const next = clause === undefined ? variableCount + occurrences.at(2 * vertex, nth) : clause[nth] >> 1;
    if (number[next] === 0) return enter(next, vertex);
    low[vertex] = Math.min(low[vertex], number[next]);
    return vertex;
  };
  // A variable with one literal in the field is a top gate, the natural root.
  for (const kept of [1, 2, 0]) {
    for (let root = 0; root < variableCount; root++) {
      if (number[root] !== 0 || field[2 * root] + field[2 * root + 1] !== kept || degreeOf(root) === 0) continue;
      for (let vertex = enter(root, -1); vertex >= 0; ) vertex = advance(vertex);
    }
  }
  return forest;
}

/** Each part comes before those that hang on it. The problem has no empty clause. */
export function split(problem: Problem, cutsAtJoints = true): Part[] {
  const { variableCount, field } = problem;
  if (!TUNABLES.simplifications.split && problem.clauses.length > 0) {
    const all = { joint: NO_JOINT, size: 0, clauses: [...problem.clauses.keys()] };
    return [partOf(problem, all, new Map(), new Int32Array(variableCount))];
  }
  const { visited, parent, hanging, size, isCutOff } = search(
    problem,
    Postings.ofClauses(variableCount, problem.clauses),
  );
  const groups: Group[] = [];
  const groupOf = new Int32Array(parent.length);
  const hangingOn = new Map<number, number>();
  for (const vertex of visited) {
    const from = parent[vertex];
    if (from < 0) groupOf[vertex] = groups.push({ joint: NO_JOINT, size: size[vertex], clauses: [] }) - 1;
    else groupOf[vertex] = groupOf[from];
    if (vertex < variableCount) continue;
    if (
      cutsAtJoints &&
      isCutOff[vertex] &&
      isHidden(field, from) &&
      2 * hanging[from] <= groups[groupOf[from]].size &&
      parent[from] >= 0
    ) {
      groupOf[vertex] = hangingOn.get(from) ?? groups.push({ joint: from, size: hanging[from], clauses: [] }) - 1;
      hangingOn.set(from, groupOf[vertex]);
    }
    groups[groupOf[vertex]].clauses.push(vertex - variableCount);
  }
  const local = new Int32Array(variableCount);
  return groups.map((group) => partOf(problem, group, hangingOn, local));
}

function partOf(
  whole: Problem,
  { joint, clauses: indexes }: Group,
  joints: ReadonlyMap<number, number>,
  local: Int32Array,
): Part {
  const used = new Set<number>();
  for (const index of indexes.sort(ascending)) for (const literal of whole.clauses[index]) used.add(literal >> 1);
  const variables = [...used].sort(ascending);
  const field = new Uint8Array(2 * variables.length);
  variables.forEach((variable, i) => {
    local[variable] = i;
    for (const sign of [0, 1]) field[2 * i + sign] = joints.has(variable) ? 1 : whole.field[2 * variable + sign];
  });
  const clauses = indexes.map((index): Clause => whole.clauses[index].map((literal) => renumber(literal, local)));
  const outputs = indexes.map((index) =>
    whole.outputs[index] === NO_OUTPUT ? NO_OUTPUT : local[whole.outputs[index]],
  );
  return { problem: { variableCount: variables.length, clauses, outputs, field }, variables, joint };
}
