/** From the sources to one list of elements, with each include replaced by what it stands for. */
import { LIMITS } from "../../limits.js";
import { Fault, mention } from "../fault.js";
import type { Included, Input, Report } from "../report.js";
import { textOf } from "../source.js";
import { describeCycle } from "./cycle.js";
import { attempt, attribute, type Element, Refusal, refuse } from "./element.js";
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
  const inner = new Set(inputs.flatMap(({ included = [] }) => included.map((each) => "file" in each && each.file)));
  const assembly = new Assembly(report);
  const elements = inputs
    .toSorted((a, b) => Number(inner.has(a.file)) - Number(inner.has(b.file)))
    .flatMap((input) => (inner.has(input.file) && assembly.has(input.file) ? [] : assembly.read(input)));
  return { elements, complete: assembly.complete };
}

class Assembly {
  complete = true;
  readonly #report: Report;
  readonly #documents = new Map<string, Document | undefined>();
  /** The files included at the top level, where a second copy could only repeat the first. */
  readonly #atTop = new Set<string>();
  #targets = new Map<string, Included>();
  #elements = 0;

  constructor(report: Report) {
    this.#report = report;
  }

  has(file: string): boolean {
    return this.#documents.has(file);
  }

  read({ file, text, included = [] }: Input): readonly Element[] {
    const document = this.#parse({ file, text });
    if (document === undefined) return this.#lost();
    const { root, includes } = document;
    if (!isRoot(root)) {
      refuse(this.#report, root, `the file is XML but no Open-PSA model: its root is <${root.tag}>, not <${ROOT}>`);
      return this.#lost();
    }
    if (includes.length === 0) return root.children;
    this.#targets = new Map(included.map((target) => [keyOf(target.from, target.href), target]));
    return attempt(this.#report, () => this.#expand(root.children, [file], 1, true)) ?? this.#lost();
  }

  #lost(): Element[] {
    this.complete = false;
    return [];
  }

  #parse(input: Input, included = false): Document | undefined {
    let document: Document | undefined;
    try {
      document = parseXml(input);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.#report.fault(input, error);
    }
    // XML of another kind gets one error, for its root, and none for its content.
    if (included || isRoot(document?.root)) {
      for (const fault of document?.unsupported ?? []) this.#report.fault(input, fault);
    }
    this.#documents.set(input.file, document);
    return document;
  }

  /** `chain` is the files being included, outermost first. An include counts as a level of nesting. */
  #expand(elements: readonly Element[], chain: readonly string[], depth: number, top: boolean): Element[] {
    const expanded: Element[] = [];
    for (const element of elements) {
      if (depth >= LIMITS.nesting) throw new Refusal(element, tooDeep, "limit");
      if (chain.length > 1 && ++this.#elements > LIMITS.includedElements) {
        throw new Refusal(element, `the includes come to more than ${LIMITS.includedElements} elements`, "limit");
      }
      if (!isInclude(element.tag)) {
        expanded.push({ ...element, children: this.#expand(element.children, chain, depth + 1, false) });
        continue;
      }
      const root = attempt(this.#report, () => this.#follow(element, chain));
      if (root === undefined) this.complete = false;
      if (root === undefined || (top && this.#atTop.has(root.input.file))) continue;
      if (top) this.#atTop.add(root.input.file);
      const content = isRoot(root) ? root.children : [root];
      for (const each of this.#expand(content, [...chain, root.input.file], depth + 1, top)) expanded.push(each);
    }
    return expanded;
  }

  /** The root of the included file; `undefined` if the file has faults of its own. */
  #follow(include: Element, chain: readonly string[]): Element | undefined {
    const href = attribute(include, targetKey(include));
    const { xpointer, parse = "xml" } = include.attributes;
    const refusal = (why: string): Refusal => new Refusal(include, `cannot include ${mention(href)}: ${why}`);
    if (parse !== "xml") throw refusal(`parse=${mention(parse)} is not supported`);
    if (xpointer !== undefined && xpointer.replace(/\s/g, "").replace("open-psa", ROOT) !== WHOLE_MODEL) {
      throw refusal(`the xpointer ${mention(xpointer)} is not supported; only "${WHOLE_MODEL}" is`);
    }
    const target = this.#targets.get(keyOf(include.input.file, href));
    if (target === undefined) throw refusal("the model was not read from a folder");
    if ("refusal" in target) throw refusal(target.refusal);
    const { file } = target;
    if (chain.includes(file))
      throw refusal(`the includes form a cycle: ${describeCycle(chain.slice(chain.indexOf(file)))}`);
    if (!this.has(file)) {
      const text = textOf(target, this.#report);
      this.#documents.set(file, text === undefined ? undefined : this.#parse({ file, text }, true));
    }
    const root = this.#documents.get(file)?.root;
    if (root !== undefined && !isRoot(root) && xpointer !== undefined) {
      throw refusal(`its root is <${root.tag}>, so the xpointer selects nothing`);
    }
    return root;
  }
}
