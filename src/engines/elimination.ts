/**
 * The engine that computes masses and counts locally, along an elimination order.
 *
 * An open base keeps its network, the last order and the last few circuits. The weights that a question changes stay free
 * in its circuit, so asking again with other values for them costs one pass over that circuit.
 */

import { type Fingerprint, fingerprintOf, freeFingerprints } from "../elimination/circuit.js";
import { CircuitMasses, Evaluated } from "../elimination/circuit-masses.js";
import { type Eliminated, type Marginals, prepare, propagate } from "../elimination/eliminate.js";
import { inWholeNumbers } from "../elimination/evaluate.js";
import type { Arranged } from "../elimination/long-clauses.js";
import { type Network, networkOf, valuesOf, variableIn, withFormulas } from "../elimination/network.js";
import { type Ordered, seededRandom } from "../elimination/order.js";
import { isSatisfiable, withBackbone } from "../elimination/reduce.js";
import { occurring } from "../logic/cnf.js";
import { FALSE, type Formula, iff, not } from "../logic/formula.js";
import { isNegative, type Literal, negate, positive } from "../logic/literal.js";
import { cached } from "../once.js";
import { ONE, ZERO } from "../probability/decimal.js";
import { degreeOf } from "../probability/masses.js";
import type { OpenBase } from "../query/open-base.js";
import { exact, shared, type Work } from "../schedule/scheduler.js";
import { isHidden } from "../solve/problem.js";
import { TUNABLES } from "../tunables.js";
import type { Context, Engine, Goal, Prospect, Run } from "./engine.js";

const KEPT_CIRCUITS = 4;
/** A circuit's words, and the values of one pass over it. */
const BYTES_PER_WORD = 12;

type Derivatives = Goal<"masses">["derivatives"];
type Runner = Pick<Run<"masses">, "context" | "resources" | "expect">;

interface Kept {
  order?: Ordered;
  /** By what they were built for, the least recently used first. */
  readonly circuits: Map<string, Eliminated>;
}

const keptBy = (): Kept => ({ circuits: new Map() });
const networkFor = ({ bareModel: model }: OpenBase): Network =>
  networkOf(model, (symbol) => model.symbols[symbol].assumption);
const networkToCount = ({ source: { model } }: OpenBase): Network =>
  networkOf(model, (symbol) => !isHidden(model.field, symbol));

/** The steps that elimination gives away on a circuit, before it has done anything. */
const CIRCUIT_HANDICAP = 400_000;

/** Whether many clauses tie three propositions or more under a guard, as the gates of a circuit that may fail do. */
function isGuardedCircuit(base: OpenBase): boolean {
  const { clauses, kinds, groups } = base.keep(networkFor);
  const occurs = occurring({ variableCount: kinds.length, clauses });
  const isGuard = (literal: Literal): boolean =>
    kinds[literal >> 1] === "weighted" && !occurs[negate(literal)] && !groups[literal >> 1];
  const gates = clauses.filter(
    (clause) => clause.some(isGuard) && clause.filter((literal) => kinds[literal >> 1] !== "weighted").length > 2,
  );
  return 5 * gates.length > clauses.length;
}

function prospectOf({ cost }: Ordered): Prospect {
  const { sureBits, likelyBits } = TUNABLES.elimination;
  return cost <= 2 ** sureBits ? "sure" : cost <= 2 ** likelyBits ? "likely" : "unlikely";
}

/** The weights as a circuit is to treat them. */
interface Weighing {
  /** The assumptions whose probabilities are not the stored ones. */
  readonly changed: readonly number[];
  isImpossible(literal: Literal): boolean;
  fingerprintsOf(values: Literal[]): Fingerprint[];
}

function weighing({ base, weights }: Context, derivatives: Derivatives): Weighing {
  const stored = base.weights().probabilities;
  const changed =
    weights === base.weights() ? [] : base.assumptions().filter((v) => weights.probabilities[v] !== stored[v]);
  const isChanged = new Set([...new Set(changed.map((symbol) => weights.choiceOf(symbol) ?? symbol))].flat());
  const isImpossible = (literal: Literal): boolean =>
    derivatives !== "all" &&
    !isChanged.has(literal >> 1) &&
    stored[literal >> 1] !== null &&
    (weights.isValue(literal >> 1) || !isNegative(literal) ? stored[literal >> 1] === 0 : stored[literal >> 1] === 1);
  const random = seededRandom(1);
  const fingerprintsOf = (values: Literal[]): Fingerprint[] => {
    const isFree = derivatives !== undefined || isChanged.has(values[0] >> 1) || !weights.isKnown(values[0]);
    if (!isFree) return values.map((value) => fingerprintOf(weights.exact(value)));
    const free = freeFingerprints(values.filter((value) => !isImpossible(value)).length, random);
    return values.map((value) => (isImpossible(value) ? fingerprintOf(ZERO) : (free.pop() as Fingerprint)));
  };
  return { changed, isImpossible, fingerprintsOf };
}

/** Work in two stages that the goals of a question share. Between them, the order tells how likely the second is to end. */
interface Stages {
  prepared(): Work<Arranged>;
  /** `undefined` if it gives up. */
  circuit(run: Runner): Work<Eliminated | undefined>;
}

function staged(context: Context, marginals: () => Marginals, fingerprintsOf: Weighing["fingerprintsOf"]): Stages {
  const { budget } = context.base;
  const kept = context.base.keep(keptBy);
  let wanted: readonly Literal[] = [];
  const prepared = shared(function* () {
    const task = marginals();
    wanted = task.wanted;
    const arranged = yield* prepare(task, kept.order, budget.tick);
    kept.order = arranged.found;
    return arranged;
  });
  let propagated: (() => Work<Eliminated>) | undefined;
  return {
    prepared,
    *circuit({ expect, resources }: Runner): Work<Eliminated | undefined> {
      const arranged = yield* prepared();
      const prospect = prospectOf(arranged);
      if (!expect(prospect)) return undefined;
      // A rival that needs a worker's stack would make this start again there, so the move comes first.
      if (prospect !== "sure") budget.expectDepth(arranged.network.kinds.length);
      propagated ??= shared(() => propagate(arranged, wanted, fingerprintsOf, resources(), budget.tick));
      return yield* propagated();
    },
  };
}

/** Gives the masses of one of the literals, or with `true` or `false` those of the hypothesis or its negation. */
type Evaluation = (run: Runner) => Work<((literal: Literal | boolean) => CircuitMasses) | undefined>;

/** A new symbol, the one after the network's, stands for the hypothesis. */
function evaluating(
  context: Context,
  hypothesis: Formula,
  literals: readonly Literal[],
  derivatives: Derivatives,
): Evaluation {
  const { base, evidence, weights } = context;
  const { circuits } = base.keep(keptBy);
  const network = base.keep(networkFor);
  const goal = positive(network.kinds.length);
  const { changed, isImpossible, fingerprintsOf } = weighing(context, derivatives);
  const key = JSON.stringify([evidence.formulas, hypothesis, literals, derivatives, changed]);
  const marginals = (): Marginals => ({
    network: withFormulas(network, [...evidence.formulas, iff(goal, hypothesis)], 1),
    last: goal >> 1,
    wanted: [goal, negate(goal), ...literals],
    isImpossible,
  });
  const { circuit } = staged(context, marginals, fingerprintsOf);
  let evaluated: Evaluated | undefined;
  return function* (run) {
    // The BDD usually finishes a circuit before elimination would have its order.
    if (evaluated === undefined && !circuits.has(key) && base.keep(isGuardedCircuit) && run.expect("unlikely"))
      yield CIRCUIT_HANDICAP;
    const built = evaluated?.circuit ?? circuits.get(key) ?? (yield* circuit(run));
    if (built === undefined) return undefined;
    circuits.delete(key);
    if (built.gates.length * BYTES_PER_WORD * KEPT_CIRCUITS < base.budget.maxBytes / 4)
      cached(circuits, key, () => built, KEPT_CIRCUITS);
    evaluated ??= new Evaluated(built, weights, base.budget.tick);
    const withWeights = evaluated;
    withWeights.values();
    return (literal) =>
      new CircuitMasses(
        withWeights,
        built.marginals.get(typeof literal === "number" ? literal : goal | Number(!literal)),
      );
  };
}

/** The first goal that asks about a hypothesis, or about its negation, says which derivatives they need. */
const evaluationsOf = (): { masses?: Evaluation; derivatives?: Derivatives } => ({});

export const ELIMINATION: Engine = {
  /** The solver needs to see only what is not barren, which in a network of tables is little. */
  consistency(_, { context }) {
    const { base, evidence } = context;
    const isConsistent = (): boolean =>
      isSatisfiable(withFormulas(base.keep(networkFor), evidence.formulas), base.budget.tick);
    if (!base.keepLatest("consistency", evidence.formulas, isConsistent)) throw context.inconsistency();
    return exact(true as const);
  },

  *masses({ hypothesis, derivatives }, run) {
    const isPlain = typeof hypothesis === "number" ? !isNegative(hypothesis) : hypothesis.kind !== "not";
    const plain = isPlain ? hypothesis : not(hypothesis);
    const known = run.context.remember(evaluationsOf, plain);
    if (known.masses === undefined || (derivatives !== undefined && derivatives !== known.derivatives))
      Object.assign(known, { masses: evaluating(run.context, plain, [], derivatives), derivatives });
    const massesOf = known.masses && (yield* known.masses(run));
    return massesOf && exact(massesOf(isPlain));
  },

  *literals({ literals }, run) {
    const massesOf = yield* evaluating(run.context, FALSE, literals, undefined)(run);
    return massesOf && exact((literal: Literal) => degreeOf(massesOf(literal), "proved"));
  },

  *count(_, run) {
    const { base, evidence } = run.context;
    const network = base.keep(networkToCount);
    const last = network.kinds.length;
    const marginals = (): Marginals => ({
      network: withBackbone(withFormulas(network, [...evidence.formulas, positive(last)], 1)),
      last,
      wanted: [],
    });
    const { prepared, circuit } = staged(run.context, marginals, (values) => values.map(() => fingerprintOf(ONE)));
    const built = yield* circuit(run);
    if (built === undefined) return undefined;
    const arithmetic = { one: 1n, weightOf: () => 1n, multiplyAdd: (a: bigint, b: bigint, c: bigint) => a * b + c };
    const count = inWholeNumbers(built.gates, built.consistent, arithmetic, base.budget.tick);
    // A kept variable that no clause holds may have any value.
    const held = new Set((yield* prepared()).order);
    const isFree = (symbol: number): boolean =>
      network.kinds[symbol] === "weighted" && variableIn(network, positive(symbol)) === symbol && !held.has(symbol);
    const sizes = [...network.kinds.keys()].filter(isFree).map((variable) => valuesOf(network, variable).length);
    const others = sizes.filter((size) => size !== 2);
    return exact(
      others.reduce((product, size) => product * BigInt(size), count) << BigInt(sizes.length - others.length),
    );
  },
};
