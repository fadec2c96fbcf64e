/** What the names of a model refer to. */
import { Names } from "../../logic/names.js";
import { diagnosticAt, Fault, mention } from "../fault.js";
import type { Report } from "../report.js";
import { where } from "../source.js";
import { type Element, nameOf } from "./element.js";

export type Kind =
  | "gate"
  | "basic event"
  | "house event"
  | "parameter"
  | "common-cause group"
  | "event tree"
  | "initiating event"
  | "functional event"
  | "sequence"
  | "branch"
  | "consequence"
  | "rule";

/** The inside of a fault tree or a component. */
export interface Scope {
  /** The dotted path with a last dot; empty outside any fault tree. */
  readonly prefix: string;
  readonly private: boolean;
}

export const OUTERMOST: Scope = { prefix: "", private: false };

export interface Definition {
  readonly kind: Kind;
  /** What users call it: its own name if it is public, its full path if it is private. */
  readonly name: string;
  readonly element: Element;
  readonly scope: Scope;
}

/** An element without a role has that of its container. */
export function isPrivate(element: Element, scope: Scope): boolean {
  const role = element.attributes.role?.trim();
  if (role === undefined) return scope.private;
  if (role === "private" || role === "public") return role === "private";
  throw new Fault(element, `the role must be "public" or "private", not ${mention(role)}`);
}

const withArticle = (noun: string): string => `${/^[aeiou]/.test(noun) ? "an" : "a"} ${noun}`;

export class Namespace {
  readonly #report: Report;
  readonly #byName = new Map<string, Definition>();
  readonly #byPath = new Map<string, Definition>();
  /** By the prefix of a container, what is defined right in it. */
  readonly #byContainer = new Map<string, Map<string, Definition>>();
  readonly #ownNames = new Set<string>();
  readonly #missed = new Set<string>();
  #spellings: Names | undefined;

  constructor(report: Report) {
    this.#report = report;
  }

  /** In the order of the files. */
  all(): Iterable<Definition> {
    return this.#byName.values();
  }

  /** By public name or full path. */
  get(name: string): Definition | undefined {
    return this.#byName.get(name) ?? this.#byPath.get(name);
  }

  define(kind: Kind, element: Element, scope: Scope, own = nameOf(element)): Definition {
    const path = scope.prefix + own;
    const name = isPrivate(element, scope) ? path : own;
    const first = this.#byName.get(name) ?? this.#byPath.get(path);
    if (first !== undefined) {
      const as = first.element.tag === "basic-event" ? "member of a common-cause group" : first.kind;
      const message = `${mention(name)} is already defined, as ${withArticle(as)}, at ${where(first.element)}`;
      throw new Fault(element, message);
    }
    const definition = { kind, name, element, scope };
    this.#byName.set(name, definition);
    this.#byPath.set(path, definition);
    this.#ownNames.add(own);
    this.#byContainer.set(scope.prefix, (this.#byContainer.get(scope.prefix) ?? new Map()).set(own, definition));
    return definition;
  }

  /** Looks in the reference's own container, then at public names and full paths. Reports a miss. */
  find(reference: Element, scope: Scope, kind: Kind | "event", name = nameOf(reference)): Definition | undefined {
    const local =
      this.#byContainer.get(scope.prefix)?.get(name) ??
      (name.includes(".") ? this.#byPath.get(scope.prefix + name) : undefined);
    if (local !== undefined && (kind === "event" || local.kind === kind)) return local;
    const global = this.get(name);
    if (global !== undefined && (kind === "event" || global.kind === kind)) return global;
    const other = local ?? global;
    if (other !== undefined)
      this.#report.refuse(reference, `${mention(name)} is ${withArticle(other.kind)}, not ${withArticle(kind)}`);
    else if (!this.#missed.has(name)) {
      this.#missed.add(name);
      this.#report.refuse(reference, `the ${kind} ${mention(name)} is not defined${this.hint(name)}`, "unknown-name");
    }
    return undefined;
  }

  /** Defines a basic event, with a warning, if no definition has the reference's name, even a private one. */
  supply(reference: Element, scope: Scope): Definition | undefined {
    const name = nameOf(reference);
    if (this.#ownNames.has(name) || this.get(name) !== undefined || this.#byPath.has(scope.prefix + name))
      return undefined;
    this.#report.warnOf("undefined events", reference.input.file, () => {
      const message = `the event ${mention(name)} is not defined, so it is read as a basic event with no probability`;
      return diagnosticAt(reference, message + (this.#missingData() ?? this.hint(name)));
    });
    return this.define("basic event", reference, OUTERMOST);
  }

  /** Said once, of a model that defines no basic event. */
  #missingData(): string | undefined {
    if ([...this.all()].some(({ kind }) => kind === "basic event")) return undefined;
    return '. The model\'s data file may be missing: compile the two together, as in "implicate compile tree.xml data.xml -o tree.db"';
  }

  /** The end of a message about an unknown name. */
  hint(name: string): string {
    const names = [...this.#byName.keys()];
    this.#spellings ??= new Names(names.map((name) => ({ name, assumption: false, probability: null, number: null })));
    const nearest = names.find((other) => other.endsWith(`.${name}`)) ?? this.#spellings.nearest(name);
    return nearest === undefined ? "" : `; did you mean ${mention(nearest)}?`;
  }
}
