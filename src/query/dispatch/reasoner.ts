/** Answers questions about one file, synchronously, in whichever thread it lives. */

import { resolve } from "node:path";
import { StoredBase } from "../../store/reader.js";
import { diagnose } from "../diagnose.js";
import { explain } from "../explain.js";
import { conflicts, query } from "../query.js";
import type {
  Answer,
  Conflicts,
  DiagnoseOptions,
  Diagnosis,
  Explanation,
  ListOptions,
  QueryOptions,
} from "../types.js";
import { Workspace } from "../workspace.js";

/** A question as plain data, so that it can go to a worker. */
export type Question =
  | { readonly kind: "query"; readonly hypothesis: string; readonly options: QueryOptions }
  | { readonly kind: "conflicts"; readonly options: ListOptions }
  | { readonly kind: "diagnose"; readonly options: DiagnoseOptions }
  | { readonly kind: "explain"; readonly hypothesis: string; readonly options: ListOptions };

export type Result = Answer | Conflicts | Diagnosis | Explanation;

export class Reasoner {
  readonly path: string;
  readonly absolute: string;
  #space: Workspace;
  #isTogether = false;
  #isChecked = false;

  constructor(path: string, absolute: string = resolve(path)) {
    this.path = path;
    this.absolute = absolute;
    this.#space = new Workspace(new StoredBase(path, absolute));
  }

  /** The file as it is now. */
  current(): StoredBase {
    if (!this.#isChecked && this.#space.base.isReplaced()) this.reopen();
    this.#isChecked = this.#isTogether;
    return this.#space.base;
  }

  /** For questions that have all arrived already: one look at the path serves them all. */
  together<Outcome>(work: () => Outcome): Outcome {
    this.#isTogether = true;
    try {
      return work();
    } finally {
      this.#isTogether = this.#isChecked = false;
    }
  }

  reopen(): void {
    const space = new Workspace(new StoredBase(this.path, this.absolute));
    this.#space.base.close();
    this.#space = space;
  }

  /** Throws `TooLong` rather than work for more than about `milliseconds`. */
  answer(question: Question, milliseconds: number = Number.POSITIVE_INFINITY): Result {
    this.current().hold();
    const space = this.#space;
    space.reclaim();
    space.deadline = milliseconds === Number.POSITIVE_INFINITY ? milliseconds : performance.now() + milliseconds;
    switch (question.kind) {
      case "query":
        return query(space, question.hypothesis, question.options);
      case "conflicts":
        return conflicts(space, question.options);
      case "diagnose":
        return diagnose(space, question.options);
      case "explain":
        return explain(space, question.hypothesis, question.options);
    }
  }

  /** Gives up the read lock now. An idle worker sleeps, and runs no timer that would. */
  rest(): void {
    this.#space.base.release();
  }

  close(): void {
    this.#space.base.close();
  }
}
