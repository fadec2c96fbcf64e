/** The library's view of an open database. */

import { checkKeys, checkPath, usage } from "../../check.js";
import { cancelled, typed } from "../../errors.js";
import { type ExportOptions, exportLines } from "../export.js";
import { limitOf } from "../flags.js";
import type {
  Answer,
  ConflictField,
  ConflictOptions,
  Conflicts,
  DiagnoseOptions,
  Diagnosis,
  DiagnosisField,
  Explanation,
  Implied,
  Importance,
  InfoOptions,
  ListOptions,
  OpenOptions,
  PreparedQuery,
  QueryField,
  QueryOptions,
  RankingOptions,
  Summary,
  UsualField,
} from "../types.js";
import { Dispatcher, INLINE_MS } from "./dispatcher.js";
import { prepareQuery } from "./prepared-query.js";
import type { Question, Result } from "./reasoner.js";

const LIMIT_KEYS = ["timeout", "maxMemory", "signal"];
const COMMON_KEYS = ["given", "limit", "all", "via", "probabilities", ...LIMIT_KEYS];
const LIST_KEYS = [...COMMON_KEYS, "maxSize", "containing"];
const KEYS = {
  query: [...LIST_KEYS, "fields", "faults", "degreeMethod", "bounds", "sensitivity"],
  conflicts: [...LIST_KEYS, "fields", "faults"],
  diagnose: [...LIST_KEYS, "fields", "faults", "smallest", "tests"],
  explain: LIST_KEYS,
  importance: COMMON_KEYS,
  implied: COMMON_KEYS,
  info: [...LIMIT_KEYS, "tops"],
};

/** Below this class, only `limit` says how long a list is. */
function withLimit<Options extends ListOptions>(options: Options): Options {
  return options.all === undefined ? options : { ...options, all: undefined, limit: limitOf(options) };
}

export class KnowledgeBase {
  readonly #dispatcher: Dispatcher;
  readonly #onClose: (() => void) | undefined;
  #closed = false;

  /** `onClose` runs once the file has been let go. */
  constructor(path: string, options: OpenOptions, onClose?: () => void) {
    this.#onClose = onClose;
    this.#dispatcher = new Dispatcher(path, options);
  }

  /** Under which assumptions does the hypothesis hold, and how probable is that? */
  query<Field extends QueryField = UsualField>(
    hypothesis: string,
    options: QueryOptions<Field> = {},
  ): Promise<Answer<Field>> {
    return this.#ask({ kind: "query", hypothesis, options }) as Promise<Answer<Field>>;
  }

  /** Fixes the options of a query once, for asking many hypotheses synchronously. */
  prepare<Field extends QueryField = UsualField>(
    options: Omit<QueryOptions<Field>, "signal"> = {},
  ): PreparedQuery<Field> {
    checkKeys(
      options,
      KEYS.query.filter((key) => key !== "signal"),
    );
    return prepareQuery(() => this.#open(), withLimit(options));
  }

  /** The minimal sets of assumptions that cannot all hold. */
  conflicts<Field extends ConflictField = ConflictField>(
    options: ConflictOptions<Field> = {},
  ): Promise<Omit<Conflicts, Exclude<ConflictField, Field>>> {
    return this.#ask({ kind: "conflicts", options }) as Promise<Conflicts>;
  }

  /** Which assumptions must have failed for the evidence to be possible? */
  diagnose<Field extends DiagnosisField = DiagnosisField>(
    options: DiagnoseOptions<Field> & Required<Pick<DiagnoseOptions, "tests">>,
  ): Promise<Omit<Diagnosis, Exclude<DiagnosisField, Field>> & Required<Pick<Diagnosis, "tests">>>;
  diagnose<Field extends DiagnosisField = DiagnosisField>(
    options?: DiagnoseOptions<Field>,
  ): Promise<Omit<Diagnosis, Exclude<DiagnosisField, Field>>>;
  diagnose(options: DiagnoseOptions = {}): Promise<Diagnosis> {
    return this.#ask({ kind: "diagnose", options }) as Promise<Diagnosis>;
  }

  /** The source lines that turn each leading support into the hypothesis. */
  explain(hypothesis: string, options: ListOptions = {}): Promise<Explanation> {
    return this.#ask({ kind: "explain", hypothesis, options }) as Promise<Explanation>;
  }

  /** How much each assumption matters to the hypothesis. */
  importance(hypothesis: string, options: RankingOptions = {}): Promise<Importance> {
    return this.#ask({ kind: "importance", hypothesis, options }) as Promise<Importance>;
  }

  /** All that the evidence forces or supports. */
  implied(options: RankingOptions = {}): Promise<Implied> {
    return this.#ask({ kind: "implied", options }) as Promise<Implied>;
  }

  info(options: InfoOptions = {}): Promise<Summary> {
    return this.#ask({ kind: "info", options }) as Promise<Summary>;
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
    this.#onClose?.();
  }

  #open(): Dispatcher {
    if (this.#closed) throw usage("the knowledge base is closed");
    return this.#dispatcher;
  }

  async #ask(asked: Exclude<Question, { kind: "symbols" }>): Promise<Result> {
    try {
      const dispatcher = this.#open();
      checkKeys(asked.options, KEYS[asked.kind]);
      const question = "all" in asked.options ? ({ ...asked, options: withLimit(asked.options) } as Question) : asked;
      const { signal } = asked.options;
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
