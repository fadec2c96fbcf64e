/**
 * The numbers that trade one kind of work for another. None of them changes a complete result, and the tests check that
 * by changing them. Some decide how much a search or a partial compile finishes in its time. A step is one diagram
 * operation that the cache did not answer.
 */
export const TUNABLES = {
  /** Each simplification can be switched off. */
  simplifications: {
    relevance: true,
    units: true,
    deadLiterals: true,
    equivalences: true,
    backbone: true,
    subsumption: true,
    twins: true,
    split: true,
  },
  simplify: {
    /** A variable is not tried as an unused gate if each of its literals is in more clauses than this. */
    maxGateClauses: 16,
    /** How often equivalences, and twins, are looked for again. */
    rounds: 4,
    /** Fewer clauses than this compile in less time than it takes to warm up the solver. */
    minClausesForBackbone: 40,
    /** Propagations for deciding satisfiability, and for all the backbone's questions after that. */
    firstSolve: 3_000_000,
    laterSolves: 1_500_000,
    /** A clause whose every literal is more common than this is not tried as a subsumer, which keeps the pass linear. */
    maxSubsumptionCandidates: 200,
  },
  order: {
    /** With fewer variables every order is quick. */
    minVariables: 7,
    /** In the tree decomposition, longer clauses link their variables in a path, not each with each. */
    maxClique: 24,
    /** Eliminating a variable with more neighbours than this links them to one of them only. */
    maxFill: 96,
    /** FORCE stops after this many rounds, this many without a gain, or this many literals visited. */
    forceRounds: 100,
    forcePatience: 5,
    forceWork: 4e6,
  },
  table: {
    /** How often a table calls `onTick`. */
    stepsPerTick: 4096,
    /** Below this many nodes, collecting costs more in lost cache entries than it frees. */
    minCollected: 1 << 19,
  },
  sifting: {
    /** Smaller diagrams are not reordered. */
    minNodes: 500,
    /** Sift again when the nodes have grown by this factor: sooner for Theorem 11, whose steps are quadratic. */
    bddGrowth: 3,
    clauseSetGrowth: 2,
    /** A variable turns back once the nodes outnumber the fewest seen by this factor, or by `slack` times its own. */
    maxGrowth: 1.1,
    slack: 3,
    /** Only this many variables are sifted, those with the most nodes, and none with fewer than `minLevel`. */
    maxVariables: 1000,
    minLevel: 4,
    /** How many levels a variable may move in one sifting. */
    maxDistance: 1000,
  },
  schedule: {
    /** The steps of a rival's first turn. A later turn is `turnGrowth` times the steps that it has had. */
    firstTurn: 120_000,
    turnGrowth: 0.25,
  },
  race: {
    /** Steps that Theorem 11 has before a race, by the shape of the part. On gates it finishes at once or loses. */
    firstBudget: { plain: 600_000, gates: 20_000, guarded: 100_000 },
    budgetPerClause: 50,
    /** Along a deep chain of gates each clause costs the whole depth, so there the budget stops growing. */
    maxBudgetedClauses: { plain: Number.POSITIVE_INFINITY, gates: 10_000, guarded: Number.POSITIVE_INFINITY },
    /** Starting a worker takes about this long, so less work is not shared. */
    aloneMs: 50,
    /** More steps for a BDD that is built and sifted, which is usually most of the way to its primes. */
    lastStepBoost: 3,
  },
  bounded: {
    /** Up to this many literals in all, the sieve alone finds the implicates. */
    maxSievedLength: 2,
    /** Up to this many, it joins the race. Its work grows as the variables to this power. */
    maxRacedSieveLength: 6,
    /** A cut-off is rounded to this many steps while the work goes on, and applied exactly at the end. */
    costSteps: 40,
    /** Labels are first tried together, for this many steps, and this many more for each label and clause. */
    togetherSteps: 200_000,
    togetherStepsPerLabelAndClause: 0.8,
    /** Up to this many labels with a bounded tail are never tried together, so that each gets its BDD. */
    fewLabels: 64,
    /** A label with no more implicates than this joins the main diagram. */
    maxMergedImplicates: 8,
    /** How long the labels' BDDs may take where a tail is bounded, at most, and as a share of the timeout. */
    functionsMs: 30_000,
    functionsShare: 0.5,
    /** The share of that time in which exact BDDs are tried, before ones that bound them. */
    exactShare: 0.58,
    /** The nodes that each of those may have for a gate: at first, at most, and how many times more in the next round. */
    firstNodes: 100,
    maxNodes: 1 << 20,
    nodeGrowth: 4,
    /** With time for n times the last round, the budget grows by n to this power, unless that is less than the least. */
    growthPower: 0.8,
    minNodeGrowth: 1.2,
    /** Winning back what rounding lost may make this many times as many nodes. */
    closingRoom: 16,
    /** Where a solver helps: shares of the time left for rounding, for solving, and for adding one side's results. */
    roundingShare: 0.5,
    solvingShare: 0.7,
    joiningShare: 0.4,
    /** The most calls to it, and the most nodes that its results may add. */
    maxProbes: 20_000,
    maxProbedNodes: 10_000,
    /** The share of a round's variable orders that go on to the next. */
    keptOrders: 0.5,
    /** The steps that the primes of a label's BDD have before a fresh compile joins in. */
    primesHeadStart: 8_000_000,
  },
  partial: {
    /** The share of the memory that one try may take. What the try before it has dropped may not be freed yet. */
    memory: 0.65,
    /** Shares of the timeout: for all that comes before writing, and for the first try of the whole field. */
    solving: 0.86,
    whole: 0.1,
    /** Shares of the time then left: for widening a bound before the whole field's second try, and for the labels' BDDs. */
    narrow: 0.22,
    functions: 0.88,
    /** The whole field is tried again only with this many times as long left as its labels' BDDs took. */
    wholePerFunctions: 2.5,
  },
  search: {
    /** The share of a question's time that a search may take, which leaves time to list what was found. */
    all: 0.9,
    /** The share of that for the exact engines, where a fallback is to follow them. */
    rivals: 0.85,
    /** The steps that a lesser goal or rival gets for each step of the leading one. */
    minorShare: 0.125,
  },
  add: {
    /** The steps that Theorem 11 has on the stored diagram before a fresh compile joins in. */
    headStart: 2_000_000,
    headStartPerNode: 800,
  },
  sat: {
    /** Conflicts in one unit of the Luby sequence of restarts. */
    restartConflicts: 100,
    /** Conflicts before learnt clauses are first forgotten, and how many more before each later time. */
    reduceConflicts: 2000,
    reduceGrowth: 300,
    /** Learnt clauses that span no more decision levels than this are kept for good. */
    keptGlue: 2,
    /** After this many conflicts a search drops its wishes and stops repairing the last model. */
    guidedConflicts: 50,
    /** The sieve yields after this much work: a propagation, or a look at 32 literals of a model. */
    sieveSlice: 20_000,
    /** It starts on pairs with this many random models, and keeps this many bytes of models at most. */
    randomModels: 32,
    modelBytes: 1 << 28,
    /** How many random literals it wishes for in each later model. */
    randomWishes: 128,
    /** With more different costs than this, correction sets are searched by this many leading binary digits of each. */
    maxExactCosts: 2,
    costDigits: 4,
    /** Propagations for making one core smaller. */
    trimPropagations: 20_000,
    /** After this many models of one cost, the rest are sought in a copy of the solver with its assumptions as facts. */
    modelsBeforeCopy: 8,
  },
  resolution: {
    /** Inference steps for each clause that a search may take before the clauses are simplified. */
    stepsPerClause: 50,
    /** How often a search calls `tick`. */
    stepsPerTick: 4096,
    /** A literal is not tested for blocking its clauses if its negation is in more clauses than this. */
    maxBlockingPartners: 32,
    /** A variable is eliminated only within these: pairs of clauses to resolve, their length, and clauses gained. */
    maxEliminatedPairs: 400,
    maxEliminatedLength: 40,
    maxEliminationGrowth: 8,
    eliminationRounds: 4,
  },
  lookup: {
    /** This many lookups go to SQLite before rows are cached, so that a single question reads only what it needs. */
    uncachedLookups: 64,
    /** The cache holds no literal that begins more rows than this, and takes this many bytes in all. */
    cachedRowsPerLiteral: 200_000,
    cachedBytes: 128_000_000,
    /** The share of the memory limit that the cached rows may take. What is kept for prepared options may take as much. */
    cacheShare: 0.25,
    /** How many tails stay ready to be listed. */
    cachedConjunctions: 30_000,
    /** The index by literal is the quicker up to this many entries for each literal of the clause. */
    postingsPerLiteral: 2,
    /** For a shorter clause, counting those entries costs more than it can save. */
    leastLiteralsByLiteral: 8,
    /** With `containing` it is the quicker up to this many entries for each row under the head. */
    postingsPerRow: 0.5,
    /** `auto` reads rows for a head of at most this many literals, while it finds at most this many. */
    maxHeadByRows: 64,
    maxRows: 1200,
    maxRowsContaining: 5000,
    /** Options are prepared for plain clauses after this many questions, and this many sets of them stay so. */
    questionsBeforePreparing: 4,
    preparedOptions: 16,
    maxContradictionRows: 2000,
    /** A formula is looked up clause by clause if it has this few, or this few literals and more nodes than clauses. */
    listedClauses: 256,
    listedLiterals: 20_000,
    /** Questions may leave this many nodes behind before they are collected. */
    uncollectedNodes: 400_000,
    /** The steps that the sets of faults of every size may take, when only the short ones are to be listed. */
    allFaultSetsSteps: 8_000_000,
    /** How many labels with diagrams of their own stay loaded. */
    loadedLabels: 64,
  },
  dispatch: {
    /** How long a question that can be cancelled may hold up the caller's thread. */
    inlineMs: 10,
    /** A batch that has its thread to itself keeps to it for this long, while caches fill and code is optimised. */
    warmingMs: 300,
    /** A batch goes to the workers in slices that take about this long, with this many waiting for each. */
    sliceMs: 25,
    slicesPerWorker: 3,
    /** A turn on the server's spare thread: this share of the timeout, up to a most. */
    turnShare: 0.25,
    mostTurnMs: 1000,
    /** That thread's memory, as a share of the workers' total. */
    spareMemory: 0.125,
  },
  queue: {
    /** A batch's jobs in the queue at once: enough for any number of workers, without all the sources in Redis. */
    maxOpenJobs: 500,
    /** The least time between two reports of a job's progress. */
    progressMs: 1000,
    /** How long to wait before connecting again, or before asking again whether Redis has loaded its data. */
    retryMs: 500,
    /** How long a worker pauses after Redis refused a command. BullMQ would ask again at once. */
    backoffMs: 1000,
  },
};
