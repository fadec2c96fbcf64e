import type { Feature } from "../../logic/feature-tree.js";
import { quoteName } from "../../logic/names.js";
import { descriptionOf } from "../../questions/descriptions.js";
import { grouped } from "../../text.js";
import { printCsv } from "../csv.js";
import { describedName, opening } from "../text.js";
import { CSV_FLAG, type ViewOf } from "./view.js";

const HEADINGS = [
  ["core", "Core, in every product"],
  ["dead", "Dead, in no product"],
  ["falseOptional", "False-optional, in every product that has the parent"],
] as const;

const groupOf = ({ group, min, max }: Feature): string =>
  group === "cardinality" ? `[${min}..${max}]` : (group ?? "root");

function* treeLines(tree: readonly Feature[]): Generator<string> {
  yield tree.length === 0 ? "Tree: none" : "Tree:";
  const depths = new Map<string | null, number>();
  for (const feature of tree) {
    const depth = (depths.get(feature.parent) ?? 0) + 1;
    depths.set(feature.name, depth);
    yield `${"  ".repeat(depth)}${quoteName(feature.name)} (${groupOf(feature)}${feature.abstract ? ", abstract" : ""})`;
  }
}

export const features: ViewOf<"features"> = {
  flags: { csv: CSV_FLAG },
  *text(reply, options, { hasFeatureTree }) {
    yield* opening(reply, options);
    for (const [finding, heading] of HEADINGS) {
      const none =
        finding === "falseOptional" && !hasFeatureTree ? "unknown, since the base has no feature tree" : "none";
      yield `${heading}: ${reply[finding].length === 0 ? none : grouped(reply[finding].length)}`;
      for (const name of reply[finding]) yield `  ${describedName(name, reply)}`;
    }
    if (reply.tree !== undefined) yield* treeLines(reply.tree);
  },
  csv(reply) {
    if (reply.tree === undefined) {
      const rows = HEADINGS.flatMap(([finding]) =>
        reply[finding].map((name) => ({ feature: name, finding, description: descriptionOf(name, reply) })),
      );
      return printCsv(["feature", "finding", "description"], rows);
    }
    const [core, dead, falseOptional] = HEADINGS.map(([finding]) => new Set(reply[finding]));
    const rows = reply.tree.map((feature) => ({
      feature: feature.name,
      parent: feature.parent,
      group: groupOf(feature),
      abstract: String(feature.abstract),
      core: String(core.has(feature.name)),
      dead: String(dead.has(feature.name)),
      falseOptional: String(falseOptional.has(feature.name)),
      description: descriptionOf(feature.name, reply),
    }));
    return printCsv(["feature", "parent", "group", "abstract", "core", "dead", "falseOptional", "description"], rows);
  },
};
