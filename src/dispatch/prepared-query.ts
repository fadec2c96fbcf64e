/** The library's view of a query whose fields and evidence are fixed. */

import { usage } from "../check.js";
import { ImplicateError, typed } from "../errors.js";
import { parseFormula } from "../formats/kb/formula.js";
import { toSigned } from "../logic/literal.js";
import { quote } from "../logic/names.js";
import { checkOptions } from "../options.js";
import { requestOf } from "../questions/index.js";
import { type Answer, type QueryField, query, type UsualField } from "../questions/query.js";
import type { FastPath } from "./clauses/fast-path.js";
import type { Dispatcher } from "./dispatcher.js";
import { copyOf } from "./runner.js";

/** Asks in the caller's thread, and sees a replaced file at its next call. */
export interface PreparedQuery<Field extends QueryField = UsualField> {
  /** A formula, or a clause as literal numbers. */
  ask(hypothesis: string | ArrayLike<number>): Answer<Field>;
  /** Clauses as literal numbers, each ended by 0 as in DIMACS. */
  askAll(clauses: ArrayLike<number>): Answer<Field>[];
  /** A literal's number: its symbol's id, negative for a negation. */
  literal(text: string): number;
}

/** A prepared query never leaves its thread, so nothing could stop it, and it gives answers only. */
const { signal: _, plan: __, ...PREPARE_OPTIONS } = query.options;

/** @internal `open` gives the dispatcher, or throws once the base is closed. */
export function prepareQuery<Field extends QueryField>(open: () => Dispatcher, asked: unknown): PreparedQuery<Field> {
  const { runner, pool } = open();
  checkOptions(PREPARE_OPTIONS, asked);
  const options = copyOf(requestOf("query", undefined, asked).options);
  const allowance = { maxBytes: pool.memory.totalBytes };
  const guard = runner.guard(options, allowance);
  let path = runner.newFastPath(options, 0);
  const current = (): FastPath => {
    open().runner.current();
    if (!runner.isCurrent(path)) path = runner.newFastPath(options, 0);
    return path;
  };
  const withTypedErrors =
    <Asked, Result>(work: (asked: Asked) => Result) =>
    (asked: Asked): Result => {
      try {
        return work(asked);
      } catch (error) {
        if (!(error instanceof RangeError)) throw typed(error);
        // An overflow may have struck halfway through a change to the table.
        runner.reopen();
        const advice = "ask it with query(), which can use a worker";
        throw new ImplicateError("limit", `the question is too deep for this thread's stack; ${advice}`);
      }
    };
  return {
    ask: withTypedErrors((hypothesis) => {
      if (typeof hypothesis === "string")
        return (current().answer(hypothesis, guard) ??
          runner.run({ kind: "query", hypothesis, options }, allowance)) as Answer<Field>;
      if (typeof hypothesis?.length !== "number")
        throw usage("the hypothesis must be a string or a list of literal numbers");
      return current().answerNumbers(hypothesis, 0, hypothesis.length, guard) as Answer<Field>;
    }),
    askAll: withTypedErrors((clauses) => {
      if (typeof clauses?.length !== "number" || (clauses.length > 0 && clauses[clauses.length - 1] !== 0))
        throw usage("the clauses must be a list of literal numbers, each clause ended by 0");
      return runner.together(() => {
        const prepared = current();
        const answers: Answer<Field>[] = [];
        for (let from = 0, to = 0; from < clauses.length; from = ++to) {
          while (clauses[to] !== 0) to++;
          answers.push(prepared.answerNumbers(clauses, from, to, guard) as Answer<Field>);
        }
        return answers;
      });
    }),
    literal: withTypedErrors((text) => {
      const literal = parseFormula(String(text), current().base.stored.names);
      if (typeof literal !== "number") throw usage(`${quote(text)} is not a literal`);
      return toSigned(literal);
    }),
  };
}
