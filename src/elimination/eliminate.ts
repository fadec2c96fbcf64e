/** From a network to the circuit of its masses: reduce it, find what is determined, order it, and propagate. */
import { type Literal, negate, positive } from "../logic/literal.js";
import type { Resources } from "../pool/resources.js";
import type { Work } from "../schedule/scheduler.js";
import { inTurns } from "../schedule/turns.js";
import { type Fingerprint, UNIT } from "./circuit.js";
import { withDetermined } from "./determined.js";
import { type Arranged, arranged } from "./long-clauses.js";
import { type Network, valuesOf, variableIn } from "./network.js";
import type { Ordered } from "./order.js";
import { type Propagated, Propagation } from "./propagation.js";
import { merged, propagated, withoutBarren } from "./reduce.js";

export interface Marginals {
  readonly network: Network;
  /** The symbol that goes last. Its masses need no message outwards. */
  readonly last: number;
  readonly wanted: readonly Literal[];
  /** Whether a weighted literal has weight 0, now and in any later use of the circuit. */
  isImpossible?(literal: Literal): boolean;
}

export interface Eliminated extends Propagated {
  readonly gates: Int32Array;
}

export function* prepare(
  { network, last, wanted, isImpossible }: Marginals,
  earlier: Ordered | undefined,
  tick: () => void,
): Work<Arranged> {
  const kept = new Set([last, ...wanted.map((literal) => variableIn(network, literal))]);
  // Propagation shortens the rules of a table, which would hide that they determine its variable.
  const relevant = withDetermined(withoutBarren(network, kept, tick), tick);
  const weighted = new Set(
    relevant.clauses
      .flat()
      .map((literal) => variableIn(network, literal))
      .filter((v) => network.kinds[v] === "weighted"),
  );
  const denied = [...weighted].flatMap((variable) =>
    valuesOf(network, variable)
      .filter((value) => isImpossible?.(value))
      .map(negate),
  );
  const reduced = withoutBarren(merged(propagated(relevant, denied)), kept, tick);
  // A variable is in the order only if some clause holds it.
  const present = [...kept].map((variable) => [positive(variable), negate(positive(variable))]);
  return yield* arranged({ ...reduced, clauses: reduced.clauses.concat(present) }, last, earlier, tick);
}

/** `fingerprintsOf` gives those of the weights of a variable's values. */
export function* propagate(
  prepared: Arranged,
  wanted: readonly Literal[],
  fingerprintsOf: (values: Literal[]) => Fingerprint[],
  resources: Resources,
  tick: () => void,
): Work<Eliminated> {
  const propagation = new Propagation(prepared, wanted, fingerprintsOf);
  const { table, circuit } = propagation.factors;
  table.onTick = tick;
  const options = { resources, otherBytes: () => circuit.bytes, hasCheckpoints: true };
  const { consistent, marginals } = yield* inTurns(table, (checkpoint) => propagation.run(checkpoint), options);
  const parts = [...marginals.values()].flatMap(({ proved, unproved }) => [proved, unproved]);
  const { gates, outputs } = circuit.finished([...parts, circuit.isUnit(consistent) ? UNIT : consistent]);
  return {
    gates,
    consistent: outputs[parts.length],
    marginals: new Map(
      [...marginals.keys()].map((literal, i) => [literal, { proved: outputs[2 * i], unproved: outputs[2 * i + 1] }]),
    ),
  };
}
