import { spellLiteral } from "../logic/names.js";
import type { Explanation } from "../query/types.js";
import { command, listFlags, listOptions, withBase } from "./arguments.js";
import { dotLines } from "./dot.js";
import { printResult } from "./output.js";
import { conjunction, countText, cutLines, figure, givenLines, hypothesisLine, oneLine, table } from "./text.js";

function* explanationLines(explanation: Explanation, given: readonly string[] | undefined): Generator<string> {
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

export const explainCommand = command({
  command: "explain <database> <hypothesis>",
  describe: "Show the source lines that turn each support into the hypothesis",
  builder: (yargs) =>
    listFlags(yargs)
      .positional("hypothesis", { type: "string", demandOption: true, describe: "A formula" })
      .options({ dot: { type: "boolean", conflicts: "json", describe: "Print a Graphviz graph" } })
      .example("$0 explain alarm.db burglary --given alarm", "Why does the alarm mean a burglary?")
      .example("$0 explain network.db at_t --limit 2 --dot | dot -Tsvg > why.svg", "The same as a picture"),
  handler: (args) =>
    withBase(args, async (base) =>
      printResult(await base.explain(args.hypothesis, listOptions(args)), args.json, (explanation) =>
        args.dot ? dotLines(explanation) : explanationLines(explanation, args.given),
      ),
    ),
});
