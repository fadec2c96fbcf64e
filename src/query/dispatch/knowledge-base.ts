/** The library's view of an open database. */

import { checkKeys, checkPath, usage } from "../../check.js";
import { cancelled, typed } from "../../errors.js";
import type { Info } from "../../store/info.js";
import { type ExportOptions, exportLines } from "../export.js";
import type {
  Answer,
  ConflictField,
  ConflictOptions,
  Conflicts,
  DiagnoseOptions,
  Diagnosis,
  DiagnosisField,
  Explanation,
  ListOptions,
  OpenOptions,
  QueryField,
  QueryOptions,
} from "../types.js";
import { Dispatcher, INLINE_MS } from "./dispatcher.js";
import type { Question, Result } from "./reasoner.js";

const LIST_KEYS = ["given", "limit", "maxSize", "via", "probabilities", "timeout", "maxMemory", "signal"];
const KEYS = {
  query: [...LIST_KEYS, "fields", "degreeMethod", "bounds", "sensitivity"],
  conflicts: [...LIST_KEYS, "fields"],
  diagnose: [...LIST_KEYS, "fields", "smallest"],
  explain: LIST_KEYS,
};

export class KnowledgeBase {
  readonly #dispatcher: Dispatcher;
  #closed = false;

  constructor(path: string, options: OpenOptions) {
    this.#dispatcher = new Dispatcher(path, options);
  }

  /** Under which assumptions does the hypothesis hold, and how probable is that? */
  query<Field extends QueryField = QueryField>(
    hypothesis: string,
    options: QueryOptions<Field> = {},
  ): Promise<Answer<Field>> {
    return this.#ask({ kind: "query", hypothesis, options }) as Promise<Answer>;
  }

  /** The minimal sets of assumptions that cannot all hold. */
  conflicts<Field extends ConflictField = ConflictField>(
    options: ConflictOptions<Field> = {},
  ): Promise<Omit<Conflicts, Exclude<ConflictField, Field>>> {
    return this.#ask({ kind: "conflicts", options }) as Promise<Conflicts>;
  }

  /** Which assumptions must have failed for the evidence to be possible? */
  diagnose<Field extends DiagnosisField = DiagnosisField>(
    options: DiagnoseOptions<Field> = {},
  ): Promise<Omit<Diagnosis, Exclude<DiagnosisField, Field>>> {
    return this.#ask({ kind: "diagnose", options }) as Promise<Diagnosis>;
  }

  /** The source lines that turn each leading support into the hypothesis. */
  explain(hypothesis: string, options: ListOptions = {}): Promise<Explanation> {
    return this.#ask({ kind: "explain", hypothesis, options }) as Promise<Explanation>;
  }

  async info(): Promise<Info> {
    try {
      return this.#open().reasoner.current().info();
    } catch (error) {
      throw typed(error);
    }
  }

  /** All the implicates, as the lines of a file that compiles to the same ones. */
  *export(options: ExportOptions = {}): Generator<string> {
    try {
      checkKeys(options, ["format", "maxSize"]);
      yield* exportLines(this.#open().place.absolute, options);
    } catch (error) {
      throw typed(error);
    }
  }

  /** Releases the file and the workers. Questions still running fail. */
  async close(): Promise<void> {
    if (this.#closed) return;
    this.#closed = true;
    await this.#dispatcher.close();
  }

  #open(): Dispatcher {
    if (this.#closed) throw usage("the knowledge base is closed");
    return this.#dispatcher;
  }

  async #ask(question: Question): Promise<Result> {
    try {
      const dispatcher = this.#open();
      checkKeys(question.options, KEYS[question.kind]);
      const { signal } = question.options;
      if (signal?.aborted) throw cancelled();
      return dispatcher.here(question, signal && INLINE_MS) ?? (await dispatcher.inWorker(question, signal));
    } catch (error) {
      throw typed(error);
    }
  }
}

/** Opens a compiled database for questions. It follows the path: later changes to the file are seen at once. */
export async function open(path: string, options: OpenOptions = {}): Promise<KnowledgeBase> {
  try {
    checkPath(path);
    checkKeys(options, ["workers", "maxMemory"]);
    return new KnowledgeBase(path, options);
  } catch (error) {
    throw typed(error);
  }
}
