/** The graph that a walk makes of event trees. */
import type { Expression } from "../../logic/expression/expression.js";
import { sum } from "../../logic/expression/operations.js";
import { type Formula, not } from "../../logic/formula.js";
import type { Fault } from "../fault.js";
import type { Element } from "./element.js";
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
  refusal?: Fault;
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

/** How far the arithmetic of doubles may take a sum from 1. */
export const ROUNDING = 1e-12;

export const isFork = (end: Fork | Definition): end is Fork => "paths" in end;
export const weighted = (paths: readonly Path[]): Path[] => paths.filter(({ weight }) => weight !== undefined);
export const totalOf = (paths: readonly Path[]): number => sum(paths.map(({ weight = 0 }) => weight));
export const expressionOf = ({ expression, weight = 0 }: Path): Expression => expression ?? weight;

/** Whether the paths that collect numbers can be the values of one choice. */
export const isChoice = ({ paths }: Fork): boolean => totalOf(paths) <= 1 + ROUNDING;

/** Whether one collects the negation of what the other collects. */
export const areOpposed = (a: Path, b: Path): boolean =>
  a.formulas.some((x) => b.formulas.some((y) => JSON.stringify(not(x)) === JSON.stringify(y)));
