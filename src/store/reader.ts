/**
 * A compiled file, open for reading.
 *
 * Writers replace a file and never change it, so a connection is a snapshot: whatever it reads belongs together.
 */

import { type Stats, statSync } from "node:fs";
import type Sqlite from "better-sqlite3";
import type { Diagram } from "../diagram/diagram.js";
import type { Ordered } from "../diagram/ordered.js";
import { parsePrinted } from "../formats/kb/formula.js";
import { choicesOf } from "../logic/choices.js";
import type { Completeness } from "../logic/completeness.js";
import type { ModelExpressions } from "../logic/expression/expression.js";
import type { Feature } from "../logic/feature-tree.js";
import type { FieldBounds } from "../logic/field-bounds.js";
import type { Formula } from "../logic/formula.js";
import type { Model, Statement, SymbolInfo } from "../logic/model.js";
import { Names } from "../logic/names.js";
import type { Risk } from "../logic/risk.js";
import { once } from "../once.js";
import { allOf } from "../solve/labels/label.js";
import { fromCompleteUpTo } from "./complete-up-to.js";
import { connectToBase, damaged, isSqliteError, sameFile } from "./connection.js";
import { readDiagram, readOrder } from "./diagram-parts.js";
import { readExpressions } from "./expressions.js";
import { absolutePath } from "./files.js";
import type { Info } from "./info.js";
import { LabelDiagrams } from "./label-diagrams.js";
import { RowIndex } from "./row-index.js";
import { maxRowsOf } from "./rows.js";
import { boundsOf, build, columnOf, formatOf, prepare, readVocabulary, rowsOf, type Tables } from "./schema.js";

const STATEMENTS = build.selectFrom("statement");

export class CompiledFile {
  readonly path: string;
  readonly db: Sqlite.Database;
  readonly header: Tables["base"];
  readonly symbols: readonly SymbolInfo[];
  readonly field: Uint8Array;
  /** The variable at each level of the diagram. */
  readonly order: Int32Array;
  readonly bounds: FieldBounds;
  readonly index: RowIndex;
  readonly labels: LabelDiagrams;
  readonly #absolute: string;
  readonly #stats: Stats | undefined;
  readonly #begin: Sqlite.Statement;
  readonly #commit: Sqlite.Statement;
  #isHeld = false;
  #statementCount: number | undefined;
  #names: Names | undefined;
  #risk: Risk | undefined;
  #formulas: readonly Formula[] | undefined;
  #descriptions: Map<string, string> | undefined;
  #choices: number[][] | undefined;

  constructor(path: string, absolute: string = absolutePath(path)) {
    this.path = path;
    this.#absolute = absolute;
    // `stat` comes before opening: a replacement in between then only causes a needless reopen.
    this.#stats = statSync(absolute, { throwIfNoEntry: false });
    const db = connectToBase(absolutePath(path) === absolute ? path : absolute);
    this.db = db;
    try {
      const [header] = rowsOf(db, "base");
      if (header === undefined) throw damaged(path, 'table "base" is empty');
      this.header = header;
      const ids = columnOf(db, "symbol", "id");
      if (ids.some((id, variable) => id !== variable + 1)) throw damaged(path, "a symbol is missing");
      ({ symbols: this.symbols, field: this.field } = readVocabulary(db, header.top !== "[]"));
      this.order = readOrder(db, path, ids.length);
      this.bounds = boundsOf(header);
      this.labels = new LabelDiagrams(db, path, ids.length);
      this.index = new RowIndex(db, this.symbols);
      this.#begin = db.prepare("BEGIN");
      this.#commit = db.prepare("COMMIT");
    } catch (error) {
      db.close();
      throw isSqliteError(error, /^SQLITE_(ERROR|CORRUPT)/) ? damaged(path, error.message) : error;
    }
  }

  get names(): Names {
    this.#names ??= new Names(this.symbols);
    return this.#names;
  }

  /** The variables of each choice's values. */
  get choices(): readonly (readonly number[])[] {
    this.#choices ??= choicesOf(this.symbols);
    return this.#choices;
  }

  /** By name, for the symbols that have one. */
  get descriptions(): ReadonlyMap<string, string> {
    this.#descriptions ??= new Map(
      this.symbols.flatMap(({ name, description }) => (description ? [[name, description]] : [])),
    );
    return this.#descriptions;
  }

  #parsed<Value>(column: "event_trees" | "feature_tree"): Value | undefined {
    const text = this.header[column];
    try {
      return text ? JSON.parse(text) : undefined;
    } catch {
      throw damaged(this.path, `the column "${column}" is not JSON`);
    }
  }

  get risk(): Risk | undefined {
    this.#risk ??= this.#parsed("event_trees");
    return this.#risk;
  }

  readonly features = once(() => this.#parsed<readonly Feature[]>("feature_tree"));

  readonly expressions = once((): ModelExpressions | undefined => readExpressions(this.db, this.path));

  get maxRows(): number | undefined {
    return maxRowsOf(this.header);
  }

  /** `undefined` if it was compiled with the default. */
  get maxCutSets(): number | undefined {
    return this.header.max_cut_sets ?? undefined;
  }

  get statementCount(): number {
    this.#statementCount ??= prepare(this.db, STATEMENTS.select(build.fn.max("id").as("id"))).get()?.id ?? 0;
    return this.#statementCount;
  }

  /** Whether another file has taken this one's place. One that is merely deleted still answers. */
  isReplaced(): boolean {
    const now = statSync(this.#absolute, { throwIfNoEntry: false });
    return now !== undefined && !sameFile(now, this.#stats);
  }

  /** Makes the reads until `release` share one lock. Taking it anew costs each of them several system calls. */
  hold(): void {
    if (!this.#isHeld) this.#begin.run();
    this.#isHeld = true;
  }

  release(): void {
    if (this.#isHeld && this.db.inTransaction) this.#commit.run();
    this.#isHeld = false;
  }

  /** The main diagram, whose order is `order`. */
  diagram(): Diagram {
    return readDiagram(this.db, this.path, this.symbols.length);
  }

  /** Every implicate, those of the labels too, for counting and listing. */
  implicates(): Ordered {
    return allOf({
      main: { diagram: this.diagram(), order: this.order },
      labels: this.labels.all({ withBdds: false }),
    });
  }

  /** The files that the statements came from, in their order. */
  sources(): string[] {
    const query = STATEMENTS.select("file").where("is_fact", "=", 0).groupBy("file").orderBy(build.fn.min("id"));
    return Array.from(prepare(this.db, query).iterate(), ({ file }) => file);
  }

  /** The file of a statement that has this printed formula. Facts do not count. */
  fileStating(formula: string): string | undefined {
    const query = STATEMENTS.select("file").where("is_fact", "=", 0).where("formula", "=", formula);
    return prepare(this.db, query).get()?.file;
  }

  /** Of the statements, in their order. */
  get formulas(): readonly Formula[] {
    this.#formulas ??= columnOf(this.db, "statement", "formula").map((text) => parsePrinted(text, this.names));
    return this.#formulas;
  }

  model(): Model {
    const { db } = this;
    const [facts, lines] = [columnOf(db, "statement", "is_fact"), columnOf(db, "statement", "line")];
    const [files, texts] = [columnOf(db, "statement", "file"), columnOf(db, "statement", "text")];
    const statements = this.formulas.map(
      (formula, i): Statement => ({ formula, fact: facts[i] === 1, file: files[i], line: lines[i], text: texts[i] }),
    );
    return {
      symbols: this.symbols,
      statements,
      field: this.field,
      bounds: this.bounds,
      top: JSON.parse(this.header.top),
      missionTime: this.header.mission_time ?? undefined,
      expressions: this.expressions(),
      ...(this.risk && { risk: this.risk }),
      ...(this.features() && { features: this.features() }),
    };
  }

  /** The rows, by id. */
  rows(): IterableIterator<Tables["implicate"]> {
    return prepare(this.db, build.selectFrom("implicate").selectAll().orderBy("id")).iterate();
  }

  /** Which of the implicates are rows. */
  get rowCompleteness(): Completeness {
    return fromCompleteUpTo(this.header.complete_up_to);
  }

  info(): Info {
    const { header, symbols, field, db } = this;
    const facts = prepare(db, STATEMENTS.select("formula").where("is_fact", "=", 1).orderBy("id"));
    return {
      database: this.path,
      primeImplicates: header.prime_implicates,
      rows: String(header.rows),
      completeUpTo: header.complete_up_to,
      consistent: header.consistent === 1,
      method: header.method,
      top: JSON.parse(header.top),
      missionTime: header.mission_time ?? null,
      symbols: symbols.length,
      assumptions: symbols.filter((symbol) => symbol.assumption).length,
      hiddenLiterals: field.length - field.reduce((sum, kept) => sum + kept, 0),
      maxHead: this.bounds.maxHead ?? null,
      maxOrder: this.bounds.maxOrder ?? null,
      cutOff: this.bounds.cutOff ?? null,
      statements: this.statementCount,
      facts: facts.all().map((row) => row.formula),
      format: formatOf(db),
    };
  }

  close(): void {
    this.db.close();
  }
}
