/** A stored base with all that questions keep between them. */

import type { Diagram } from "../diagram/diagram.js";
import { Subsumption } from "../diagram/subsumption.js";
import { faultsOf } from "../logic/choices.js";
import type { Literal } from "../logic/literal.js";
import { completed } from "../logic/permutation.js";
import { SourceLines } from "../sat/source-lines.js";
import { Search } from "../search/search.js";
import type { LabelFunction } from "../solve/labels/label.js";
import type { StoredBase } from "../store/reader.js";
import { TUNABLES } from "../tunables.js";
import { Budget } from "./budget.js";
import { once } from "./finding.js";
import { Workspace } from "./workspace.js";

/** Any use of the statements starts by going through them all, and cannot be interrupted there. */
const MICROSECONDS_PER_STATEMENT = 5;

/** A label's function, loaded. */
export interface FunctionSpace {
  readonly space: Workspace;
  readonly function: LabelFunction;
}

export class OpenBase {
  readonly stored: StoredBase;
  readonly budget = new Budget();
  /** For the main diagram. */
  readonly space: Workspace;
  readonly assumptionCount: number;
  /** Whether the bounds may have left out some tail of a head that is within them. */
  readonly cutsTails: boolean;
  readonly #labels = new Map<Literal, { readonly space: Workspace }>();
  readonly #functions = new Map<Literal, FunctionSpace>();
  #source: SourceLines | undefined;
  #search: Search | undefined;

  constructor(stored: StoredBase) {
    const { maxOrder = Number.POSITIVE_INFINITY, cutOff } = stored.bounds;
    this.stored = stored;
    this.space = new Workspace(stored, stored.order, this.budget, () => stored.diagram());
    this.assumptionCount = this.space.isAssumption.reduce((sum, is) => sum + is, 0);
    this.cutsTails = this.assumptionCount > (cutOff === undefined ? maxOrder : 0);
  }

  get source(): SourceLines {
    this.budget.expect(MICROSECONDS_PER_STATEMENT * this.stored.statementCount);
    this.#source ??= new SourceLines(this.stored.model(), this.budget.tick);
    return this.#source;
  }

  get search(): Search {
    this.#search ??= new Search(this.source.model, this.budget.tick);
    return this.#search;
  }

  /** The literals that count as faults. */
  readonly faults = once(() => faultsOf(this.stored.symbols));

  readonly subsumption = once(() => new Subsumption(this.stored.diagram(), this.stored.symbols.length));

  get bytes(): number {
    return this.#spaces().reduce((sum, space) => sum + space.table.bytes, 0);
  }

  /** A workspace for diagrams in an order of their own, which may hold the variable that search gives a hypothesis. */
  spaceFor(order: Int32Array, load?: () => Diagram): Workspace {
    const { stored, budget } = this;
    const length = stored.symbols.length + 1;
    if (stored.choices.length === 0) return new Workspace(stored, completed(order, length), budget, load);
    // The values that the diagrams lack go beside the others of their choice: far apart, they would blow up a BDD.
    const placed = new Set(order);
    const missing = new Map(
      stored.choices.map((values) => [values.find((v) => placed.has(v)), values.filter((v) => !placed.has(v))]),
    );
    const wider = Int32Array.from([...order].flatMap((variable) => [variable, ...(missing.get(variable) ?? [])]));
    return new Workspace(stored, completed(wider, length), budget, load, order);
  }

  /** For a label whose implicates are not in the main diagram. */
  labelSpace(literal: Literal): Workspace {
    return this.#kept(this.#labels, literal, () => {
      const { order, diagram } = this.stored.labels.implicates(literal);
      return { space: this.spaceFor(order, () => diagram) };
    }).space;
  }

  functionSpace(literal: Literal): FunctionSpace {
    return this.#kept(this.#functions, literal, () => {
      const stored = this.stored.labels.function(literal);
      return { space: this.spaceFor(stored.order), function: stored };
    });
  }

  /** Readies the diagrams for a question, once its budget has started. */
  prepare(): void {
    this.space.prepare();
    if (this.#labels.size + this.#functions.size === 0) return;
    if (this.bytes > this.budget.maxBytes / 2) {
      this.#labels.clear();
      this.#functions.clear();
    }
    for (const space of this.#spaces()) space.prepare();
  }

  #spaces(): Workspace[] {
    return [this, ...this.#labels.values(), ...this.#functions.values()].map(({ space }) => space);
  }

  /** The labels that were loaded first make room for others. */
  #kept<Loaded>(loaded: Map<Literal, Loaded>, literal: Literal, load: () => Loaded): Loaded {
    const known = loaded.get(literal) ?? load();
    loaded.set(literal, known);
    if (loaded.size > TUNABLES.lookup.loadedLabels) loaded.delete(loaded.keys().next().value as Literal);
    return known;
  }
}
