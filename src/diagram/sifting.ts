/**
 * Rudell's sifting: finds a better variable order for some diagrams by moving each variable through the levels, one
 * swap of neighbours at a time, and leaving it where the nodes were fewest.
 *
 * A swap rewrites nodes in place, which needs reference counts and a list of each variable's nodes. The main table
 * has neither, for speed, so the diagrams are copied here and back. Only the upper variable of a swap is ever searched
 * for a node, so one small hash table, filled for that swap, does the work of a table for each variable.
 */
import { OutOfMemory } from "../errors.js";
import type { NodeTable, Ref } from "./node-table.js";

/** A variable turns back once the nodes outnumber the fewest seen by this factor, or by `SLACK` times its own. */
const MAX_GROWTH = 1.1;
const SLACK = 3;
/** Only this many variables are sifted, those with the most nodes, and none with fewer than `MIN_LEVEL_NODES`. */
const MAX_VARIABLES = 1000;
const MIN_LEVEL_NODES = 4;
/** How many levels a variable may move in one sifting. */
const MAX_DISTANCE = 1000;

const NO_NODES = new Int32Array(0);

/** Nodes are laid out as in the main table, with a variable in place of the level. A subclass knows what they mean. */
export abstract class Sifting {
  protected nodes: Int32Array;
  /** By `ref >> 2`: how many nodes and roots point there. */
  protected parents: Int32Array;
  /** Variables are the levels that the table had. Those with no nodes are not in `order`. */
  protected readonly order: number[];
  /** By variable: its nodes, and how many they are. */
  protected readonly lists: Int32Array[];
  protected readonly sizes: Int32Array;
  protected live: number;
  /** For one swap: the nodes to rewrite, and the hash table. */
  protected moving = NO_NODES;
  protected slots = NO_NODES;
  protected mask = 0;
  readonly #table: NodeTable;
  readonly #roots: readonly Ref[];
  readonly #waiting: number[];
  #end: number;
  /** The second word of a free node is the next one. */
  #free = 0;
  #work = 0;

  /** The table holds nothing but what `roots` reach. */
  constructor(table: NodeTable, roots: readonly Ref[], levelCount: number) {
    if (table.bytes + 14 * table.end > table.maxBytes) throw new OutOfMemory();
    this.#table = table;
    this.#roots = [...roots];
    this.#end = table.end;
    this.live = table.size - 1;
    this.nodes = new Int32Array(2 * table.end);
    this.nodes.set(table.nodes.subarray(0, table.end));
    this.parents = new Int32Array(table.end / 2);
    this.sizes = new Int32Array(levelCount);
    const { nodes, parents, sizes } = this;
    for (const root of roots) parents[root >> 2]++;
    for (let node = 4; node < this.#end; node += 4) {
      for (let child = 1; child < 4; child++) parents[nodes[node + child] >> 2]++;
      sizes[nodes[node]]++;
    }
    this.lists = Array.from(sizes, (size) => (size === 0 ? NO_NODES : new Int32Array(size)));
    sizes.fill(0);
    for (let node = 4; node < this.#end; node += 4) this.lists[nodes[node]][sizes[nodes[node]]++] = node;
    this.order = [...sizes.keys()].filter((variable) => sizes[variable] > 0);
    this.#waiting = this.order
      .toSorted((a, b) => sizes[a] - sizes[b])
      .filter((variable) => sizes[variable] >= MIN_LEVEL_NODES)
      .slice(-MAX_VARIABLES);
  }

  get bytes(): number {
    return 1.75 * this.nodes.byteLength;
  }

  /**
   * Sifts, then refills the table. Gives the roots, and the old level of each new level; a level with no nodes
   * stays behind the one that it followed. If the table's `onTick` interrupts it, it can be called again.
   */
  run(): { readonly roots: Ref[]; readonly order: Int32Array } {
    const table = this.#table;
    for (let variable = this.#waiting.pop(); variable !== undefined; variable = this.#waiting.pop()) {
      this.#sift(variable);
      const work = this.#work;
      this.#work = 0;
      table.spend(work >> 3);
    }
    const order: number[] = [];
    for (const leader of [-1, ...this.order]) {
      if (leader >= 0) order.push(leader);
      for (let next = leader + 1; this.sizes[next] === 0; next++) order.push(next);
    }
    table.collect([]);
    const { nodes } = this;
    const made = new Int32Array(this.#end >> 2);
    const copyOf = (ref: Ref): Ref => made[ref >> 2] | (ref & 1);
    for (let level = order.length - 1; level >= 0; level--) {
      for (const node of this.lists[order[level]].subarray(0, this.sizes[order[level]]))
        made[node >> 2] = table.node(level, copyOf(nodes[node + 1]), copyOf(nodes[node + 2]), copyOf(nodes[node + 3]));
    }
    return { roots: this.#roots.map(copyOf), order: Int32Array.from(order) };
  }

  /** Makes the first `count` of `moving`, which are nodes of x, into nodes of y with the same meaning. */
  protected abstract rewrite(x: number, y: number, count: number): void;

  /** A counted reference to the node with these words. Its variable is the one that a swap moves down. */
  protected obtain(variable: number, a: Ref, b: Ref, c: Ref): Ref {
    const { nodes, parents, slots, mask } = this;
    let slot = hash(a, b, c) & mask;
    for (let node = slots[slot]; node !== 0; node = slots[slot]) {
      if (nodes[node + 1] === a && nodes[node + 2] === b && nodes[node + 3] === c) {
        parents[node >> 2]++;
        return node;
      }
      slot = (slot + 1) & mask;
    }
    const node = this.#free || this.#end;
    if (node === this.#end) this.#end += 4;
    else this.#free = nodes[node + 1];
    nodes[node] = variable;
    nodes[node + 1] = a;
    nodes[node + 2] = b;
    nodes[node + 3] = c;
    parents[node >> 2] = 1;
    parents[a >> 2]++;
    parents[b >> 2]++;
    parents[c >> 2]++;
    slots[slot] = this.lists[variable][this.sizes[variable]++] = node;
    this.live++;
    return node;
  }

  #sift(variable: number): void {
    const order = this.order;
    let level = order.indexOf(variable);
    const start = level;
    const slack = SLACK * this.sizes[variable];
    let [best, bestLevel] = [this.live, level];
    for (const step of 2 * level < order.length ? [-1, 1] : [1, -1]) {
      // The levels behind the variable keep their size, so they alone may rule out any gain ahead.
      let behind = 0;
      for (let at = level - step; at >= 0 && at < order.length; at -= step) behind += this.sizes[order[at]];
      while (order[level + step] !== undefined) {
        const isNewGround = (level - start) * step >= 0;
        if (
          isNewGround &&
          (this.live > Math.min(MAX_GROWTH * best, best + slack) ||
            behind >= best ||
            (level - start) * step > MAX_DISTANCE)
        )
          break;
        this.#swap(Math.min(level, level + step));
        behind += this.sizes[order[level]];
        level += step;
        if (this.live < best) [best, bestLevel] = [this.live, level];
      }
    }
    for (; level > bestLevel; level--) this.#swap(level - 1);
    for (; level < bestLevel; level++) this.#swap(level);
  }

  /** Exchanges the variables at `level` and the one below. */
  #swap(level: number): void {
    const x = this.order[level];
    const y = this.order[level + 1];
    if (this.#end + 12 * this.sizes[x] > this.nodes.length) this.#grow(2 * (this.#end + 12 * this.sizes[x]));
    this.order[level] = y;
    this.order[level + 1] = x;
    const count = this.#takeParentsOf(x, y);
    if (count === 0) return;
    this.#work += 2 * count;
    this.#makeRoom(x, 3 * count);
    this.#index(x, 3 * count);
    this.rewrite(x, y, count);
    this.#sweep(y);
    this.#makeRoom(y, count);
    const { moving } = this;
    const list = this.lists[y];
    for (let i = 0, size = this.sizes[y]; i < count; i++) list[size + i] = moving[i];
    this.sizes[y] += count;
  }

  /** Moves the nodes of x that have a child of y from its list to `moving`, and counts them. */
  #takeParentsOf(x: number, y: number): number {
    const list = this.lists[x];
    const size = this.sizes[x];
    if (this.moving.length < size) this.moving = new Int32Array(2 * size);
    const { nodes, moving } = this;
    this.#work += 1 + (size >> 1);
    let count = 0;
    for (let i = 0; i < size; i++) {
      const node = list[i];
      if (nodes[nodes[node + 1] & ~1] === y || nodes[nodes[node + 2]] === y || nodes[nodes[node + 3]] === y)
        moving[count++] = node;
      else list[i - count] = node;
    }
    this.sizes[x] = size - count;
    return count;
  }

  /** Fills the hash table with a variable's nodes, with room for `more`. */
  #index(variable: number, more: number): void {
    const list = this.lists[variable];
    const size = this.sizes[variable];
    const mask = -1 >>> Math.clz32(2 * size + more);
    if (this.slots.length <= mask) this.slots = new Int32Array(mask + 1);
    const { nodes, slots } = this;
    for (let slot = 0; slot <= mask; slot++) slots[slot] = 0;
    this.mask = mask;
    for (let i = 0; i < size; i++) {
      const node = list[i];
      let slot = hash(nodes[node + 1], nodes[node + 2], nodes[node + 3]) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = node;
    }
  }

  /** Frees a variable's orphans. Their children have just gained other parents, so nothing dies with them. */
  #sweep(variable: number): void {
    const { nodes, parents } = this;
    const list = this.lists[variable];
    const size = this.sizes[variable];
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const node = list[i];
      if (parents[node >> 2] > 0) {
        list[kept++] = node;
        continue;
      }
      parents[nodes[node + 1] >> 2]--;
      parents[nodes[node + 2] >> 2]--;
      parents[nodes[node + 3] >> 2]--;
      nodes[node + 1] = this.#free;
      this.#free = node;
    }
    this.live -= size - kept;
    this.sizes[variable] = kept;
  }

  #makeRoom(variable: number, more: number): void {
    const old = this.lists[variable];
    if (this.sizes[variable] + more <= old.length) return;
    this.lists[variable] = new Int32Array(2 * (this.sizes[variable] + more));
    this.lists[variable].set(old);
  }

  #grow(words: number): void {
    if (this.#table.bytes + 7 * (words - this.nodes.length) > this.#table.maxBytes) throw new OutOfMemory();
    const [nodes, parents] = [new Int32Array(words), new Int32Array(words >> 2)];
    nodes.set(this.nodes);
    parents.set(this.parents);
    [this.nodes, this.parents] = [nodes, parents];
  }
}

function hash(a: Ref, b: Ref, c: Ref): number {
  const h = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35);
  return h ^ (h >>> 16);
}
