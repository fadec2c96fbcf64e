/**
 * Parses the Boolean level of UVL, the Universal Variability Language, by recursive descent.
 *
 * It follows the published grammar, but a keyword is one only where it can stand, since older models have features
 * named `Integer` or `Type`. What belongs to the arithmetic and type levels is refused by name.
 */
import { LIMITS } from "../../limits.js";
import type { GroupKind } from "../../logic/feature-tree.js";
import { and, type Formula, iff, implies, not, or } from "../../logic/formula.js";
import { Fault, mention } from "../fault.js";
import type { Input, Place, Word } from "../source.js";
import type { FindFeature, Group, Node } from "./tree.js";
import { Lexer } from "./uvl-lexer.js";

/** A formula whose names are looked up later: they may be declared further on, and an import gives them a prefix. */
type Unresolved = (feature: FindFeature) => Formula;

interface Constraint extends Word {
  readonly formula: Unresolved;
}

export interface Import {
  readonly place: Place;
  readonly href: string;
  readonly alias: string;
}

export interface UvlModel {
  readonly imports: readonly Import[];
  readonly root: Node;
  readonly constraints: readonly Constraint[];
  /** The implications that follow another with no brackets. */
  readonly chains: readonly Place[];
}

const GROUPS: readonly string[] = ["mandatory", "optional", "or", "alternative"];
const SECTIONS = ["namespace", "include", "imports", "features", "constraints"];
const ARITHMETIC = /^(?:[=<>!]=|[-+*/<>])$/;
const MISALIGNED = "the indentation matches no line above; check for a mix of tabs and spaces";

const notBoolean = (place: Place, what: string): Fault =>
  new Fault(place, `${what} has no Boolean reading; only UVL's Boolean level is supported`);

function checkDepth(depth: number, place: Place): void {
  if (depth > LIMITS.nesting) throw new Fault(place, `this is nested more than ${LIMITS.nesting} levels deep`, "limit");
}

/** Throws a fault at the first error. */
export function parseUvl(input: Input): UvlModel {
  const lexer = new Lexer(input);
  const constraints: Constraint[] = [];
  const chains: Place[] = [];

  function expect(text: string): void {
    if (!lexer.take(text)) throw lexer.expected(mention(text));
  }

  function endLine(what = "the end of the line"): void {
    if (lexer.token.kind !== "line end") throw lexer.expected(what);
    lexer.next();
  }

  /** Reads each of the lines that are indented below one whose indentation is `outer`. */
  function readBlock<Item>(outer: string, item: () => Item): Item[] {
    const items: Item[] = [];
    const { indent } = lexer;
    while (lexer.token.kind !== "file end" && !outer.startsWith(lexer.indent)) {
      if (lexer.indent !== indent || !indent.startsWith(outer)) throw new Fault(lexer.token, MISALIGNED, "syntax");
      items.push(item());
    }
    return items;
  }

  function readList(close: string, item: () => void): void {
    if (lexer.take(close)) return;
    do item();
    while (lexer.take(","));
    expect(close);
  }

  function readName(): string {
    const { kind, text } = lexer.token;
    if (kind !== "word" && (kind !== "quoted" || text === '""'))
      throw lexer.expected(kind === "number" ? "a name, in double quotes if it starts with a digit" : "a name");
    lexer.next();
    return (kind === "word" ? text : text.slice(1, -1)).normalize();
  }

  function readReference(): string[] {
    const parts = [readName()];
    while (lexer.take(".")) parts.push(readName());
    return parts;
  }

  function readImport(): Import {
    const place = lexer.token;
    const path = readReference();
    const alias = (lexer.take("as") ? readReference() : path).join(".");
    endLine();
    return { place, href: `${path.join("/")}.uvl`, alias };
  }

  function readFeature(depth: number): Node {
    checkDepth(depth, lexer.token);
    const { indent, token: first } = lexer;
    if ([...GROUPS, "features", "constraints", "["].includes(first.text))
      throw lexer.expected("a feature at this indentation");
    let name = readReference().join(".");
    const isNamed =
      lexer.token.kind === "quoted" || (lexer.token.kind === "word" && lexer.token.text !== "cardinality");
    if (isNamed && /^(Boolean|Integer|Real|String)$/.test(first.text) && name === first.text) {
      name = readReference().join(".");
      if (first.text !== "Boolean") throw notBoolean(first, `the ${first.text} feature ${mention(name)}`);
    }
    if (lexer.token.text === "cardinality")
      throw notBoolean(lexer.token, `the feature cardinality of ${mention(name)}`);
    const attributes = lexer.take("{") ? readAttributes(1) : new Map<string, string>();
    endLine("the end of the line (a name with spaces or signs needs double quotes)");
    const abstract = attributes.get("abstract") ?? "false";
    if (!/^(true|false|)$/i.test(abstract))
      throw new Fault(first, `"abstract" must be true or false, not ${mention(abstract)}`);
    const description = attributes.get("description") ?? attributes.get("featureDescription__");
    const groups = readBlock(indent, () => readGroup(depth));
    return { place: first, name, abstract: abstract.toLowerCase() !== "false", description, groups };
  }

  function readGroup(depth: number): Group {
    const { indent, token: place } = lexer;
    const bounds = lexer.take("[") ? readBounds(place) : undefined;
    if (bounds === undefined && !GROUPS.includes(lexer.token.text))
      throw lexer.expected(`a group (${GROUPS.join(", ")} or [1..2])`);
    const kind = bounds ? "cardinality" : (lexer.next().text as GroupKind);
    endLine();
    const members = readBlock(indent, () => readFeature(depth + 1));
    if (members.length === 0) throw new Fault(place, "the group has no feature indented below it", "syntax");
    return { place, kind, bounds, members };
  }

  function readBounds(place: Place): Group["bounds"] {
    const whole = (): number => {
      if (!/^\d{1,15}$/.test(lexer.token.text)) throw lexer.expected("a whole number");
      return Number(lexer.next().text);
    };
    const min = whole();
    const max = !lexer.take("..") ? min : lexer.take("*") ? Number.POSITIVE_INFINITY : whole();
    expect("]");
    if (min > max) throw new Fault(place, `the group's lower bound ${min} is above its upper bound ${max}`);
    return { min, max };
  }

  /** After the opening brace. Gives the text of each plain value, and collects the constraints. */
  function readAttributes(depth: number): Map<string, string> {
    const values = new Map<string, string>();
    readList("}", () => {
      if (lexer.take("constraint")) readConstraint(depth);
      else if (lexer.take("constraints")) {
        expect("[");
        readList("]", () => readConstraint(depth));
      } else values.set(readName(), /^[,}]$/.test(lexer.token.text) ? "" : readValue(depth));
    });
    return values;
  }

  function readValue(depth: number): string {
    checkDepth(depth, lexer.token);
    if (lexer.take("{")) readAttributes(depth + 1);
    else if (lexer.take("[")) readList("]", () => readValue(depth + 1));
    else {
      lexer.take("-");
      if (lexer.token.kind === "sign") throw lexer.expected("a value");
      const { kind, text } = lexer.next();
      return kind === "quoted" || kind === "string" ? text.slice(1, -1) : text;
    }
    return "";
  }

  function readConstraint(depth: number): void {
    const { offset } = lexer.token;
    const formula = readFormula(depth);
    constraints.push({ input, offset, formula, text: input.text.slice(offset, lexer.end) });
  }

  /** From the loosest to the tightest: `<=>`, `=>`, `|`, `&`, `!`. The grammar groups each of them from the left. */
  function readFormula(depth: number, level = 0): Unresolved {
    const sign = ["<=>", "=>", "|", "&"][level];
    const operands: Unresolved[] = [];
    do {
      // A chain of arrows is as deep as it is long.
      const inner = depth + (level < 2 ? Math.max(0, operands.length - 1) : 0);
      checkDepth(inner, lexer.token);
      if (sign === "=>" && operands.length === 2) chains.push(input.at(lexer.end - sign.length));
      operands.push(level < 3 ? readFormula(inner, level + 1) : readOperand(inner));
    } while (lexer.take(sign));
    if (operands.length === 1) return operands[0];
    return (feature) => {
      const parts = operands.map((operand) => operand(feature));
      return level < 2
        ? parts.reduce((left, right) => [iff, implies][level](left, right))
        : [or, and][level - 2](parts);
    };
  }

  function readOperand(depth: number): Unresolved {
    let isNegated = false;
    while (lexer.take("!")) isNegated = !isNegated;
    const place = lexer.token;
    const arithmetic = (): Fault => notBoolean(place, "a constraint on numbers or strings");
    if (lexer.token.kind === "number" || lexer.token.kind === "string") throw arithmetic();
    let operand: Unresolved;
    if (lexer.take("(")) {
      operand = readFormula(depth + 1);
      expect(")");
    } else {
      const name = readReference().join(".");
      if (lexer.token.text === "(" && /^(sum|avg|len|floor|ceil)$/.test(name))
        throw notBoolean(place, `the arithmetic function ${mention(name)}`);
      operand = (feature) => feature(name, place);
    }
    if (/^<?->/.test(input.text.slice(lexer.token.offset, lexer.token.offset + 3)))
      throw lexer.expected('"=>" or "<=>"');
    if (ARITHMETIC.test(lexer.token.text)) throw arithmetic();
    return isNegated ? (feature) => not(operand(feature)) : operand;
  }

  const margin = lexer.indent;
  const [imports, roots]: [Import[], Node[]] = [[], []];
  const lines: Record<string, () => unknown> = {
    // The levels that a model declares do not matter: what it uses does.
    include: () => {
      while (lexer.token.kind !== "line end") lexer.next();
      lexer.next();
    },
    imports: () => imports.push(readImport()),
    features: () => {
      if (roots.length > 0) throw new Fault(lexer.token, "a model has one root, and this is a second", "syntax");
      roots.push(readFeature(1));
    },
    constraints: () => {
      readConstraint(0);
      endLine("an operator or the end of the line");
    },
  };
  while (lexer.token.kind !== "file end") {
    if (lexer.indent !== margin) throw new Fault(lexer.token, MISALIGNED, "syntax");
    if (!SECTIONS.includes(lexer.token.text)) throw lexer.expected(`a section (${SECTIONS.join(", ")})`);
    const { text } = lexer.next();
    if (text === "namespace") readReference();
    endLine();
    if (text !== "namespace") readBlock(margin, lines[text]);
  }
  if (roots.length === 0) throw lexer.expected('"features", with the root indented below it');
  return { imports, root: roots[0], constraints, chains };
}
