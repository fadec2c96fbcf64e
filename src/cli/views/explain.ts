import { spellLiteral } from "../../logic/names.js";
import { onOff } from "../../options.js";
import type { Explanation } from "../../questions/explain.js";
import type { OptionsOf } from "../../questions/index.js";
import { countText, figure, oneLine } from "../../text.js";
import { dotLines } from "../dot.js";
import { conjunction, cutLines, described, normalText, opening, table } from "../text.js";
import type { ViewOf } from "./view.js";

function* explanationLines(explanation: Explanation, options: OptionsOf<"explain">): Generator<string> {
  const { supports } = explanation;
  const { faults } = options;
  yield* opening(explanation, options);
  const spell = (literal: string): string => (faults ? described(literal, explanation) : spellLiteral(literal));
  if (supports.count === "0" && supports.complete !== false && !supports.cut)
    yield faults ? "No set of faults proves it." : "No consistent set of assumptions proves it.";
  for (const [index, item] of supports.items.entries()) {
    yield "";
    yield `${faults ? "Cut set" : "Support"} ${index + 1} of ${countText(supports)}: ${conjunction(item, explanation, faults ? "(no fault)" : undefined)}, with probability ${figure(item.probability)}`;
    if (item.normal?.literals.length) yield `  ${normalText(item.normal)}`;
    else if (item.steps.length === 0) yield "  It follows with no statement.";
    yield* table(
      item.steps.map(({ file, line, text, derives }) => [
        `${file}:${line}`,
        oneLine(text) + (derives.length > 0 ? `   gives ${derives.map(spell).join(", ")}` : ""),
      ]),
    );
  }
  yield* cutLines(supports);
}

export const explain: ViewOf<"explain"> = {
  flags: { dot: { ...onOff("Print a Graphviz graph"), rules: { conflicts: "json" } } },
  text: (reply, options, { dot }) => (dot ? dotLines(reply) : explanationLines(reply, options)),
};
