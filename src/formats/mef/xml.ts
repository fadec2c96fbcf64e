/** From XML text to elements. No DTD is read, so no entity is expanded and nothing is fetched. */
import { SaxesParser } from "saxes";
import { LIMITS } from "../../limits.js";
import { Fault, mention } from "../fault.js";
import { type Input, lineOf } from "../source.js";
import type { Element } from "./element.js";

export interface Document {
  readonly root: Element;
  readonly includes: readonly Element[];
  /** What is well-formed but cannot be read: loose text, and `xml:base`. */
  readonly unsupported: readonly Fault[];
}

/** Elements that only describe. They are left out with all they hold, but for the text of a label. */
const NOTES: ReadonlySet<string> = new Set(["label", "attributes"]);

export const isInclude = (tag: string): boolean => tag === "include" || tag.endsWith(":include");

/** XInclude names its target in `href`, and the Open-PSA standard in `file`. */
export const targetKey = ({ tag, attributes }: Element): string =>
  tag === "include" && attributes.href === undefined ? "file" : "href";

export const tooDeep = `elements are nested more than ${LIMITS.nesting} deep`;

const NO_ATTRIBUTES = {};
const NO_CHILDREN: readonly Element[] = [];

/** Saves memory: the parser gives each element a hash table of attributes, though most have only a name or none. */
function compact(attributes: Readonly<Record<string, string>>): Element["attributes"] {
  let named = false;
  for (const key in attributes) {
    if (key !== "name") return attributes;
    named = true;
  }
  return named ? { name: attributes.name } : NO_ATTRIBUTES;
}

/** Throws a fault where the text stops being well-formed. The tags `withText` keep their text, as `label`. */
export function parseXml(input: Input, withText?: ReadonlySet<string>): Document {
  const { text } = input;
  // Blank lines before the declaration are not XML, but they are common and harmless.
  const start = text.search(/\S/);
  if (start < 0) throw new Fault(input.at(0), "the file is empty; a fault tree starts with <opsa-mef>", "syntax");
  const parser = new SaxesParser({ xmlns: false, position: false });
  const open: (Element & { label?: string })[] = [];
  /** The children of each open element, after the list that holds the root. */
  const lists: Element[][] = [[]];
  const includes: Element[] = [];
  const unsupported: Fault[] = [];
  let closed: Element | undefined;
  let inNote = 0;
  const here = (): number => Math.min(start + parser.position, text.length);

  parser.on("opentag", ({ name: tag, attributes, isSelfClosing }) => {
    const offset = text.lastIndexOf("<", here() - 1);
    if (open.length >= LIMITS.nesting) throw new Fault(input.at(offset), tooDeep, "limit");
    const list: Element[] | undefined = isSelfClosing ? undefined : [];
    const element = { tag, attributes: compact(attributes), children: list ?? NO_CHILDREN, input, offset };
    if (inNote > 0 || (open.length > 0 && NOTES.has(tag))) inNote++;
    else {
      lists[open.length].push(element);
      if (isInclude(tag)) includes.push(element);
      if (attributes["xml:base"] !== undefined) unsupported.push(new Fault(element, "xml:base is not supported"));
    }
    open.push(element);
    if (list !== undefined) lists[open.length] = list;
  });
  parser.on("closetag", () => {
    closed = open.pop();
    if (inNote > 0) inNote--;
  });
  const onText = (content: string): void => {
    if (inNote > 0 && open[open.length - inNote].tag === "label") {
      const described = open[open.length - inNote - 1];
      described.label = (described.label ?? "") + content;
    }
    const holder = open.at(-1);
    if (holder === undefined) return;
    if (withText?.has(holder.tag)) holder.label = (holder.label ?? "") + content;
    if (withText?.has(holder.tag) || inNote > 0 || content.trim() === "") return;
    const [words] = content.trim().split("\n", 1);
    const offset = Math.max(text.lastIndexOf(words, here() - content.trimStart().length), holder.offset);
    unsupported.push(new Fault(input.at(offset), `<${holder.tag}> cannot hold text, but has ${mention(words)}`));
  };
  parser.on("text", onText);
  parser.on("cdata", onText);
  parser.on("doctype", (doctype) => {
    const declaration = /<!(ENTITY|ATTLIST)/.exec(doctype)?.[0];
    if (declaration === undefined) return;
    throw new Fault(input.at(text.indexOf(declaration)), `${declaration}> declarations are not supported`);
  });
  parser.on("error", ({ message }) => {
    const unclosed = message.startsWith("unclosed tag") ? open.at(-1) : undefined;
    if (unclosed !== undefined) throw new Fault(unclosed, `<${unclosed.tag}> is never closed`, "syntax");
    if (message.startsWith("unexpected close tag") && closed !== undefined) {
      const expected = `expected </${closed.tag}>, to close the element of line ${lineOf(closed)}`;
      throw new Fault(input.at(text.lastIndexOf("<", here() - 1)), expected, "syntax");
    }
    const cause = message.replace(/\.$/, "");
    throw new Fault(input.at(Math.max(here() - 1, 0)), `the XML is not well-formed: ${cause}`, "syntax");
  });
  parser.write(text.slice(start)).close();
  return { root: lists[0][0], includes, unsupported };
}
