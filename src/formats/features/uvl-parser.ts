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

const notBoolean = (place: Place, what: string): Fault =>
  new Fault(place, `${what} has no Boolean reading; only UVL's Boolean level is supported`);

function checkDepth(depth: number, place: Place): void {
  if (depth > LIMITS.nesting) throw new Fault(place, `this is nested more than ${LIMITS.nesting} levels deep`, "limit");
}

class Parser {
  readonly #lexer: Lexer;
  readonly #constraints: Constraint[] = [];
  readonly #chains: Place[] = [];

  constructor(input: Input) {
    this.#lexer = new Lexer(input);
  }

  model(): UvlModel {
    const lexer = this.#lexer;
    const margin = lexer.indent;
    const [imports, roots]: [Import[], Node[]] = [[], []];
    const lines: Record<string, () => unknown> = {
      // The levels that a model declares do not matter: what it uses does.
      include: () => {
        while (lexer.token.kind !== "line end") lexer.next();
        lexer.next();
      },
      imports: () => imports.push(this.#import()),
      features: () => {
        if (roots.length > 0) throw new Fault(lexer.token, "a model has one root, and this is a second", "syntax");
        roots.push(this.#feature(1));
      },
      constraints: () => {
        this.#constraint(0);
        this.#endLine("an operator or the end of the line");
      },
    };
    while (lexer.token.kind !== "file end") {
      if (lexer.indent !== margin) throw this.#misaligned();
      if (!SECTIONS.includes(lexer.token.text)) throw lexer.expected(`a section (${SECTIONS.join(", ")})`);
      const { text } = lexer.next();
      if (text === "namespace") this.#reference();
      this.#endLine();
      if (text !== "namespace") this.#block(margin, lines[text]);
    }
    if (roots.length === 0) throw lexer.expected('"features", with the root indented below it');
    return { imports, root: roots[0], constraints: this.#constraints, chains: this.#chains };
  }

  #misaligned(): Fault {
    const message = "the indentation matches no line above; check for a mix of tabs and spaces";
    return new Fault(this.#lexer.token, message, "syntax");
  }

  #expect(text: string): void {
    if (!this.#lexer.take(text)) throw this.#lexer.expected(mention(text));
  }

  #endLine(what = "the end of the line"): void {
    if (this.#lexer.token.kind !== "line end") throw this.#lexer.expected(what);
    this.#lexer.next();
  }

  /** Reads each of the lines that are indented below one whose indentation is `outer`. */
  #block<Item>(outer: string, item: () => Item): Item[] {
    const lexer = this.#lexer;
    const items: Item[] = [];
    const { indent } = lexer;
    while (lexer.token.kind !== "file end" && !outer.startsWith(lexer.indent)) {
      if (lexer.indent !== indent || !indent.startsWith(outer)) throw this.#misaligned();
      items.push(item());
    }
    return items;
  }

  #list(close: string, item: () => void): void {
    if (this.#lexer.take(close)) return;
    do item();
    while (this.#lexer.take(","));
    this.#expect(close);
  }

  #name(): string {
    const { kind, text } = this.#lexer.token;
    if (kind !== "word" && (kind !== "quoted" || text === '""'))
      throw this.#lexer.expected(kind === "number" ? "a name, in double quotes if it starts with a digit" : "a name");
    this.#lexer.next();
    return (kind === "word" ? text : text.slice(1, -1)).normalize();
  }

  #reference(): string[] {
    const parts = [this.#name()];
    while (this.#lexer.take(".")) parts.push(this.#name());
    return parts;
  }

  #import(): Import {
    const place = this.#lexer.token;
    const path = this.#reference();
    const alias = (this.#lexer.take("as") ? this.#reference() : path).join(".");
    this.#endLine();
    return { place, href: `${path.join("/")}.uvl`, alias };
  }

  #feature(depth: number): Node {
    const lexer = this.#lexer;
    checkDepth(depth, lexer.token);
    const { indent, token: first } = lexer;
    if ([...GROUPS, "features", "constraints", "["].includes(first.text))
      throw lexer.expected("a feature at this indentation");
    let name = this.#reference().join(".");
    const isNamed =
      lexer.token.kind === "quoted" || (lexer.token.kind === "word" && lexer.token.text !== "cardinality");
    if (isNamed && /^(Boolean|Integer|Real|String)$/.test(first.text) && name === first.text) {
      name = this.#reference().join(".");
      if (first.text !== "Boolean") throw notBoolean(first, `the ${first.text} feature ${mention(name)}`);
    }
    if (lexer.token.text === "cardinality")
      throw notBoolean(lexer.token, `the feature cardinality of ${mention(name)}`);
    const attributes = lexer.take("{") ? this.#attributes(1) : new Map<string, string>();
    this.#endLine("the end of the line (a name with spaces or signs needs double quotes)");
    const abstract = attributes.get("abstract") ?? "false";
    if (!/^(true|false|)$/i.test(abstract))
      throw new Fault(first, `"abstract" must be true or false, not ${mention(abstract)}`);
    const description = attributes.get("description") ?? attributes.get("featureDescription__");
    const groups = this.#block(indent, () => this.#group(depth));
    return { place: first, name, abstract: abstract.toLowerCase() !== "false", description, groups };
  }

  #group(depth: number): Group {
    const lexer = this.#lexer;
    const { indent, token: place } = lexer;
    const bounds = lexer.take("[") ? this.#bounds(place) : undefined;
    if (bounds === undefined && !GROUPS.includes(lexer.token.text))
      throw lexer.expected(`a group (${GROUPS.join(", ")} or [1..2])`);
    const kind = bounds ? "cardinality" : (lexer.next().text as GroupKind);
    this.#endLine();
    const members = this.#block(indent, () => this.#feature(depth + 1));
    if (members.length === 0) throw new Fault(place, "the group has no feature indented below it", "syntax");
    return { place, kind, bounds, members };
  }

  #bounds(place: Place): Group["bounds"] {
    const lexer = this.#lexer;
    const whole = (): number => {
      if (!/^\d{1,15}$/.test(lexer.token.text)) throw lexer.expected("a whole number");
      return Number(lexer.next().text);
    };
    const min = whole();
    const max = !lexer.take("..") ? min : lexer.take("*") ? Number.POSITIVE_INFINITY : whole();
    this.#expect("]");
    if (min > max) throw new Fault(place, `the group's lower bound ${min} is above its upper bound ${max}`);
    return { min, max };
  }

  /** After the opening brace. Gives the text of each plain value, and collects the constraints. */
  #attributes(depth: number): Map<string, string> {
    const lexer = this.#lexer;
    const values = new Map<string, string>();
    this.#list("}", () => {
      if (lexer.take("constraint")) this.#constraint(depth);
      else if (lexer.take("constraints")) {
        this.#expect("[");
        this.#list("]", () => this.#constraint(depth));
      } else values.set(this.#name(), /^[,}]$/.test(lexer.token.text) ? "" : this.#value(depth));
    });
    return values;
  }

  #value(depth: number): string {
    const lexer = this.#lexer;
    checkDepth(depth, lexer.token);
    if (lexer.take("{")) this.#attributes(depth + 1);
    else if (lexer.take("[")) this.#list("]", () => this.#value(depth + 1));
    else {
      lexer.take("-");
      if (lexer.token.kind === "sign") throw lexer.expected("a value");
      const { kind, text } = lexer.next();
      return kind === "quoted" || kind === "string" ? text.slice(1, -1) : text;
    }
    return "";
  }

  #constraint(depth: number): void {
    const { input, offset } = this.#lexer.token;
    const formula = this.#formula(depth);
    this.#constraints.push({ input, offset, formula, text: input.text.slice(offset, this.#lexer.end) });
  }

  /** From the loosest to the tightest: `<=>`, `=>`, `|`, `&`, `!`. The grammar groups each of them from the left. */
  #formula(depth: number, level = 0): Unresolved {
    const lexer = this.#lexer;
    const sign = ["<=>", "=>", "|", "&"][level];
    const operands: Unresolved[] = [];
    do {
      // A chain of arrows is as deep as it is long.
      const inner = depth + (level < 2 ? Math.max(0, operands.length - 1) : 0);
      checkDepth(inner, lexer.token);
      if (sign === "=>" && operands.length === 2) this.#chains.push(lexer.token.input.at(lexer.end - sign.length));
      operands.push(level < 3 ? this.#formula(inner, level + 1) : this.#operand(inner));
    } while (lexer.take(sign));
    if (operands.length === 1) return operands[0];
    return (feature) => {
      const parts = operands.map((operand) => operand(feature));
      return level < 2
        ? parts.reduce((left, right) => [iff, implies][level](left, right))
        : [or, and][level - 2](parts);
    };
  }

  #operand(depth: number): Unresolved {
    const lexer = this.#lexer;
    let isNegated = false;
    while (lexer.take("!")) isNegated = !isNegated;
    const place = lexer.token;
    const arithmetic = (): Fault => notBoolean(place, "a constraint on numbers or strings");
    if (lexer.token.kind === "number" || lexer.token.kind === "string") throw arithmetic();
    let operand: Unresolved;
    if (lexer.take("(")) {
      operand = this.#formula(depth + 1);
      this.#expect(")");
    } else {
      const name = this.#reference().join(".");
      if (lexer.token.text === "(" && /^(sum|avg|len|floor|ceil)$/.test(name))
        throw notBoolean(place, `the arithmetic function ${mention(name)}`);
      operand = (feature) => feature(name, place);
    }
    if (/^<?->/.test(place.input.text.slice(lexer.token.offset, lexer.token.offset + 3)))
      throw lexer.expected('"=>" or "<=>"');
    if (ARITHMETIC.test(lexer.token.text)) throw arithmetic();
    return isNegated ? (feature) => not(operand(feature)) : operand;
  }
}

/** Throws a fault at the first error. */
export const parseUvl = (input: Input): UvlModel => new Parser(input).model();
