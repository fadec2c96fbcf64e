/**
 * Makes a BDD smaller by making it false in more cases, as improbable ones as can be found.
 *
 * Replacing a node by false loses the probability of reaching it times that of going on from there to true. The nodes
 * that would lose the least go. To round up, round the complement down.
 */
import type { Literal } from "../logic/literal.js";
import { type Bdds, ONE } from "./bdd.js";
import { type Diagram, extract } from "./diagram.js";
import { type Bdd, slotOf } from "./node-table.js";

/** Losses are sorted into classes, this many for each factor of two. */
const CLASSES_PER_BIT = 4;
const CLASSES = 1024;

/** By `slotOf`: roughly the probability that a node is true. `chances` has that of each level's variable. */
function chancesOfNodes({ nodes }: Diagram<Bdd>, chances: Float64Array): Float64Array {
  const holds = new Float64Array(nodes.length >> 1);
  holds[1] = 1;
  for (let at = 4; at < nodes.length; at += 4) {
    const p = chances[nodes[at]];
    const high = slotOf(nodes[at + 1]);
    const low = slotOf(nodes[at + 2]);
    holds[at >> 1] = p * holds[high] + (1 - p) * holds[low];
    holds[(at >> 1) + 1] = p * holds[high ^ 1] + (1 - p) * holds[low ^ 1];
  }
  return holds;
}

/** Roughly the probability of a function: good for steering, and not for an answer. */
export const chanceOf = (diagram: Diagram<Bdd>, chances: Float64Array): number =>
  chancesOfNodes(diagram, chances)[slotOf(diagram.root)];

/** A function that implies f and has at most `maxNodes` nodes: f itself if that is small enough. */
export function roundDown(bdds: Bdds, f: Bdd, chances: Float64Array, maxNodes: number): Bdd {
  if (bdds.table.size <= maxNodes) return f;
  const diagram = extract(bdds.table, f);
  const { nodes, root } = diagram;
  bdds.table.spend(nodes.length >> 2);
  if (nodes.length >> 2 <= maxNodes + 1) return f;
  const holds = chancesOfNodes(diagram, chances);
  const reach = new Float64Array(holds.length);
  // The higher its class, the less a node loses. Class 0 is for signs with which it is never reached.
  const classes = new Uint16Array(holds.length);
  const counts = new Int32Array(CLASSES + 1);
  reach[slotOf(root)] = 1;
  for (let slot = holds.length - 1; slot > 1; slot--) {
    if (reach[slot] === 0) continue;
    const at = (slot >> 1) << 2;
    const p = chances[nodes[at]];
    reach[slotOf(nodes[at + 1]) ^ (slot & 1)] += p * reach[slot];
    reach[slotOf(nodes[at + 2]) ^ (slot & 1)] += (1 - p) * reach[slot];
    classes[slot] = Math.min(CLASSES, 1 + Math.max(0, -CLASSES_PER_BIT * Math.log2(reach[slot] * holds[slot])));
    counts[classes[slot]]++;
  }
  let [lastClass, room] = [1, maxNodes];
  while (lastClass < CLASSES && counts[lastClass] <= room) room -= counts[lastClass++];
  // Of the class that does not fit whole, those nearest to the root stay.
  for (let slot = holds.length - 1; slot > 1; slot--)
    if (classes[slot] > lastClass || (classes[slot] === lastClass && room-- <= 0)) classes[slot] = 0;
  const made = new Int32Array(holds.length);
  made[1] = ONE;
  for (let slot = 2; slot < holds.length; slot++) {
    if (classes[slot] === 0) continue;
    const at = (slot >> 1) << 2;
    made[slot] = bdds.node(
      nodes[at],
      made[slotOf(nodes[at + 1]) ^ (slot & 1)],
      made[slotOf(nodes[at + 2]) ^ (slot & 1)],
    );
  }
  return made[slotOf(root)];
}

/**
 * Wins back some of what rounding lost. If a function can only gain from a literal being true, then wherever f, which
 * implies it, holds with that literal false, it holds with the literal true too. `helps` says which those are.
 * After `maxNodes` new nodes the rest of f stays as it is.
 */
export function closeUpwards(bdds: Bdds, f: Bdd, helps: (literal: Literal) => boolean, maxNodes: number): Bdd {
  const { nodes, root } = extract(bdds.table, f);
  const isReached = new Uint8Array(nodes.length >> 1);
  const childOf = (slot: number, nth: number): number => slotOf(nodes[((slot >> 1) << 2) + nth]) ^ (slot & 1);
  isReached[slotOf(root)] = 1;
  for (let slot = isReached.length - 1; slot > 1; slot--)
    if (isReached[slot]) isReached[childOf(slot, 1)] = isReached[childOf(slot, 2)] = 1;
  const made = new Int32Array(isReached.length);
  made[1] = ONE;
  const maxSize = bdds.table.size + maxNodes;
  for (let slot = 2; slot < made.length; slot++) {
    if (!isReached[slot]) continue;
    const level = nodes[(slot >> 1) << 2];
    let [high, low] = [made[childOf(slot, 1)], made[childOf(slot, 2)]];
    if (bdds.table.size < maxSize) {
      if (helps(2 * level)) high = bdds.or(high, low);
      else if (helps(2 * level + 1)) low = bdds.or(high, low);
    }
    made[slot] = bdds.node(level, high, low);
  }
  return made[slotOf(root)];
}
