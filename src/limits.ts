/** Bounds on inputs and results. Passing one is a `limit` error. docs/limits.md describes them. */
export const LIMITS = {
  /** One source file. */
  fileBytes: 2 ** 27,
  /** Of one base. Every variable that a DIMACS header declares is one. */
  symbols: 1_000_000,
  /** Names in one clause, statement, hypothesis or given, each as often as it occurs. */
  formulaLiterals: 250_000,
  /** Brackets within brackets, XML elements within elements, or arrays within the id of a batch line. */
  nesting: 1000,
  /** The cells of the counter of one vote. */
  voteCells: 250_000,
  /** The values of one choice. */
  choiceValues: 10_000,
  /** `<cardinality>` within `<cardinality>`. A statement's text spells the operands twice, so it doubles at each level. */
  nestedCardinalities: 8,
  /** Elements that includes bring in. Files that include one another twice over double at each step. */
  includedElements: 2_000_000,
  /** The events of one common-cause group: every subset of 12 members. */
  commonCauses: 4095,
  /** One line of a batch. */
  lineBytes: 2 ** 24,
  /** Items in one list of a result. */
  items: 2_000_000,
  /** Literals in one list of a result. */
  listedLiterals: 25_000_000,
  /** Implicates in one export. */
  exported: 1_000_000_000,
  /** Literals in one export. */
  exportedLiterals: 5_000_000_000,
  /** Clauses of a hypothesis under `--via index`. */
  indexedClauses: 100_000,
  /** The most terms whose subsets are all summed. */
  summedTerms: 21,
  /** Beyond this, comparing each term with those before it is already more steps than are allowed. */
  disjointTerms: 15_000,
  /** Of a method that lists terms. A step is about the work of looking at one literal; this many take a second or two. */
  termSteps: 300_000_000,
  /** Of `uncertainty`, which keeps the result of each for the quantiles. */
  trials: 10_000_000,
  /** The steps of a `curve`, and likewise its jumps. */
  curvePoints: 100_000,
} as const;
