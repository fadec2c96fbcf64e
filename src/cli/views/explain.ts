import { spellLiteral } from "../../logic/names.js";
import { onOff } from "../../options.js";
import type { Explanation } from "../../questions/explain.js";
import type { ListOptions } from "../../questions/options.js";
import { dotLines } from "../dot.js";
import { conjunction, countText, cutLines, figure, givenLines, hypothesisLine, oneLine, table } from "../text.js";
import type { View } from "./view.js";

function* explanationLines(explanation: Explanation, { given }: ListOptions): Generator<string> {
  const { supports } = explanation;
  yield hypothesisLine(explanation);
  yield* givenLines(given);
  if (supports.count === "0" && supports.complete !== false && !supports.cut)
    yield "No consistent set of assumptions proves it.";
  for (const [index, item] of supports.items.entries()) {
    yield "";
    yield `Support ${index + 1} of ${countText(supports)}: ${conjunction(item, explanation)}, with probability ${figure(item.probability)}`;
    if (item.steps.length === 0) yield "  It follows with no statement.";
    yield* table(
      item.steps.map(({ file, line, text, derives }) => [
        `${file}:${line}`,
        oneLine(text) + (derives.length > 0 ? `   gives ${derives.map(spellLiteral).join(", ")}` : ""),
      ]),
    );
  }
  yield* cutLines(supports);
}

export const explain: View<ListOptions, Explanation> = {
  flags: { dot: { ...onOff("Print a Graphviz graph"), rules: { conflicts: "json" } } },
  text: (reply, options, { dot }) => (dot ? dotLines(reply) : explanationLines(reply, options)),
};
