import type { ModelExpressions } from "./expression/expression.js";
import type { Feature } from "./feature-tree.js";
import type { FieldBounds } from "./field-bounds.js";
import type { Formula } from "./formula.js";
import type { Risk } from "./risk.js";

/** A proposition or an assumption. Its place in `Model.symbols` is its variable. */
export interface SymbolInfo {
  readonly name: string;
  readonly assumption: boolean;
  /** `null` for a proposition, and for a purely symbolic assumption. */
  readonly probability: number | null;
  /** Its DIMACS number, which works as a second name. */
  readonly number: number | null;
  /** Words for people, such as an Open-PSA label. */
  readonly description?: string;
  /** A fault tree's basic event: it is a fault however probable it is. */
  readonly isBasicEvent?: boolean;
  /** The truth value that is this assumption's fault, if a source declares it. */
  readonly fault?: boolean;
  /** The name of the choice that this assumption is a value of. A statement says that exactly one of them holds. */
  readonly choice?: string;
}

/** One formula of the general knowledge Σ_K or, if `fact`, of the observations Σ_F. */
export interface Statement {
  readonly formula: Formula;
  readonly fact: boolean;
  readonly file: string;
  readonly line: number;
  /** As the user wrote it. */
  readonly text: string;
}

/** A knowledge base, whatever format it came in. */
export interface Model {
  readonly symbols: readonly SymbolInfo[];
  readonly statements: readonly Statement[];
  /** The production field: 1 for each literal that implicates may hold. Assumption literals are always in it. */
  readonly field: Uint8Array;
  readonly bounds: FieldBounds;
  /** The names of a fault tree's top gates, or of an event tree's sequences. */
  readonly top: readonly string[];
  /** Of an Open-PSA model. */
  readonly missionTime?: number;
  /** Of an Open-PSA model: what its probabilities were worked out from. */
  readonly expressions?: ModelExpressions;
  /** Of a model with event trees. */
  readonly risk?: Risk;
  /** Of a feature model: each feature, after its parent. */
  readonly features?: readonly Feature[];
}

/** What the logic of a model needs. */
export interface BareModel extends Pick<Model, "symbols"> {
  readonly statements: readonly Pick<Statement, "formula">[];
}
