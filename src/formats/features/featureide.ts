/** Reads a feature model in FeatureIDE's XML, plain or extended. */
import { and, count, type Formula, iff, implies, not, or } from "../../logic/formula.js";
import type { Builder } from "../builder.js";
import { Fault, mention } from "../fault.js";
import { childrenOf, type Element, nameOf, unexpected } from "../mef/element.js";
import { parseXml } from "../mef/xml.js";
import type { Report } from "../report.js";
import type { Input } from "../source.js";
import { type FindFeature, type Group, type Node, writeTree } from "./tree.js";

const WITH_TEXT: ReadonlySet<string> = new Set(["var", "description", "c", "tags"]);
/** What says nothing about which products there are. */
const REMARKS = /^(description|tags|graphics|property|attribute|properties|calculations|comments|featureOrder)$/;
const KNOWN_ATTRIBUTES = /^(name|mandatory|abstract|hidden|implicit|coordinates)$|:/;

/** Each operator's least and most operands, and its meaning. */
const OPERATORS = new Map<string, [number, number, (operands: Formula[]) => Formula]>([
  ["not", [1, 1, ([operand]) => not(operand)]],
  ["imp", [2, 2, ([left, right]) => implies(left, right)]],
  ["eq", [2, 2, ([left, right]) => iff(left, right)]],
  ["conj", [1, Number.POSITIVE_INFINITY, and]],
  ["disj", [1, Number.POSITIVE_INFINITY, or]],
  ["atmost1", [1, Number.POSITIVE_INFINITY, (operands) => count(0, 1, operands)]],
  ["choose1", [1, Number.POSITIVE_INFINITY, (operands) => count(1, 1, operands)]],
]);

const withoutRemarks = (element: Element): Element => ({
  ...element,
  children: element.children.filter(({ tag }) => !REMARKS.test(tag)),
});

function isSet(element: Element, key: string): boolean {
  const value = element.attributes[key]?.trim() ?? "false";
  if (/^(true|false)$/i.test(value)) return value.toLowerCase() === "true";
  throw new Fault(element, `"${key}" must be true or false, not ${mention(value)}`);
}

function nodeOf(element: Element, report: Report): Node {
  const { tag } = element;
  if (!/^(feature|and|or|alt)$/.test(tag)) throw unexpected(element, "<feature>, <and>, <or> or <alt>");
  for (const key in element.attributes)
    if (!KNOWN_ATTRIBUTES.test(key))
      report.warn(element, "unknown attributes", `the attribute ${mention(key)} of <${tag}> is ignored`);
  const groups: (Group & { members: Node[] })[] = [];
  for (const child of withoutRemarks(element).children) {
    // In an or-group or among alternatives FeatureIDE often writes "mandatory", and gives it no meaning.
    const kind =
      tag === "or" ? "or" : tag === "alt" ? "alternative" : isSet(child, "mandatory") ? "mandatory" : "optional";
    if (groups.at(-1)?.kind !== kind) groups.push({ place: element, kind, members: [] });
    groups.at(-1)?.members.push(nodeOf(child, report));
  }
  const description = element.children.find((child) => child.tag === "description")?.label;
  return { place: element, name: nameOf(element), abstract: isSet(element, "abstract"), description, groups };
}

function formulaOf(element: Element, feature: FindFeature): Formula {
  if (element.tag === "var") {
    childrenOf(element, "element", 0);
    return feature(element.label?.trim() ?? "", element);
  }
  const operator = OPERATORS.get(element.tag);
  if (operator === undefined) throw unexpected(element, `<var> or an operator (${[...OPERATORS.keys()].join(", ")})`);
  const [least, most, meaning] = operator;
  return meaning(childrenOf(element, "operand", least, most).map((operand) => formulaOf(operand, feature)));
}

export function readFeatureIde(input: Input, builder: Builder): void {
  if (input.text.trim() === "")
    throw new Fault(input.at(0), "the file is empty; a model starts with <featureModel>", "syntax");
  const { root, unsupported } = parseXml(input, WITH_TEXT);
  if (!/^(featureModel|extendedFeatureModel)$/.test(root.tag)) throw unexpected(root, "<featureModel>");
  const sections = withoutRemarks(root).children;
  const other = sections.find(({ tag }) => tag !== "struct" && tag !== "constraints");
  if (other !== undefined) throw unexpected(other, "<struct> or <constraints>");
  const [struct] = childrenOf({ ...root, children: sections.filter(({ tag }) => tag === "struct") }, "<struct>", 1);
  const feature = writeTree(nodeOf(childrenOf(withoutRemarks(struct), "root feature", 1)[0], builder.report), builder);
  for (const rule of sections.flatMap((section) => (section === struct ? [] : withoutRemarks(section).children)))
    builder.report.attempt(() => {
      if (rule.tag !== "rule") throw unexpected(rule, "<rule>");
      builder.add(formulaOf(childrenOf(withoutRemarks(rule), "formula", 1)[0], feature), rule);
    });
  if (unsupported.length > 0) throw unsupported[0];
}
