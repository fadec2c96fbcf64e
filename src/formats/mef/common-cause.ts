/** A common-cause group as independent events, each of which fails some of the members together. */

import { LIMITS } from "../../limits.js";
import type { Expression, Quantity } from "../../logic/expression/expression.js";
import { sum } from "../../logic/expression/operations.js";
import { Fault, mention } from "../fault.js";
import { type Group, partOf } from "./definitions.js";
import { attribute, checkTag, childrenOf, type Element, unexpected, wholeOf } from "./element.js";
import type { Expressions } from "./expressions.js";
import type { Definition } from "./namespace.js";

interface Cause {
  readonly name: string;
  readonly members: readonly Definition[];
  readonly probability: Quantity;
}

interface Model {
  /** The level of the first factor, in a group of `n`. */
  readonly firstLevel: (n: number) => number;
  /** By number of members, the share of a member's probability that one event of that size has. */
  readonly shares: (factors: readonly Expression[], n: number) => [size: number, share: Expression][];
  /** What the sum of the factors must be near, if anything. */
  readonly total?: number;
  /** What is wrong with factors of this sum. */
  readonly objection?: (total: number) => string | undefined;
}

function choose(n: number, k: number): number {
  let ways = 1;
  for (let i = 1; i <= Math.min(k, n - k); i++) ways = (ways * (n - i + 1)) / i;
  return ways;
}

const SLACK = 1e-4;

const MODELS = new Map<string, Model>([
  [
    "beta-factor",
    {
      firstLevel: (n) => n,
      shares: ([beta], n) => [
        [1, ["sub", 1, beta]],
        [n, beta],
      ],
    },
  ],
  [
    "MGL",
    {
      firstLevel: () => 2,
      shares: (factors, n) =>
        [...factors, 0].map((further, i) => [
          i + 1,
          ["div", ["mul", ...factors.slice(0, i), ["sub", 1, further]], choose(n - 1, i)],
        ]),
    },
  ],
  [
    "alpha-factor",
    {
      firstLevel: () => 1,
      shares(factors, n) {
        const weighted = factors.map((alpha, i): Expression => ["mul", i + 1, alpha]);
        return weighted.map((alpha, i) => [i + 1, ["div", alpha, ["add", ...weighted], choose(n - 1, i)]]);
      },
      objection: (total) => (total === 0 ? "are all 0" : undefined),
    },
  ],
  [
    "phi-factor",
    {
      firstLevel: () => 1,
      shares: (factors) => factors.map((phi, i) => [i + 1, phi]),
      total: 1,
      objection: (total) =>
        Math.abs(total - 1) > SLACK ? `sum to ${Number(total.toPrecision(12))}, not 1` : undefined,
    },
  ],
]);

const PARTS = ["members", "distribution", "factors", "factor"];

/** The factors by level, from `first` on. One without a level follows the one before it. */
function factorsOf(group: Element, first: number, n: number): Element[] {
  const part = partOf(group, "factors", "factor");
  const levels = new Map<number, Element>();
  let level = first - 1;
  for (const factor of part.tag === "factor" ? [part] : childrenOf(part, "factor", 1, Infinity)) {
    checkTag(factor, "factor");
    level = factor.attributes.level === undefined ? level + 1 : wholeOf(factor, "level");
    if (level < first || level > n) {
      const range = first === n ? `only level ${n}` : `levels ${first} to ${n}`;
      throw new Fault(factor, `with ${n} members this model has ${range}, but the factor has level ${level}`);
    }
    if (levels.has(level)) throw new Fault(factor, `level ${level} already has a factor`);
    levels.set(level, factor);
  }
  return Array.from(levels, (_, i) => {
    const factor = levels.get(first + i);
    if (factor === undefined) throw new Fault(part, `the factor of level ${first + i} is missing`);
    return factor;
  });
}

/** In lexicographic order. */
function* subsets<T>(items: readonly T[], size: number): Generator<T[]> {
  const chosen = Array.from({ length: size }, (_, i) => i);
  for (;;) {
    yield chosen.map((i) => items[i]);
    const last = chosen.findLastIndex((item, i) => item < items.length - size + i);
    if (last < 0) return;
    chosen[last]++;
    for (let i = last + 1; i < size; i++) chosen[i] = chosen[i - 1] + 1;
  }
}

/** The group's events, smallest first; none once a fault in an expression is reported. */
export function causesOf({ name, element, scope, members }: Group, expressions: Expressions): Cause[] {
  const group = `the common-cause group ${mention(name)}`;
  const written = attribute(element, "model");
  const model = MODELS.get(written);
  if (model === undefined) {
    throw new Fault(element, `the model ${mention(written)} is not one of ${[...MODELS.keys()].join(", ")}`);
  }
  const extra = element.children.find(({ tag }) => !PARTS.includes(tag));
  if (extra !== undefined) throw unexpected(extra, "<members>, <distribution> or <factors>");
  const n = childrenOf(partOf(element, "members"), "member", 2, Infinity).length;
  const read = (holder: Element, what: string): Quantity | undefined => {
    const quantity = expressions.probability(holder, scope, what);
    return quantity && expressions.shared([holder.tag, quantity.expression], holder);
  };
  const total = read(partOf(element, "distribution"), `the probability of ${group}`);
  const factors = factorsOf(element, model.firstLevel(n), n).map((factor) => read(factor, `a factor of ${group}`));
  if (total === undefined || members.length < n || !factors.every((factor) => factor !== undefined)) return [];
  const objection = model.objection?.(sum(factors.map(({ value }) => value)));
  if (objection !== undefined) throw new Fault(element, `the factors of ${group} ${objection}`);
  const terms = factors.map(({ expression }) => expression);
  if (model.total !== undefined) {
    const miss: Expression = ["abs", ["sub", ["add", ...terms], model.total]];
    expressions.require(["leq", miss, SLACK], element, `the sum of the factors of ${group}`);
  }
  const shares = model.shares(terms, n);
  if (sum(shares.map(([size]) => choose(n, size))) > LIMITS.commonCauses) {
    const message = `${group} has ${n} members, which make more than ${LIMITS.commonCauses} common-cause events`;
    throw new Fault(element, `${message}; give fewer levels, or use the beta-factor model`, "limit");
  }
  return shares.flatMap(([size, share]) => {
    const probability = expressions.shared(["mul", share, total.expression], element);
    return Array.from(subsets(members, size), (failed) => ({
      name: `[${failed.map((member) => member.name).join(" ")}]`,
      members: failed,
      probability,
    }));
  });
}
