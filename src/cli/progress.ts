import type { Progress } from "../pool/progress.js";
import { grouped, printable } from "../text.js";

/** One line on standard error that is rewritten as the work goes on. Silent unless that is a terminal. */
export class ProgressLine {
  #batch = "";
  #shown = false;

  readonly show = ({ database, phase, done, total }: Progress & { readonly database: string }): void => {
    if (!process.stderr.isTTY || phase === "waiting") return;
    const amount = total > 0 ? ` ${grouped(done)}/${grouped(total)}` : "";
    const line = printable(`${this.#batch}${phase}${amount} ${database}`);
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    this.#shown = true;
  };

  count(finished: number, total: number): void {
    this.#batch = `[${finished}/${total}] `;
  }

  clear(): void {
    if (this.#shown) process.stderr.write("\r\x1b[K");
    this.#shown = false;
  }
}
