/** The graph that a walk makes of event trees. */
import type { Expression } from "../../logic/expression/expression.js";
import type { Formula } from "../../logic/formula.js";
import type { Element, Refusal } from "./element.js";
import type { EventTree } from "./event-trees.js";
import type { Definition } from "./namespace.js";

/** All that lies between a fork, or the start, and the next fork or sequence. */
export interface Path {
  readonly state: string;
  readonly element: Element;
  readonly formulas: Formula[];
  /** The product of the numbers that it collects, if there are any. */
  weight?: number;
  /** That product as an expression, if a parameter, the time or a draw can change it. */
  expression?: Expression;
  /** How far the rounding of those numbers, as they are written, may have moved the product. */
  slack?: number;
  /** Why what lies beyond it has no exact reading. */
  refusal?: Refusal;
  /** One, unless the path is refused or has an error. */
  readonly ends: (Fork | Definition)[];
}

export interface Fork {
  readonly tree: EventTree;
  readonly event: Definition;
  readonly element: Element;
  readonly paths: readonly Path[];
}

export interface Graph {
  readonly first: Path;
  /** Each after all those that it leads to. */
  readonly forks: readonly Fork[];
}
