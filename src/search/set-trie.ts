/** A trie of the correction sets found so far, to test whether a new set holds one without going through them all. */
import type { Literal } from "../logic/literal.js";

/** `null` where a set ends. */
type Node = Map<Literal, Node> | null;

/** Sorted sets of literals, none of which holds another. */
export class SetTrie {
  #root: Node = new Map();

  add(set: readonly Literal[]): void {
    if (set.length === 0) this.#root = null;
    let node = this.#root;
    for (let i = 0; node !== null; i++) {
      let child = node.get(set[i]);
      if (child === undefined) {
        child = i === set.length - 1 ? null : new Map();
        node.set(set[i], child);
      }
      node = child;
    }
  }

  hasSubsetOf(set: readonly Literal[]): boolean {
    const nodes = [this.#root];
    const starts = [0];
    for (let node = nodes.pop(); node !== undefined; node = nodes.pop()) {
      if (node === null) return true;
      for (let i = starts.pop() as number; i < set.length; i++) {
        const child = node.get(set[i]);
        if (child === undefined) continue;
        nodes.push(child);
        starts.push(i + 1);
      }
    }
    return false;
  }
}
