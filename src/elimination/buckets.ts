/**
 * The tree that an elimination order makes, and an estimate of the work along it.
 *
 * Each variable has a bucket, which gets the factors in which it is the first to go. Combining those and removing the
 * variable gives a message, which goes to the bucket of the first variable that it still holds.
 */

/** Variables and the factors that join them, with no regard to what the factors say. */
export interface Graph {
  /** By variable: the logarithm of the number of its values, or for an existential one of the cases that it adds. */
  readonly bits: readonly number[];
  readonly isExistential: readonly boolean[];
  readonly factors: readonly Shape[];
}

export interface Shape {
  readonly scope: readonly number[];
  /** The logarithm of the number of focal sets that each of its mass functions is expected to have. */
  readonly focalBits: number;
}

/** Its scope is that of its message, and so lacks its own variable. */
export interface Bucket extends Shape {
  readonly variable: number;
  /** Indexes of the graph's factors, and of the buckets whose messages it gets. */
  readonly factors: readonly number[];
  readonly children: readonly number[];
}

export interface Tree {
  readonly buckets: readonly Bucket[];
  /** The entries of all the tables, as if none were zero and none repeated. */
  readonly cost: number;
  /** The factors and messages that hold no variable of the order. */
  readonly rest: readonly Shape[];
  /** The variables that building the tree looked at. */
  readonly work: number;
}

/** The last bucket also gets the constants. */
export function treeOf({ bits, isExistential, factors }: Graph, order: readonly number[]): Tree {
  const rank = new Int32Array(bits.length).fill(order.length);
  order.forEach((variable, index) => {
    rank[variable] = index;
  });
  const firstOf = (scope: readonly number[]): number =>
    scope.length === 0
      ? order.length - 1
      : scope.reduce((first, variable) => Math.min(first, rank[variable]), order.length);
  const inputs = Array.from({ length: order.length + 1 }, () => ({
    factors: [] as number[],
    children: [] as number[],
  }));
  for (const [index, { scope }] of factors.entries()) inputs[firstOf(scope)]?.factors.push(index);
  const seenIn = new Int32Array(bits.length).fill(-1);
  const buckets: Bucket[] = [];
  const shapesOf = (index: number): Shape[] => [
    ...inputs[index].factors.map((factor) => factors[factor]),
    ...inputs[index].children.map((child) => buckets[child]),
  ];
  let [cost, work] = [0, 0];
  order.forEach((variable, index) => {
    const shapes = shapesOf(index);
    const scope: number[] = [];
    let [counted, existential] = [0, 0];
    seenIn[variable] = index;
    for (const shape of shapes) {
      work += shape.scope.length;
      for (const other of shape.scope) {
        if (seenIn[other] === index) continue;
        seenIn[other] = index;
        scope.push(other);
        if (isExistential[other]) existential += bits[other];
        else counted += bits[other];
      }
    }
    const [ownCounted, ownExistential] = isExistential[variable] ? [0, bits[variable]] : [bits[variable], 0];
    // Two mass functions are combined pair by pair, but their product has no more focal sets than its scope allows.
    let [focalBits, pairs] = [0, 1];
    for (const next of shapes.map((shape) => shape.focalBits).sort((a, b) => a - b)) {
      if (next > 0) pairs += 2 ** (focalBits + next);
      focalBits = Math.min(focalBits + next, existential + ownExistential);
    }
    cost += 2 ** (counted + ownCounted) * pairs;
    buckets.push({ variable, scope, focalBits: Math.min(focalBits + ownCounted, existential), ...inputs[index] });
    if (firstOf(scope) > index) inputs[firstOf(scope)].children.push(index);
  });
  return { buckets, cost, rest: shapesOf(order.length), work };
}
