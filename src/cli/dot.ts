/** An explanation as a Graphviz graph: a box for each support, in which literals and statements lead to the hypothesis. */
import { spellLiteral } from "../logic/names.js";
import type { ExplainedItem, Explanation } from "../questions/explain.js";
import { figure, oneLine, printable } from "../text.js";
import { cutLines, described, normalText } from "./text.js";

const WIDTH = 60;

/** Graphviz reads backslash escapes and HTML entities even in quoted labels, and refuses one long string. */
function labelAttribute(...lines: readonly string[]): string {
  const rows = lines.flatMap(
    (line) => printable(line).match(new RegExp(`.{1,${WIDTH}}(?:\\s|$)|.{1,${WIDTH}}`, "gu")) ?? [],
  );
  const escaped = rows.map((row) => row.trimEnd().replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;"));
  return `label="${escaped.join('\\n" + "')}"`;
}

function* supportLines(
  { literals, probability, steps, normal }: ExplainedItem,
  explanation: Explanation,
  index: number,
): Generator<string> {
  const { hypothesis } = explanation;
  const id = (kind: string, number: number): string => `${kind}${index}_${number}`;
  const goal = id("goal", 0);
  const assumed = new Set(literals);
  const derived = new Set(steps.flatMap((step) => step.derives));
  const used = new Set(steps.flatMap((step) => step.uses));
  const nodes = new Map<string, string>();
  yield `  subgraph cluster_${index} {`;
  yield `    ${labelAttribute(`${normal ? "Cut set" : "Support"} ${index + 1}, probability ${figure(probability)}`)}`;
  yield `    ${goal} [${labelAttribute(hypothesis)} shape=doubleoctagon fillcolor="#d5f0d5"]`;
  if (normal?.literals.length) {
    const node = id("normal", 0);
    const folded = [...normal.literals, ...normal.steps.flatMap((step) => step.derives)];
    for (const literal of folded) nodes.set(literal, node);
    yield `    ${node} [${labelAttribute(normalText(normal))} shape=box fillcolor="#e8f5e8"]`;
    if (!folded.some((literal) => used.has(literal))) yield `    ${node} -> ${goal}`;
  }
  for (const literal of new Set([...assumed, ...used, ...derived])) {
    if (nodes.has(literal)) continue;
    const isGoal = derived.has(literal) && spellLiteral(literal) === hypothesis.trim();
    const node = isGoal ? goal : id("literal", nodes.size);
    nodes.set(literal, node);
    if (isGoal) continue;
    const colour = assumed.has(literal) ? "#ffe9b3" : derived.has(literal) ? "white" : "#d6e6ff";
    const role = assumed.has(literal) ? [normal ? "fault" : "assumed"] : derived.has(literal) ? [] : ["given"];
    yield `    ${node} [${labelAttribute(normal ? described(literal, explanation) : spellLiteral(literal), ...role)} fillcolor="${colour}"]`;
    if (!used.has(literal)) yield `    ${node} -> ${goal}`;
  }
  for (const [number, { file, line, text, uses, derives }] of steps.entries()) {
    const step = id("step", number);
    yield `    ${step} [${labelAttribute(`${file}:${line}`, oneLine(text))} shape=box fillcolor="#f2f2f2"]`;
    for (const node of new Set(uses.map((literal) => nodes.get(literal)))) yield `    ${node} -> ${step}`;
    for (const literal of derives) yield `    ${step} -> ${nodes.get(literal)}`;
    if (derives.length === 0) yield `    ${step} -> ${goal}`;
  }
  yield "  }";
}

export function* dotLines(explanation: Explanation): Generator<string> {
  const { hypothesis, supports, notes = [] } = explanation;
  yield "digraph explanation {";
  yield '  graph [fontname="Helvetica" color="#999999"]';
  yield '  node [fontname="Helvetica" fontsize=11 style=filled]';
  yield `  ${labelAttribute(...(supports.count === "0" && supports.complete !== false && !supports.cut ? [`No consistent set of assumptions proves ${hypothesis}`] : cutLines(supports)), ...notes)}`;
  for (const [index, item] of supports.items.entries()) yield* supportLines(item, explanation, index);
  yield "}";
}
