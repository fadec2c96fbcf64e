/** Table `label_diagram`: the implicates and BDDs that are stored for single labels. */
import type Sqlite from "better-sqlite3";
import type { Ref } from "../diagram/node-table.js";
import type { Ordered } from "../diagram/ordered.js";
import { fromSigned, type Literal, toSigned } from "../logic/literal.js";
import type { Label, LabelBdds } from "../solve/labels/label.js";
import { damaged } from "./connection.js";
import { fromParts, partsOf } from "./diagram-parts.js";
import { load } from "./load.js";
import { build, formatOf, prepare, type Tables } from "./schema.js";

type Kind = Tables["label_diagram"]["kind"];

function diagramsOf({ implicates, bdds }: Label): [Kind, Ordered<Ref>][] {
  const diagrams: [Kind, Ordered<Ref>][] = implicates ? [["implicates", implicates]] : [];
  if (bdds) diagrams.push([bdds.upper ? "lower" : "function", { order: bdds.order, diagram: bdds.lower }]);
  if (bdds?.upper) diagrams.push(["upper", { order: bdds.order, diagram: bdds.upper }]);
  return diagrams;
}

export function writeLabels(db: Sqlite.Database, labels: readonly Label[]): void {
  const rows = labels.flatMap((label) =>
    diagramsOf(label).flatMap(([kind, diagram]) =>
      partsOf(diagram).map((part) => ({ literal: toSigned(label.literal), kind, ...part })),
    ),
  );
  load(db, "label_diagram", rows, (row) => row);
}

/** By signed literal: the kinds of its rows, in alphabetical order. Format 1 lacks the table. */
export function readKinds(db: Sqlite.Database): Map<number, Kind[]> {
  if (formatOf(db) === 1) return new Map();
  const query = "SELECT literal, json_group_array(DISTINCT kind ORDER BY kind) FROM label_diagram GROUP BY literal";
  const rows = db.prepare<[], [number, string]>(query).raw().all();
  return new Map(rows.map(([literal, kinds]) => [literal, JSON.parse(kinds)]));
}

export class LabelDiagrams {
  readonly #db: Sqlite.Database;
  readonly #path: string;
  readonly #symbolCount: number;
  readonly #kinds = new Map<Literal, Kind[]>();

  constructor(db: Sqlite.Database, path: string, symbolCount: number) {
    this.#db = db;
    this.#path = path;
    this.#symbolCount = symbolCount;
    for (const [literal, kinds] of readKinds(db)) {
      if (literal === 0 || Math.abs(literal) > symbolCount) throw damaged(path, "a label has no symbol");
      this.#kinds.set(fromSigned(literal), kinds);
    }
  }

  get isEmpty(): boolean {
    return this.#kinds.size === 0;
  }

  /** Whether the literal's implicates are here, and so not in the main diagram. */
  hasImplicates(literal: Literal): boolean {
    return this.#has(literal, "implicates");
  }

  hasBdds(literal: Literal): boolean {
    return this.#has(literal, "function") || this.#has(literal, "lower");
  }

  /** Whether the literal has its exact BDD, and not just a lower and an upper one. */
  isExact(literal: Literal): boolean {
    return this.#has(literal, "function");
  }

  /** Any label's exact BDD tells which configurations are consistent. */
  get anyWithExactBdd(): Literal | undefined {
    return [...this.#kinds.keys()].find((literal) => this.isExact(literal));
  }

  implicates(literal: Literal): Ordered {
    return this.#read(literal, "implicates");
  }

  bdds(literal: Literal): LabelBdds {
    const isExact = this.isExact(literal);
    const { order, diagram: lower } = this.#read(literal, isExact ? "function" : "lower");
    if (isExact) return { order, lower };
    const upper = this.#read(literal, "upper");
    if (upper.order.join() !== order.join()) throw damaged(this.#path, "a label's two BDDs differ in their order");
    return { order, lower, upper: upper.diagram };
  }

  all({ withBdds }: { readonly withBdds: boolean }): Label[] {
    return Array.from(this.#kinds.keys(), (literal) => ({
      literal,
      implicates: this.hasImplicates(literal) ? this.implicates(literal) : undefined,
      bdds: withBdds && this.hasBdds(literal) ? this.bdds(literal) : undefined,
    }));
  }

  #has(literal: Literal, kind: Kind): boolean {
    return this.#kinds.get(literal)?.includes(kind) ?? false;
  }

  #read(literal: Literal, kind: Kind): Ordered<Ref> {
    const rows = build.selectFrom("label_diagram").selectAll().where("literal", "=", toSigned(literal));
    const parts = prepare(this.#db, rows.where("kind", "=", kind).orderBy("part")).all();
    return fromParts(parts, this.#path, this.#symbolCount, kind !== "implicates");
  }
}
