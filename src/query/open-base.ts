/** A stored base with all that questions keep between them. */
import { SourceLines } from "../sat/source-lines.js";
import type { StoredBase } from "../store/reader.js";
import { Budget } from "./budget.js";
import { Workspace } from "./workspace.js";

/** Any use of the statements starts by going through them all, and cannot be interrupted there. */
const MICROSECONDS_A_STATEMENT = 5;

export class OpenBase {
  readonly stored: StoredBase;
  readonly budget = new Budget();
  /** For the stored implicates. */
  readonly space: Workspace;
  #source: SourceLines | undefined;

  constructor(stored: StoredBase) {
    this.stored = stored;
    this.space = new Workspace(stored, stored.order, this.budget, () => stored.diagram());
  }

  get source(): SourceLines {
    this.budget.expect(MICROSECONDS_A_STATEMENT * this.stored.statementCount);
    this.#source ??= new SourceLines(this.stored.model(), this.budget.tick);
    return this.#source;
  }

  get bytes(): number {
    return this.space.table.bytes;
  }

  /** Readies the diagrams for a question, once its budget has started. */
  prepare(): void {
    this.space.prepare();
  }
}
