/**
 * The fast path for the commonest question: a clause over propositions, under evidence that is a list of literals.
 *
 * Whatever depends only on the options is worked out once, by the general route. A clause is then matched against the
 * cached rows or, with no assumptions, against the diagram. Most turn out certain, unsupported or refuted, which needs no
 * diagram and no arithmetic. A clause for which anything else is called for is declined, and takes the general route.
 */

import { complement, ZERO } from "../../diagram/bdd.js";
import type { Bdd } from "../../diagram/node-table.js";
import type { Subsumption } from "../../diagram/subsumption.js";
import { BddMasses, type ConsistentCases } from "../../engines/bdd-masses.js";
import { consistentByLookup } from "../../engines/lookup.js";
import { asClause, FALSE, TRUE } from "../../logic/formula.js";
import { type Literal, normalise } from "../../logic/literal.js";
import { Inquiry } from "../../plan/inquiry.js";
import { degreeOf } from "../../probability/masses.js";
import { Evidence } from "../../query/evidence.js";
import type { Family } from "../../query/lists.js";
import type { OpenBase } from "../../query/open-base.js";
import { wantedFields } from "../../questions/options.js";
import { type AnyAnswer, answerFormula, type QueryOptions } from "../../questions/query.js";
import { type RowCache, TOO_MANY } from "../../store/row-cache.js";
import { TUNABLES } from "../../tunables.js";
import { type Conjunction, Supports } from "./supports.js";

/** What `classify` makes of a clause. The first three index `constants`. */
export const Verdict = { unsupported: 0, refuted: 1, certain: 2, between: 3, declined: 4 } as const;

/** Any other option that is set leaves the query to the general route, so a new option needs no change here. */
const UNDERSTOOD = [
  "given",
  "probabilities",
  "parameters",
  "missionTime",
  "via",
  "fields",
  "limit",
  "maxSize",
  "timeout",
  "maxMemory",
  "inBatch",
];

const isUnderstood = ([name, value]: [string, unknown]): boolean =>
  value === undefined || value === false || UNDERSTOOD.includes(name);

const copyOf = (family: Family): Family => ({
  ...family,
  items: family.items.map(({ literals, probability }) => ({ literals: literals.slice(), probability })),
});

/** A copy of `model` with another hypothesis, which the caller is free to change. */
function answerLike(model: AnyAnswer, hypothesis: string): AnyAnswer {
  const answer = { ...model };
  answer.hypothesis = hypothesis;
  if (model.supports !== undefined) answer.supports = copyOf(model.supports);
  if (model.quasiSupports !== undefined) answer.quasiSupports = copyOf(model.quasiSupports);
  return answer;
}

const isInMain = ({ stored }: OpenBase, literal: Literal): boolean =>
  stored.field[literal] === 1 && !stored.symbols[literal >> 1].assumption && !stored.labels.hasImplicates(literal);

const maxHeadOf = ({ stored }: OpenBase): number =>
  Math.min(stored.bounds.maxHead ?? Number.POSITIVE_INFINITY, TUNABLES.lookup.maxHeadByRows);

export class PlainClauses {
  /** By verdict: the answer, but for its hypothesis. */
  readonly constants: readonly AnyAnswer[];
  readonly #base: OpenBase;
  readonly #options: QueryOptions;
  /** ¬e, as it is matched. */
  readonly #denial: Int32Array;
  /** By literal: what it is matched as; −1 if a clause that holds it is declined. */
  readonly #matchedAs: Int32Array;
  /** By literal: the verdict on its negation alone; −1 until it is needed. */
  readonly #negations: Int8Array;
  readonly #wantsPlausibility: boolean;
  readonly #rows: RowCache | undefined;
  readonly #diagram: Subsumption | undefined;
  readonly #supports: Supports | undefined;
  /** The minimal tails that match ¬e alone, and the number of rows that do. */
  readonly #contradictions: readonly Conjunction[] = [];
  readonly #deniedRows: number = 0;
  /** h ∨ ¬e, sorted. */
  readonly #clause: Int32Array;
  #consistent: { readonly generation: number; readonly cases: ConsistentCases } | undefined;
  /** Of the clause last classified: how many rows the cache has found, and whether each of its negations has some. */
  #found = 0;
  #mayBeRefuted = false;

  /** `undefined` if these options leave no clause to the fast path. The options have been checked. */
  static for(base: OpenBase, options: QueryOptions): PlainClauses | undefined {
    const { stored } = base;
    const { via = "auto" } = options;
    const wants = wantedFields(options.fields);
    const isUsual = Object.entries(options).every(isUnderstood) && !wants("orders");
    if (!isUsual || !(wants("support") || wants("supports")) || via === "resolution" || via === "search")
      return undefined;
    const byRows = stored.rowCompleteness.kind === "all" && via !== "diagram";
    if (base.cutsTails || (base.assumptionCount > 0 && !byRows)) return undefined;
    stored.index.limitCache(base.budget.maxBytes);
    const evidence = new Evidence(stored.names, options.given);
    const written = asClause(evidence.denial);
    const denial = written && normalise(written);
    if (denial === null || denial.length >= maxHeadOf(base) || denial.some((literal) => !isInMain(base, literal)))
      return undefined;
    const [refuted, certain] = [FALSE, TRUE].map((formula) => answerFormula(base, formula, "", options));
    if (refuted.notes !== undefined || refuted.via !== (byRows ? "index" : "diagram")) return undefined;
    if (byRows && stored.index.cache.matching(Int32Array.from(denial), denial.length, TUNABLES.lookup.maxRows) < 0)
      return undefined;
    return new PlainClauses(base, options, denial, refuted, certain);
  }

  private constructor(
    base: OpenBase,
    options: QueryOptions,
    denial: readonly Literal[],
    refuted: AnyAnswer,
    certain: AnyAnswer,
  ) {
    const { stored, space } = base;
    this.#base = base;
    this.#options = options;
    this.#wantsPlausibility = refuted.plausibility !== undefined;
    this.constants = [this.#wantsPlausibility ? { ...refuted, plausibility: 1 } : refuted, refuted, certain];
    this.#negations = new Int8Array(this.#wantsPlausibility ? stored.field.length : 0).fill(-1);
    this.#clause = new Int32Array(maxHeadOf(base));
    if (refuted.via === "index") this.#rows = stored.index.cache;
    else this.#diagram = base.subsumption();
    const matchedAs = (literal: Literal): number => (this.#rows ? literal : space.toLevels(literal));
    this.#denial = Int32Array.from(denial, matchedAs).sort();
    this.#matchedAs = new Int32Array(stored.field.length).map((_, literal) =>
      isInMain(base, literal) && (!this.#wantsPlausibility || isInMain(base, literal ^ 1)) ? matchedAs(literal) : -1,
    );
    if (this.#rows === undefined || base.assumptionCount === 0) return;
    this.#supports = new Supports(space, new Inquiry(base, options).weightsIn(space), this.#spareBytes());
    this.#deniedRows = this.#rows.matching(this.#denial, denial.length, TUNABLES.lookup.maxRows);
    this.#contradictions = this.#supports.minimal(this.#deniedRows, []);
  }

  /** The verdict on the first `length` literals. */
  classify(literals: Int32Array, length: number): number {
    // ¬h is proved only where each of its literals is.
    let negation: number = this.#wantsPlausibility ? Verdict.certain : Verdict.unsupported;
    for (let i = 0; this.#wantsPlausibility && i < length; i++) {
      if (this.#negations[literals[i]] < 0) this.#negations[literals[i]] = this.#match(literals, i, i + 1, 1);
      const ofLiteral = this.#negations[literals[i]];
      if (ofLiteral === Verdict.declined) return ofLiteral;
      if (negation !== Verdict.unsupported && ofLiteral !== Verdict.certain) negation = ofLiteral;
      // With assumptions, a later literal may have so many rows that the general route would leave them.
      if (negation === Verdict.unsupported && this.#supports === undefined) break;
    }
    this.#mayBeRefuted = negation !== Verdict.unsupported;
    const whole = this.#match(literals, 0, length, 0);
    if (whole !== Verdict.unsupported || negation === Verdict.unsupported) return whole;
    return negation === Verdict.certain ? Verdict.refuted : Verdict.between;
  }

  /** The answer for the clause just classified, if it needs no diagram: a constant, or one support of known degree. */
  answerAtOnce(verdict: number, hypothesis: string): AnyAnswer | undefined {
    if (verdict < Verdict.between) return answerLike(this.constants[verdict], hypothesis);
    if (verdict === Verdict.declined || this.#found !== 1 || this.#mayBeRefuted) return undefined;
    const only = this.#supports?.first();
    if (only?.degree === undefined) return undefined;
    const answer = this.#listing([only], hypothesis);
    if (answer.support !== undefined) answer.support = only.degree;
    return answer;
  }

  /** The answer for a clause just classified as `between`; `undefined` if it is declined. */
  answer(literals: Int32Array, length: number, hypothesis: string): AnyAnswer | undefined {
    const supports = this.#supports;
    if (supports === undefined) return undefined;
    const model = this.constants[Verdict.unsupported];
    // Only the general route works out which contradictions stay minimal beside the supports.
    if (model.quasiSupports !== undefined && (model.quasiSupports.count !== "0" || model.quasiSupports.cut))
      return undefined;
    const found = supports.minimal(this.#found, this.#contradictions);
    const answer = this.#listing(found, hypothesis);
    const { bdds } = this.#base.space;
    if (model.support !== undefined) answer.support = this.#degree(complement(supports.none(found)));
    if (this.#found === 1 && found.length === 1 && answer.support !== null)
      found[0].degree = answer.support ?? Number.NaN;
    if (this.#mayBeRefuted) {
      let unrefuted = ZERO;
      for (let i = 0; i < length; i++) {
        this.#match(literals, i, i + 1, 1);
        unrefuted = bdds.or(unrefuted, supports.none(supports.minimal(this.#found, this.#contradictions)));
      }
      answer.plausibility = this.#degree(unrefuted);
    }
    // A degree that is `null` needs a note.
    return answer.support === null || answer.plausibility === null ? undefined : answer;
  }

  /** An answer with these supports, and as yet the degrees of an unsupported clause. */
  #listing(found: readonly Conjunction[], hypothesis: string): { -readonly [Key in keyof AnyAnswer]: AnyAnswer[Key] } {
    const supports = this.#supports as Supports;
    const answer = { ...this.constants[Verdict.unsupported] };
    answer.hypothesis = hypothesis;
    if (answer.supports !== undefined) answer.supports = supports.family(found, this.#options);
    if (answer.quasiSupports !== undefined)
      answer.quasiSupports = answer.supports ?? supports.family(found, this.#options);
    return answer;
  }

  /** The bytes for each of its two caches, tails and measures: an equal share among all the prepared options. */
  #spareBytes(): number {
    const { cacheShare, preparedOptions } = TUNABLES.lookup;
    return (cacheShare * this.#base.budget.maxBytes) / (2 * preparedOptions);
  }

  /** Puts these literals, negated if `sign` is 1, among those of ¬e. Gives the length, or 0 if a symbol comes twice. */
  #fill(literals: Int32Array, from: number, to: number, sign: number): number {
    const clause = this.#clause;
    let length = this.#denial.length;
    if (from === to || length + to - from > clause.length) return 0;
    if (length > 0) clause.set(this.#denial);
    for (let i = from; i < to; i++) {
      const literal = this.#matchedAs[literals[i] ^ sign];
      let at = length++;
      for (; at > 0 && clause[at - 1] >> 1 > literal >> 1; at--) clause[at] = clause[at - 1];
      if (literal < 0 || (at > 0 && clause[at - 1] >> 1 === literal >> 1)) return 0;
      clause[at] = literal;
    }
    return length;
  }

  /** The verdict on these literals, negated if `sign` is 1, without regard to refutation. */
  #match(literals: Int32Array, from: number, to: number, sign: number): number {
    const length = this.#fill(literals, from, to, sign);
    if (length === 0) return Verdict.declined;
    if (this.#rows === undefined)
      return this.#diagram?.subsumes(this.#clause, length) ? Verdict.certain : Verdict.unsupported;
    const { maxRows } = TUNABLES.lookup;
    // With no assumptions the first row decides, unless the clause has subsets enough to exceed `maxRows`.
    const isFirstEnough = this.#supports === undefined && length < 31 && 1 << length <= maxRows;
    const count = this.#rows.matching(this.#clause, length, isFirstEnough ? 0 : maxRows);
    if (isFirstEnough && count === TOO_MANY) return Verdict.certain;
    this.#found = count;
    if (count < 0) return Verdict.declined;
    if (count === this.#deniedRows) return Verdict.unsupported;
    for (let i = 0; i < count; i++) if (this.#rows.found[i] === 0) return Verdict.certain;
    return Verdict.between;
  }

  /** The probability of these configurations, given that the assumptions are consistent. */
  #degree(f: Bdd): number | null {
    const { generation } = this.#base.space;
    if (this.#consistent?.generation !== generation) {
      const cases = consistentByLookup(new Inquiry(this.#base, this.#options));
      this.#consistent = { generation, cases: cases.expectMany(this.#spareBytes()) };
    }
    const degree = degreeOf(new BddMasses(this.#consistent.cases, f), "proved");
    return typeof degree === "number" ? degree : null;
  }
}
