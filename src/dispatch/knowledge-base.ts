/** The library's view of an open database. It has a method for each question of the table. */

import { checkPath, usage } from "../check.js";
import { orTyped, typed } from "../errors.js";
import { checkOptions, withDefaults } from "../options.js";
import { exportLines } from "../query/export.js";
import { QUESTION_NAMES, QUESTIONS, type QuestionMethods, requestOf } from "../questions/index.js";
import type { QueryField, QueryOptions, UsualField } from "../questions/query.js";
import { type ReportOptions, report } from "../report/report.js";
import { Dispatcher } from "./dispatcher.js";
import { EXPORT_OPTIONS, type ExportOptions, OPEN_OPTIONS, type OpenOptions } from "./options.js";
import { type PreparedQuery, prepareQuery } from "./prepared-query.js";

export interface KnowledgeBase extends QuestionMethods {
  /** Fixes the options of a query once, for asking many hypotheses synchronously. */
  prepare<Field extends QueryField = UsualField>(
    options?: Omit<QueryOptions<Field>, "signal" | "plan">,
  ): PreparedQuery<Field>;
  /** All the implicates, as the lines of a file that compiles to the same ones. */
  export(options?: ExportOptions): Generator<string>;
  /** The results as one self-contained HTML document. */
  report(options?: ReportOptions): Promise<string>;
  /** Releases the file and the workers. Questions still running fail. */
  close(): Promise<void>;
}

function questionMethods(opened: () => Dispatcher): QuestionMethods {
  const methods = QUESTION_NAMES.map((kind) => {
    const ask = async (hypothesis: string | undefined, options: unknown = {}): Promise<object> => {
      try {
        return opened().ask(requestOf(kind, hypothesis, options));
      } catch (error) {
        throw typed(error);
      }
    };
    return [kind, QUESTIONS[kind].hypothesis ? ask : (options: unknown) => ask(undefined, options)];
  });
  return Object.fromEntries(methods);
}

/** `onClose` runs once the file has been let go. */
export function knowledgeBase(path: string, limits: OpenOptions, onClose?: () => void): KnowledgeBase {
  const dispatcher = new Dispatcher(path, limits);
  let isClosed = false;
  const opened = (): Dispatcher => {
    if (isClosed) throw usage("the knowledge base is closed");
    return dispatcher;
  };
  return {
    ...questionMethods(opened),
    prepare: (options = {}) => prepareQuery(opened, options),
    *export(options = {}) {
      try {
        checkOptions(EXPORT_OPTIONS, options);
        yield* exportLines(opened().place.absolute, withDefaults(EXPORT_OPTIONS, options));
      } catch (error) {
        throw typed(error);
      }
    },
    report: (options = {}) => orTyped(() => report(opened(), options)),
    async close() {
      if (isClosed) return;
      isClosed = true;
      await dispatcher.close();
      onClose?.();
    },
  };
}

/** Opens a compiled database for questions. It follows the path: later changes to the file are seen at once. */
export function open(path: string, options: OpenOptions = {}): Promise<KnowledgeBase> {
  return orTyped(() => {
    checkPath(path);
    checkOptions(OPEN_OPTIONS, options);
    return knowledgeBase(path, options);
  });
}
