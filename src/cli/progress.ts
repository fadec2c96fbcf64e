import { boundsAdvice } from "../compile/advice.js";
import type { Reporting } from "../pool/options.js";
import { counted, grouped, printable } from "../text.js";
import { notify } from "./output.js";
import { terminal } from "./terminal.js";

const ADVICE_MS = 10_000;

/** One line on standard error that is rewritten as the work goes on. Only a terminal gets it; a pipe gets just the advice. */
export class ProgressLine {
  #batch = "";
  #shown = false;
  /** By database: when its work began; infinite once it has had its advice. */
  readonly #began = new Map<string, number>();

  readonly show: NonNullable<Reporting["onProgress"]> = ({
    database,
    phase,
    done,
    total,
    labelsLeft,
    kind = "unknown",
  }) => {
    if (phase === "waiting") return;
    const began = this.#began.get(database) ?? performance.now();
    const isSlow = performance.now() - began > ADVICE_MS && kind !== "unknown" && phase !== "writing";
    this.#began.set(database, isSlow ? Number.POSITIVE_INFINITY : began);
    if (isSlow) {
      this.clear();
      notify(`${database} may be too large to compile as asked: ${boundsAdvice(kind)}`);
    }
    if (!terminal().stderr.isTTY) return;
    const steps = total > 0 ? ` ${grouped(done)}/${grouped(total)}` : "";
    const amount = labelsLeft === undefined ? steps : `, ${counted(labelsLeft, "label")} left:`;
    const line = printable(`${this.#batch}${phase}${amount} ${database}`);
    terminal().stderr.write(`\r${line.slice(0, (terminal().stderr.columns || 80) - 1)}\x1b[K`);
    this.#shown = true;
  };

  count(finished: number, total: number): void {
    this.#batch = `[${finished}/${total}] `;
  }

  clear(): void {
    if (this.#shown) terminal().stderr.write("\r\x1b[K");
    this.#shown = false;
  }
}
