/** The library's view of a query whose fields and evidence are fixed. */
import { usage } from "../../check.js";
import { ImplicateError, typed } from "../../errors.js";
import { parseFormula } from "../../formats/kb/formula.js";
import { toSigned } from "../../logic/literal.js";
import { quote } from "../../logic/names.js";
import type { Prepared } from "../clauses/prepared.js";
import { checkQueryOptions } from "../query.js";
import type { Answer, PreparedQuery, QueryField, QueryOptions } from "../types.js";
import type { Dispatcher } from "./dispatcher.js";
import { copyOf } from "./reasoner.js";

/** `open` gives the dispatcher, or throws once the base is closed. */
export function prepareQuery<Field extends QueryField>(
  open: () => Dispatcher,
  asked: QueryOptions<Field>,
): PreparedQuery<Field> {
  const { reasoner, pool } = open();
  checkQueryOptions(asked);
  const options = copyOf(asked);
  const guard = reasoner.guard(options, { maxBytes: pool.memory.totalBytes });
  let prepared = reasoner.prepare(options, 0);
  const current = (): Prepared => {
    open().reasoner.current();
    if (!reasoner.isCurrent(prepared)) prepared = reasoner.prepare(options, 0);
    return prepared;
  };
  const failure = (error: unknown): ImplicateError => {
    if (!(error instanceof RangeError)) return typed(error);
    // An overflow may have struck halfway through a change to the table.
    reasoner.reopen();
    return new ImplicateError(
      "limit",
      "the question is too deep for this thread's stack; ask it with query(), which can use a worker",
    );
  };
  return {
    ask(hypothesis) {
      try {
        if (typeof hypothesis === "string") return current().answer(hypothesis, guard) as Answer<Field>;
        if (typeof hypothesis?.length !== "number")
          throw usage("the hypothesis must be a string or a list of literal numbers");
        return current().answerNumbers(hypothesis, 0, hypothesis.length, guard) as Answer<Field>;
      } catch (error) {
        throw failure(error);
      }
    },
    askAll(clauses) {
      try {
        if (typeof clauses?.length !== "number" || (clauses.length > 0 && clauses[clauses.length - 1] !== 0))
          throw usage("the clauses must be a list of literal numbers, each clause ended by 0");
        return reasoner.together(() => {
          const own = current();
          const answers: Answer<Field>[] = [];
          for (let from = 0, to = 0; from < clauses.length; from = ++to) {
            while (clauses[to] !== 0) to++;
            answers.push(own.answerNumbers(clauses, from, to, guard) as Answer<Field>);
          }
          return answers;
        });
      } catch (error) {
        throw failure(error);
      }
    },
    literal(text) {
      try {
        const literal = parseFormula(String(text), current().base.stored.names);
        if (typeof literal !== "number") throw usage(`${quote(text)} is not a literal`);
        return toSigned(literal);
      } catch (error) {
        throw failure(error);
      }
    },
  };
}
