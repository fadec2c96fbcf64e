/** From the sources to one list of elements, with each include replaced by what it stands for. */
import { LIMITS } from "../../limits.js";
import { Fault, mention } from "../fault.js";
import type { Report } from "../report.js";
import type { Included, Input } from "../source.js";
import { describeCycle } from "./cycle.js";
import { attribute, type Element } from "./element.js";
import { type Document, isInclude, parseXml, targetKey, tooDeep } from "./xml.js";

const ROOT = "opsa-mef";
const WHOLE_MODEL = "xpointer(/opsa-mef/*)";

/** XFTA calls the root `open-psa`. */
const isRoot = (element: Element | undefined): boolean => element?.tag === ROOT || element?.tag === "open-psa";

const keyOf = (from: string, href: string): string => `${from}\0${href}`;

/**
 * The children of every `<opsa-mef>`, and whether each file could be read. A source that another one includes is read
 * there, and only there.
 */
export function assemble(inputs: readonly Input[], report: Report): { elements: Element[]; complete: boolean } {
  /** By file; `undefined` for one that has faults. */
  const documents = new Map<string, Document | undefined>();
  /** The files included at the top level, where a second copy could only repeat the first. */
  const atTop = new Set<string>();
  let targets = new Map<string, Included>();
  let broughtIn = 0;
  let complete = true;

  function parse(file: string, input: Input | undefined, isIncluded: boolean): Document | undefined {
    const document = input && report.attempt(() => parseXml(input));
    // XML of another kind gets one error, for its root, and none for its content.
    if (isIncluded || isRoot(document?.root)) for (const fault of document?.unsupported ?? []) report.fault(fault);
    documents.set(file, document);
    return document;
  }

  /** `undefined` if the file has faults. */
  function read(input: Input): readonly Element[] | undefined {
    const document = parse(input.file, input, false);
    if (document === undefined) return undefined;
    const { root, includes } = document;
    if (!isRoot(root))
      return report.refuse(root, `the file is XML but no Open-PSA model: its root is <${root.tag}>, not <${ROOT}>`);
    if (includes.length === 0) return root.children;
    targets = new Map(input.included.map((target) => [keyOf(target.from, target.href), target]));
    return report.attempt(() => expand(root.children, [input.file], 1, true));
  }

  /** `chain` is the files being included, outermost first. An include counts as a level of nesting. */
  function expand(elements: readonly Element[], chain: readonly string[], depth: number, top: boolean): Element[] {
    const expanded: Element[] = [];
    for (const element of elements) {
      if (depth >= LIMITS.nesting) throw new Fault(element, tooDeep, "limit");
      if (chain.length > 1 && ++broughtIn > LIMITS.includedElements) {
        throw new Fault(element, `the includes come to more than ${LIMITS.includedElements} elements`, "limit");
      }
      if (!isInclude(element.tag)) {
        expanded.push({ ...element, children: expand(element.children, chain, depth + 1, false) });
        continue;
      }
      const root = report.attempt(() => follow(element, chain));
      if (root === undefined) complete = false;
      if (root === undefined || (top && atTop.has(root.input.file))) continue;
      if (top) atTop.add(root.input.file);
      const content = isRoot(root) ? root.children : [root];
      for (const each of expand(content, [...chain, root.input.file], depth + 1, top)) expanded.push(each);
    }
    return expanded;
  }

  /** The root of the included file; `undefined` if the file has faults of its own. */
  function follow(include: Element, chain: readonly string[]): Element | undefined {
    const href = attribute(include, targetKey(include));
    const { xpointer, parse: syntax = "xml" } = include.attributes;
    const refusal = (why: string): Fault => new Fault(include, `cannot include ${mention(href)}: ${why}`);
    if (syntax !== "xml") throw refusal(`parse=${mention(syntax)} is not supported`);
    if (xpointer !== undefined && xpointer.replace(/\s/g, "").replace("open-psa", ROOT) !== WHOLE_MODEL) {
      throw refusal(`the xpointer ${mention(xpointer)} is not supported; only "${WHOLE_MODEL}" is`);
    }
    const target = targets.get(keyOf(include.input.file, href));
    if (target === undefined) throw refusal("the model was not read from a folder");
    if ("refusal" in target) throw refusal(target.refusal);
    const { file } = target;
    if (chain.includes(file))
      throw refusal(`the includes form a cycle: ${describeCycle(chain.slice(chain.indexOf(file)))}`);
    const root = (documents.has(file) ? documents.get(file) : parse(file, report.decode(target), true))?.root;
    if (root !== undefined && !isRoot(root) && xpointer !== undefined) {
      throw refusal(`its root is <${root.tag}>, so the xpointer selects nothing`);
    }
    return root;
  }

  const inner = new Set(inputs.flatMap(({ included }) => included.map((each) => "file" in each && each.file)));
  const contents = inputs
    .toSorted((a, b) => Number(inner.has(a.file)) - Number(inner.has(b.file)))
    .map((input) => (inner.has(input.file) && documents.has(input.file) ? [] : read(input)));
  return {
    elements: contents.flatMap((content) => content ?? []),
    complete: complete && !contents.includes(undefined),
  };
}
