/** A stored base with all that questions keep between them. */

import type { Diagram } from "../diagram/diagram.js";
import { Subsumption } from "../diagram/subsumption.js";
import { faultsOf } from "../logic/faults.js";
import type { Literal } from "../logic/literal.js";
import type { BareModel } from "../logic/model.js";
import { completed } from "../logic/permutation.js";
import { cached, once } from "../once.js";
import { Weights } from "../probability/weights.js";
import { SourceLines } from "../sat/source-lines.js";
import { Search } from "../search/search.js";
import type { LabelBdds } from "../solve/labels/label.js";
import type { CompiledFile } from "../store/reader.js";
import { Budget } from "./budget.js";
import { DiagramSpace } from "./diagram-space.js";

/** How many labels with diagrams of their own stay loaded. */
const LOADED_LABELS = 64;

/** Any use of the statements starts by going through them all, and cannot be interrupted there. */
const MICROSECONDS_PER_STATEMENT = 5;

/** A label's BDDs, and the diagram space into which they are loaded. */
export interface LoadedBdds {
  readonly space: DiagramSpace;
  readonly bdds: LabelBdds;
}

export class OpenBase {
  readonly stored: CompiledFile;
  readonly budget = new Budget();
  /** For the main diagram. */
  readonly space: DiagramSpace;
  readonly assumptionCount: number;
  /** Whether the bounds may have left out some tail of a head that is within them. */
  readonly cutsTails: boolean;
  /** Whether a list that those bounds would cut is searched for. */
  readonly searchesLists: boolean;
  readonly #labels = new Map<Literal, DiagramSpace>();
  readonly #bdds = new Map<Literal, LoadedBdds>();
  readonly #kept = new Map<unknown, unknown>();
  readonly #latest = new Map<string, { readonly key: string; readonly value: unknown }>();
  #source: SourceLines | undefined;
  #search: Search | undefined;

  constructor(stored: CompiledFile, searchesLists = false) {
    const { maxOrder = Number.POSITIVE_INFINITY, cutOff } = stored.bounds;
    this.stored = stored;
    this.searchesLists = searchesLists;
    this.space = new DiagramSpace(stored, stored.order, this.budget, () => stored.diagram());
    this.assumptionCount = this.space.isAssumption.reduce((sum, is) => sum + is, 0);
    this.cutsTails = this.assumptionCount > (cutOff === undefined ? maxOrder : 0);
  }

  get source(): SourceLines {
    this.budget.expect(MICROSECONDS_PER_STATEMENT * this.stored.statementCount);
    this.#source ??= new SourceLines(this.stored.model(), this.budget.tick);
    return this.#source;
  }

  /** The statements without their places and texts, which take longer to read. */
  get bareModel(): BareModel {
    this.budget.expect(MICROSECONDS_PER_STATEMENT * this.stored.statementCount);
    return { symbols: this.stored.symbols, statements: this.stored.formulas.map((formula) => ({ formula })) };
  }

  get search(): Search {
    this.#search ??= new Search(this.source.model, this.budget.tick);
    return this.#search;
  }

  /** The result of `make`, which is worked out once for as long as the file is open. */
  keep<Value>(make: (base: OpenBase) => Value): Value {
    return cached(this.#kept, make, () => make(this)) as Value;
  }

  /** The result of work that depends on a question's options, kept until it is asked for with others. */
  keepLatest<Value>(name: string, options: unknown, work: () => Value): Value {
    const key = JSON.stringify(options);
    if (this.#latest.get(name)?.key !== key) this.#latest.set(name, { key, value: work() });
    return this.#latest.get(name)?.value as Value;
  }

  /** The stored probabilities, by symbol. */
  readonly weights = once(() => {
    const { symbols, choices } = this.stored;
    return new Weights(
      symbols.map(({ assumption, probability }) => (assumption ? probability : 1)),
      choices,
    );
  });

  /** The variables of the assumptions, in the order of their names. */
  readonly assumptions = once(() => this.space.assumptions.map((level) => this.space.order[level]));

  /** The literals that count as faults. */
  readonly faults = once(() => faultsOf(this.stored.symbols));

  readonly subsumption = once(() => new Subsumption(this.stored.diagram(), this.stored.symbols.length));

  get bytes(): number {
    return this.#spaces().reduce((sum, space) => sum + space.table.bytes, 0);
  }

  /** A diagram space for diagrams in an order of their own, which may hold the variable that search gives a hypothesis. */
  spaceFor(order: Int32Array, load?: () => Diagram): DiagramSpace {
    const { stored, budget } = this;
    const length = stored.symbols.length + 1;
    if (stored.choices.length === 0) return new DiagramSpace(stored, completed(order, length), budget, load);
    // The values that the diagrams lack go beside the others of their choice: far apart, they would blow up a BDD.
    const placed = new Set(order);
    const missing = new Map(
      stored.choices.map((values) => [values.find((v) => placed.has(v)), values.filter((v) => !placed.has(v))]),
    );
    const wider = Int32Array.from([...order].flatMap((variable) => [variable, ...(missing.get(variable) ?? [])]));
    return new DiagramSpace(stored, completed(wider, length), budget, load, order);
  }

  /** For a label whose implicates are not in the main diagram. */
  labelSpace(literal: Literal): DiagramSpace {
    const load = (): DiagramSpace => {
      const { order, diagram } = this.stored.labels.implicates(literal);
      return this.spaceFor(order, () => diagram);
    };
    return cached(this.#labels, literal, load, LOADED_LABELS);
  }

  labelBdds(literal: Literal): LoadedBdds {
    const load = (): LoadedBdds => {
      const bdds = this.stored.labels.bdds(literal);
      return { space: this.spaceFor(bdds.order), bdds };
    };
    return cached(this.#bdds, literal, load, LOADED_LABELS);
  }

  /** Readies the diagrams for a question, once its budget has started. */
  prepare(): void {
    this.space.prepare();
    if (this.#labels.size + this.#bdds.size === 0) return;
    if (this.bytes > this.budget.maxBytes / 2) {
      this.#labels.clear();
      this.#bdds.clear();
    }
    for (const space of this.#spaces()) space.prepare();
  }

  #spaces(): DiagramSpace[] {
    return [this.space, ...this.#labels.values(), ...Array.from(this.#bdds.values(), ({ space }) => space)];
  }
}
