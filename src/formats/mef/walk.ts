/**
 * Runs the instructions of event trees, and gives the graph of their forks.
 *
 * Named branches and links can make the paths exponentially many. So a fork is walked once for each state that its
 * instructions can tell apart: the house events that are set, and the functional events that are tested.
 * The model must have been checked for cycles.
 */

import { LIMITS } from "../../limits.js";
import type { Quantity } from "../../logic/expression/expression.js";
import type { Formula } from "../../logic/formula.js";
import { cached } from "../../once.js";
import { Fault, mention } from "../fault.js";
import { precisionOf } from "../probability.js";
import type { Report } from "../report.js";
import type { Definitions } from "./definitions.js";
import {
  attribute,
  checkAttributes,
  checkTag,
  childrenOf,
  constantIn,
  type Element,
  nameOf,
  unexpected,
} from "./element.js";
import { type EventTree, type EventTrees, ownersOf, type Start } from "./event-trees.js";
import { undoRounding } from "./exactness.js";
import type { Expressions } from "./expressions.js";
import { describeSettings, type Gates, type Settings } from "./gates.js";
import { type Definition, OUTERMOST } from "./namespace.js";
import { expressionOf, type Fork, type Graph, type Path, ROUNDING } from "./paths.js";
import type { Writer } from "./writer.js";

/** What the reading of event trees needs of the model. */
export interface Plant extends Definitions {
  readonly report: Report;
  readonly writer: Writer;
  readonly eventTrees: EventTrees;
  readonly expressions: Expressions;
  readonly gates: Gates;
  /** The value that each house event has at the start. */
  readonly houses: Settings;
  /** What the substitutions require of every sequence. */
  readonly constraints: readonly Formula[];
  readonly formula: (element: Element) => Formula;
  readonly substitution: (formula: Formula) => Fault | undefined;
}

interface Position {
  readonly tree: EventTree;
  settings: Settings;
  readonly states: ReadonlyMap<string, string>;
}

const UNSUPPORTED = new Set(["set-gate", "set-basic-event", "set-parameter"]);
/** The instructions that only lead to others. */
const CONTROL = new Set(["if", "block", "rule", "event-tree"]);

export class Walk implements Graph {
  readonly forks: Fork[] = [];
  readonly first: Path;
  /** The sequences at which the walk went on into another tree. */
  readonly links = new Set<Definition>();
  /** The instructions that come after a link, too late to bear on the linked tree. */
  readonly late = new Set<Element>();
  /** From the initiating event's parameter, and from numbers before the first fork that come to more than 1. */
  frequency: Quantity | undefined;
  /** Whether the initiating event is a gate or a basic event, which every sequence then requires. */
  isEvent = false;
  readonly #plant: Plant;
  readonly #start: Start;
  readonly #known = new Map<Element, Map<string, Fork>>();
  #steps = 0;
  #depth = 0;

  constructor(start: Start, plant: Plant) {
    this.#plant = plant;
    this.#start = start;
    const { tree, element, kind } = start;
    this.first = { state: "", element, formulas: [...plant.constraints], ends: [] };
    const position = { tree, settings: new Map(), states: new Map() };
    if (kind === "initiating event") for (const item of element.children) this.#initiate(item, position);
    this.#follow(tree.initialState, this.first, position);
    if ((this.first.weight ?? 0) <= 1 + ROUNDING) return;
    this.frequency = plant.expressions.of(["mul", this.frequency?.expression ?? 1, expressionOf(this.first)]);
    this.first.weight = this.first.expression = undefined;
  }

  /** Takes in one element of the initiating event's definition. */
  #initiate(item: Element, position: Position): void {
    if (item.tag === "parameter") {
      if (this.frequency !== undefined) throw new Fault(item, "an initiating event takes one <parameter>");
      this.frequency = this.#value(item, position);
      const { value = 0 } = this.frequency ?? {};
      if (value < 0) throw new Fault(item, `the frequency is ${value}, which is below 0`);
    } else if (item.tag === "gate" || item.tag === "basic-event") {
      this.isEvent = true;
      this.#run({ ...item, tag: "collect-formula", attributes: {}, children: [item] }, this.first, position);
    } else if (item.tag === "consequence" || item.tag === "consequence-group") {
      this.first.refusal ??= new Fault(item, `an initiating event that is a <${item.tag}> is not supported`);
    } else this.#run(item, this.first, position);
  }

  #nested(element: Element, work: () => void): void {
    if (++this.#steps > LIMITS.symbols)
      throw new Fault(element, `walking the event tree takes more than ${LIMITS.symbols} steps`, "limit");
    if (++this.#depth > LIMITS.nesting)
      throw new Fault(element, `forks, branches, rules and links are nested more than ${LIMITS.nesting} deep`, "limit");
    checkAttributes(element);
    work();
    this.#depth--;
  }

  /** Runs the instructions in `holder`, and goes on to the fork, branch or sequence that ends it. */
  #follow(holder: Element, path: Path, position: Position): void {
    const end = holder.children.at(-1);
    if (end === undefined || !["fork", "branch", "sequence"].includes(end.tag))
      throw new Fault(end ?? holder, `<${holder.tag}> must end in a <fork>, a <branch> or a <sequence>`);
    for (const instruction of holder.children.slice(0, -1)) this.#run(instruction, path, position);
    this.#nested(end, () => {
      if (end.tag === "fork") return this.#fork(end, path, position);
      childrenOf(end, "element", 0);
      if (end.tag === "sequence") return this.#finish(end, path, position);
      const branch = position.tree.branches.find(end, OUTERMOST, "branch");
      if (branch !== undefined) this.#follow(branch.element, path, position);
    });
  }

  #fork(element: Element, before: Path, { tree, settings, states }: Position): void {
    const key = JSON.stringify([describeSettings(settings), [...states].sort()]);
    const known = cached(this.#known, element, () => new Map<string, Fork>());
    let fork = known.get(key);
    if (fork === undefined) {
      const name = attribute(element, "functional-event").normalize();
      const event = tree.functionalEvents.find(element, OUTERMOST, "functional event", name);
      if (event === undefined) return;
      const paths = new Map<string, Path>();
      for (const child of childrenOf(element, "path", 1, Infinity)) {
        checkTag(child, "path");
        const state = attribute(child, "state").normalize();
        if (paths.has(state)) throw new Fault(child, `the fork already has a path for the state ${mention(state)}`);
        const path = { state, element: child, formulas: [], ends: [] };
        paths.set(state, path);
        const next = this.#plant.eventTrees.tested.has(name) ? new Map(states).set(name, state) : states;
        this.#follow(child, path, { tree, settings, states: next });
      }
      fork = { tree, event, element, paths: [...paths.values()] };
      undoRounding(fork, this.#plant.expressions);
      known.set(key, fork);
      this.forks.push(fork);
    }
    before.ends.push(fork);
  }

  /** A sequence ends the path, unless it links to another tree. It may be defined in any tree. */
  #finish(reference: Element, path: Path, position: Position): void {
    const { trees } = this.#plant.eventTrees;
    const name = nameOf(reference);
    const [owner, other] = ownersOf(name, position.tree, this.#plant.eventTrees);
    if (other !== undefined) {
      const message = `the sequence ${mention(name)} may be that of ${mention(owner.name)} or of ${mention(other.name)}; define it in this tree`;
      throw new Fault(reference, message);
    }
    const sequence = (owner ?? position.tree).sequences.find(reference, OUTERMOST, "sequence");
    if (sequence === undefined) return;
    const links: Element[] = [];
    for (const instruction of sequence.element.children) this.#run(instruction, path, position, links);
    if (links.length === 0) path.ends.push(sequence);
    else this.links.add(sequence);
    if (links.length > 1)
      path.refusal ??= new Fault(links[1], "a sequence that links to several trees at once is not supported");
    for (const link of links) {
      const tree = trees.get(this.#plant.trees.find(link, OUTERMOST, "event tree"));
      if (tree === undefined) continue;
      const next = { tree, settings: position.settings, states: new Map() };
      this.#follow(tree.initialState, path, next);
    }
  }

  /** `links` gathers the links, where they are allowed. */
  #run(instruction: Element, path: Path, position: Position, links?: Element[]): void {
    const { events, rules, gates, expressions, houses, formula, substitution } = this.#plant;
    const { tag, children, attributes } = instruction;
    if (links?.length && !CONTROL.has(tag)) {
      this.late.add(instruction);
      // It is still run, on a path that leads nowhere, so that its errors are found.
      this.#run(instruction, { ...path, formulas: [] }, { ...position });
      return;
    }
    const runAll = (instructions: readonly Element[]): void => {
      for (const each of instructions) this.#run(each, path, position, links);
    };
    this.#nested(instruction, () => {
      const direction = attributes.direction?.trim() ?? "forward";
      if (direction !== "forward") {
        path.refusal ??= new Fault(instruction, `the direction ${mention(direction)} of <${tag}> is not supported`);
      } else if (UNSUPPORTED.has(tag)) {
        path.refusal ??= new Fault(instruction, `<${tag}> ${mention(nameOf(instruction))} is not supported`);
      } else if (tag === "set-house-event") {
        const value = constantIn(instruction);
        const house = events.find(instruction, OUTERMOST, "house event");
        if (house === undefined) return;
        const settings = new Map(position.settings).set(house, value);
        if (houses.get(house) === value) settings.delete(house);
        position.settings = settings;
      } else if (tag === "collect-formula") {
        const collected = formula(childrenOf(instruction, "formula", 1)[0]);
        path.refusal ??= substitution(collected);
        path.formulas.push(gates.under(position.settings, collected));
      } else if (tag === "collect-expression") {
        const { value = 0, expression = 0 } = this.#value(childrenOf(instruction, "expression", 1)[0], position) ?? {};
        if (value < 0) throw new Fault(instruction, `<${tag}> comes to ${value}, which is below 0`);
        path.slack = (path.slack ?? 0) * value + (path.weight ?? 1) * this.#slack(children[0]);
        if (typeof expression !== "number" || path.expression !== undefined)
          path.expression = ["mul", path.expression ?? path.weight ?? 1, [tag, expression]];
        path.weight = (path.weight ?? 1) * Math.abs(value);
      } else if (tag === "if") {
        const [test, yes, no] = childrenOf(instruction, "element", 2, 3);
        const { value = 0, expression = 0 } = this.#value(test, position) ?? {};
        expressions.require(value ? expression : ["not", expression], instruction, "the outcome of the <if>");
        const taken = value ? yes : no;
        if (taken !== undefined) runAll([taken]);
      } else if (tag === "block") runAll(children);
      else if (tag === "rule") {
        const rule = rules.find(instruction, OUTERMOST, "rule");
        if (rule !== undefined) runAll(rule.element.children);
      } else if (tag !== "event-tree") throw unexpected(instruction, "an instruction");
      else if (links === undefined)
        throw new Fault(instruction, "a link to an event tree may stand only in a <define-sequence>");
      else links.push(instruction);
    });
  }

  /** How far rounding may have moved a number that is written out, here or in a parameter. */
  #slack(expression: Element): number {
    const seen = new Set<Element>();
    let source: Element | undefined = expression;
    while (source?.tag === "parameter" && !seen.has(source)) {
      seen.add(source);
      source = this.#plant.parameters.get(nameOf(source))?.element.children[0];
    }
    return source?.tag === "float" ? precisionOf(attribute(source, "value")).slack : 0;
  }

  #value(expression: Element, { states }: Position): Quantity | undefined {
    const { expressions, initiators, eventTrees } = this.#plant;
    return expressions.along(expression, (test) => {
      if (test.tag === "test-initiating-event") {
        const initiator = initiators.find(test, OUTERMOST, "initiating event");
        const starters = initiator && eventTrees.starters.get(initiator);
        if (starters?.size === 0 && this.#start.kind === "event tree") {
          const message = `nothing says whether ${mention(nameOf(test))} starts the event tree ${mention(this.#start.name)}; give it an "event-tree" attribute`;
          throw new Fault(test, message);
        }
        return starters?.has(this.#start.element) ?? false;
      }
      const name = nameOf(test);
      if (![...eventTrees.trees.values()].some((tree) => tree.functionalEvents.get(name)))
        throw new Fault(test, `the functional event ${mention(name)} is not defined`, "unknown-name");
      return states.get(name) === attribute(test, "state").normalize();
    });
  }
}
