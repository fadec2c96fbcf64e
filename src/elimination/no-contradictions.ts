/**
 * A field without heads holds only the contradictions, and most models have none. One call to the solver may show that.
 *
 * Barren gates and tables have a value in every configuration, so they are dropped. The clauses that are left are made as
 * strong as any configuration could make them, by deleting their assumption literals. A model of those fits every
 * configuration. Where they have none, nothing is known, and the field must be compiled.
 */
import { EMPTY_CLAUSE, NO_CLAUSES } from "../diagram/clause-sets.js";
import { constant } from "../diagram/diagram.js";
import { positive } from "../logic/literal.js";
import type { Model } from "../logic/model.js";
import { SharedProgress } from "../pool/progress.js";
import { checkDeadline, log, type Resources } from "../pool/resources.js";
import type { CompiledField } from "../solve/field.js";
import type { SolveOptions } from "../solve/solve.js";
import { type Network, networkOf, variableIn } from "./network.js";
import { isSatisfiable, solverOf, withoutBarren, withoutUnusedGates } from "./reduce.js";

/** The solver's budget. The strengthened clauses may be far harder than the field. */
const PROPAGATIONS_PER_SYMBOL = 100;

function fitsEveryConfiguration(network: Network, tick: () => void): boolean {
  const { kinds } = network;
  // With no assumption to delete, barren variables do no harm.
  const needed = kinds.includes("weighted") ? withoutBarren(withoutUnusedGates(network), new Set(), tick) : network;
  const clauses = needed.clauses.map((clause) => clause.filter((literal) => kinds[literal >> 1] !== "weighted"));
  return solverOf({ ...network, clauses }, tick).solve([], PROPAGATIONS_PER_SYMBOL * kinds.length) === true;
}

/** The field, if it has no heads and is seen to hold nothing or the empty clause alone. */
export function trivialField(model: Model, { method }: SolveOptions, resources: Resources): CompiledField | undefined {
  const { symbols, bounds } = model;
  if (bounds.maxHead !== 0) return undefined;
  new SharedProgress(resources.progress).set("simplifying");
  const tick = (): void => checkDeadline(resources);
  const network = networkOf(model, (symbol) => symbols[symbol].assumption);
  const isEmpty = fitsEveryConfiguration(network, tick);
  if (!isEmpty && bounds.maxOrder !== 0) return undefined;
  const root = isEmpty || isSatisfiable(network, tick) ? NO_CLAUSES : EMPTY_CLAUSE;
  log(resources, () => "the solver settled the field, with nothing to compile");
  // The values of a choice stay together: far apart, they would blow up a BDD.
  const order = new Int32Array(symbols.length);
  let level = 0;
  for (const symbol of symbols.keys())
    if (variableIn(network, positive(symbol)) === symbol)
      for (const member of network.groups[symbol] ?? [symbol]) order[level++] = member;
  const main = { diagram: constant(root), order };
  return { main, labels: [], bounds, method: method === "direct" ? "direct" : "incremental" };
}
