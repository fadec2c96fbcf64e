/**
 * The numbers that trade one kind of work for another, each with its default, its range and its meaning. None changes a
 * complete result, and a test varies them all over their ranges. Some decide how much a search finishes in its time.
 *
 * Read one where it is used, never once at import. A number that no test or benchmark varies is a constant beside its
 * use instead. A step is one diagram operation that the cache did not answer.
 */

interface Tunable<Value> {
  readonly value: Value;
  readonly least: Value;
  readonly most: Value;
  readonly isInteger: boolean;
}

const flag = (value: boolean): Tunable<boolean> => ({ value, least: false, most: true, isInteger: false });
const int = (value: number, least: number, most: number): Tunable<number> => ({ value, least, most, isInteger: true });
const real = (value: number, least: number, most: number): Tunable<number> => ({
  value,
  least,
  most,
  isInteger: false,
});

export const DECLARED_TUNABLES = {
  simplifications: {
    relevance: flag(true), // Drops hidden gates on which nothing kept depends.
    units: flag(true), // Propagates unit clauses.
    deadLiterals: flag(true), // Removes literals that the production field makes dead.
    equivalences: flag(true), // Merges equivalent literals.
    backbone: flag(true), // Fixes the literals that hold in every model.
    subsumption: flag(true), // Removes subsumed clauses.
    twins: flag(true), // Merges literals that only ever act together.
    split: flag(true), // Compiles independent parts apart.
  },
  simplify: {
    maxGateClauses: int(16, 0, 1000), // The most clauses that a gate's rarer literal may be in.
    minClausesForBackbone: int(40, 0, 1000), // Fewer clauses are not worth starting the solver.
    laterSolves: int(1_500_000, 0, 1e8), // Propagations for all of a backbone's questions.
  },
  order: {
    minVariables: int(7, 2, 100), // With fewer variables, no order is sought.
  },
  table: {
    stepsPerTick: int(4096, 2, 65_536), // Steps between two looks at the limits.
    minCollected: int(1 << 19, 1, 1 << 24), // A compile collects no table with fewer nodes.
  },
  sifting: {
    minNodes: int(500, 4, 1e6), // Smaller diagrams are not reordered.
  },
  schedule: {
    firstTurn: int(120_000, 1, 1e7), // The steps of a rival's first turn.
  },
  elimination: {
    maxClause: int(10, 2, 100), // A clause over more variables is split along the order.
    orderSteps: int(2_000_000, 0, 1e7), // The most steps for finding an order.
    sureBits: int(30, 0, 60), // With up to 2 to this power entries in its tables, elimination runs before the BDD.
    likelyBits: int(40, 0, 60), // With up to this many, it gets more steps than the BDD.
  },
  race: {
    budgetScale: real(1, 0, 10), // Multiplies the steps that Theorem 11 has before a race.
    aloneMs: int(50, 0, 1000), // How long a thread works before it calls for others.
  },
  bounded: {
    maxSievedLength: int(2, 0, 9), // Up to this many literals, the sieve alone finds the implicates.
    togetherSteps: int(200_000, 0, 1e7), // The steps for which labels are first tried together.
    fewLabels: int(64, 0, 1000), // So few labels with a bounded tail go apart, and get BDDs.
    maxMergedImplicates: int(8, 0, 1000), // A label with no more joins the main diagram.
    functionsShare: real(0.5, 0.1, 0.9), // The share of the timeout for the labels' BDDs.
    exactShare: real(0.58, 0.1, 0.9), // The share of that for exact BDDs, before bounding ones.
    firstNodes: int(100, 1, 10_000), // A bounding BDD's nodes for each gate in the first round.
    maxNodes: int(1 << 20, 1, 1 << 24), // Its nodes for each gate in the last round.
    maxProbes: int(20_000, 0, 1e6), // The most solver calls that tighten a bounding BDD.
  },
  search: {
    rivals: real(0.85, 0.5, 0.95), // The share of a search's time before its fallback starts.
    minorShare: real(0.125, 0.01, 1), // A lesser rival's steps for each step of the leading one.
  },
  sat: {
    reduceConflicts: int(2000, 1, 1e5), // Conflicts before learnt clauses are first forgotten.
    reduceGrowth: int(300, 1, 1e4), // How many more before each later time.
    guidedConflicts: int(50, 0, 1000), // Conflicts before a search stops following the last model.
    sieveSlice: int(20_000, 1, 1e6), // The sieve yields after this many propagations.
    randomModels: int(32, 0, 256), // The random models with which the sieve starts on pairs.
    modelBytes: int(1 << 28, 0, 1 << 30), // The most bytes of models that the sieve keeps.
    maxExactCosts: int(2, 0, 100), // With more different costs, correction sets go by rounded ones.
    costDigits: int(4, 1, 16), // The binary digits that a rounded cost keeps.
    modelsBeforeCopy: int(8, 1, 1000), // Models of one cost before a copy of the solver seeks the rest.
  },
  lookup: {
    uncachedLookups: int(64, 0, 1000), // Lookups that go to SQLite before rows are cached.
    cachedRowsPerLiteral: int(200_000, 0, 1e7), // A literal that begins more rows is not cached.
    cachedBytes: int(128_000_000, 0, 1e9), // The most bytes of cached rows.
    cacheShare: real(0.25, 0.01, 0.4), // The share of memory for cached rows, and for prepared options.
    cachedConjunctions: int(30_000, 1, 1e6), // Tails that stay ready to be listed.
    postingsPerLiteral: int(2, 0, 1000), // The index by literal serves up to this many rows a literal.
    leastLiteralsByLiteral: int(8, 0, 100), // It serves no shorter clause.
    postingsPerRow: real(0.5, 0.01, 100), // With `containing`, up to this many for each row under the head.
    maxHeadByRows: int(64, 1, 256), // The longest head for which `auto` reads rows.
    maxRows: int(1200, 0, 1e5), // The most rows that `auto` reads for a clause.
    preparedOptions: int(16, 1, 100), // Sets of options that stay prepared for the fast path.
    uncollectedNodes: int(400_000, 0, 1e7), // Nodes that questions may leave before a collection.
  },
};

type Values<Group> = { [Name in keyof Group]: Group[Name] extends Tunable<infer Value> ? Value : never };
type Tunables = { readonly [Group in keyof typeof DECLARED_TUNABLES]: Values<(typeof DECLARED_TUNABLES)[Group]> };

/** The values in force in this thread. */
export const TUNABLES = Object.fromEntries(
  Object.entries(DECLARED_TUNABLES).map(([group, members]) => [
    group,
    Object.fromEntries(Object.entries(members).map(([name, { value }]) => [name, value])),
  ]),
) as Tunables;
