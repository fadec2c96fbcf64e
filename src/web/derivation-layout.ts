/**
 * A derivation as a drawing: literals and source lines lead down to the hypothesis, placed by dagre.
 *
 * A plant model's derivation has hundreds of lines, too many to read or to place quickly. So the graph grows backwards
 * from the hypothesis, breadth first, until it has as many nodes as were asked for. For a cut set, it leaves out what is
 * normal and joins each event straight to those that it causes.
 */
import { Graph, layout, type Point } from "@dagrejs/dagre";
import { nameOfLiteral, spellLiteral } from "../logic/names.js";
import { type Described, descriptionOf } from "../questions/descriptions.js";
import type { ExplainedItem, Step } from "../questions/explain.js";
import { oneLine, printable } from "../text.js";
import { literalText } from "./parts/literal.js";
import { placeOf } from "./parts/source-lines.js";

/** In pixels, for the monospaced type of page.css. */
export const LINE_HEIGHT = 16;
const CHARACTER_WIDTH = 7.3;
const PADDING = 10;
/** In characters and lines. The whole text is in the list under the graph. */
const WRAPPED_LINE = /.{1,34}(?:\s|$)|.{1,34}/gu;
const MAX_LINES = 3;

export type Role = "assumed" | "given" | "derived" | "undrawn" | "step" | "goal";

export interface Box extends Point {
  readonly role: Role;
  /** A caption and a description are set in the lesser type. */
  readonly rows: readonly { readonly text: string; readonly isLesser: boolean }[];
  readonly width: number;
  readonly height: number;
}

export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly Box[];
  readonly arrows: readonly (readonly Point[])[];
  /** How many of the steps it shows. */
  readonly steps: number;
}

function wrapped(text: string): string[] {
  const all = (printable(text).match(WRAPPED_LINE) ?? []).map((line) => line.trimEnd());
  return all.length > MAX_LINES ? [...all.slice(0, MAX_LINES - 1), `${all[MAX_LINES - 1]}…`] : all;
}

function boxOf(role: Role, text: string, caption?: string, description = ""): Box {
  const rows = [
    ...(caption === undefined ? [] : [{ text: caption, isLesser: true }]),
    ...wrapped(text).map((line) => ({ text: line, isLesser: false })),
    ...wrapped(description.replace(/\s+/g, " ")).map((line) => ({ text: line, isLesser: true })),
  ];
  // East Asian characters and emoji take two columns.
  const columns = Math.max(...rows.map((row) => row.text.replace(/[\u2e80-\uffff]/g, "..").length));
  const width = columns * CHARACTER_WIDTH + 2 * PADDING;
  return { role, rows, x: 0, y: 0, width, height: rows.length * LINE_HEIGHT + PADDING };
}

function nearestSteps(steps: readonly Step[], isLast: (step: Step) => boolean, nodes: number): Step[] {
  const sources = new Map(steps.flatMap((step) => step.derives.map((literal) => [literal, step] as const)));
  const queue = new Set(steps.filter(isLast));
  for (const step of queue) for (const literal of step.uses) queue.add(sources.get(literal) ?? step);
  const literals = new Set<string>();
  const nearest: Step[] = [];
  for (const step of new Set([...queue, ...steps])) {
    for (const literal of [...step.uses, ...step.derives]) literals.add(literal);
    if (nearest.length > 0 && nearest.length + literals.size >= nodes) break;
    nearest.push(step);
  }
  return nearest;
}

/** It runs from top to bottom, unless that is wider than `room` and left to right is narrower. */
export function drawingOf(
  { literals, steps: whole, normal }: ExplainedItem,
  hypothesis: string,
  from: Described,
  nodes: number,
  room: number,
): Drawing {
  const working = new Set(normal && [...normal.literals, ...normal.steps.flatMap((step) => step.derives)]);
  const steps = whole.map((step) => ({ ...step, uses: step.uses.filter((literal) => !working.has(literal)) }));
  const used = new Set(steps.flatMap((step) => step.uses));
  const derived = new Set(steps.flatMap((step) => step.derives));
  const isLast = ({ derives }: Step): boolean => derives.length === 0 || derives.some((literal) => !used.has(literal));
  const drawn = nearestSteps(steps, isLast, nodes);
  const reached = new Map(drawn.flatMap((step) => step.derives.map((literal) => [literal, placeOf(step)])));
  const place = (rankdir: "TB" | "LR"): Drawing => {
    const graph = new Graph().setGraph({ rankdir, nodesep: 14, ranksep: 26, marginx: 4, marginy: 4 });
    graph.setDefaultEdgeLabel(() => ({}));
    graph.setNode("goal", boxOf("goal", hypothesis, "hypothesis", descriptionOf(hypothesis.trim(), from)));
    const nodeOf = (literal: string): string => {
      const spellings = [spellLiteral(literal), `!(${spellLiteral(literal).slice(1)})`, literalText(literal)];
      if (derived.has(literal) && spellings.includes(hypothesis.trim())) return "goal";
      const id = `literal ${literal}`;
      const source = derived.has(literal) ? (reached.has(literal) ? "derived" : "undrawn") : "given";
      const role = literals.includes(literal) ? "assumed" : source;
      const caption = {
        assumed: normal ? "fault" : "assumed",
        given: "given",
        undrawn: "from earlier lines",
        derived: normal && reached.get(literal),
      }[role];
      graph.setNode(id, boxOf(role, literalText(literal), caption, descriptionOf(nameOfLiteral(literal), from)));
      if (!used.has(literal)) graph.setEdge(id, "goal");
      return id;
    };
    for (const literal of literals) if (!used.has(literal)) nodeOf(literal);
    drawn.forEach((step, index) => {
      if (normal && step.derives.length > 0) {
        for (const effect of step.derives.map(nodeOf))
          for (const cause of step.uses) graph.setEdge(nodeOf(cause), effect);
        return;
      }
      const id = `step ${index}`;
      graph.setNode(id, boxOf("step", oneLine(step.text), placeOf(step)));
      for (const literal of step.uses) graph.setEdge(nodeOf(literal), id);
      for (const literal of step.derives) graph.setEdge(id, nodeOf(literal));
      if (step.derives.length === 0) graph.setEdge(id, "goal");
    });
    layout(graph);
    const { width = 0, height = 0 } = graph.graph();
    const boxes = graph.nodes().map((id): Box => graph.node(id));
    const arrows = graph.edges().map((edge): Point[] => graph.edge(edge).points);
    return { width, height, boxes, arrows, steps: drawn.length };
  };
  const down = place("TB");
  if (down.width <= room) return down;
  const across = place("LR");
  return across.width < down.width ? across : down;
}
