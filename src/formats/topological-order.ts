/** Topological sorting by depth-first search. It keeps its own stack, since a model may be deeper than the call stack. */

/**
 * The keys of `needs`, each after those it needs. An edge that closes a cycle is ignored, and `onCycle` gets the cycle:
 * each node needs the next, and the last needs the first. No two reported cycles start at the same node.
 */
export function topologicalOrder<T>(needs: ReadonlyMap<T, readonly T[]>, onCycle: (cycle: readonly T[]) => void): T[] {
  const order: T[] = [];
  /** A node's place on the path, or -1 once it is done or known to be on a cycle. */
  const places = new Map<T, number>();
  const path: { readonly node: T; readonly needed: readonly T[]; next: number }[] = [];
  const visit = (node: T): void => {
    const place = places.get(node);
    if (place === undefined) {
      const needed = needs.get(node);
      if (needed !== undefined) places.set(node, path.push({ node, needed, next: 0 }) - 1);
    } else if (place >= 0) {
      places.set(node, -1);
      onCycle(path.slice(place).map((step) => step.node));
    }
  };
  for (const root of needs.keys()) {
    visit(root);
    for (let step = path.at(-1); step !== undefined; step = path.at(-1)) {
      if (step.next < step.needed.length) visit(step.needed[step.next++]);
      else {
        places.set(step.node, -1);
        order.push(step.node);
        path.pop();
      }
    }
  }
  return order;
}
