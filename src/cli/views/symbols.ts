import type { SymbolOptions, Symbols } from "../../questions/symbols.js";
import { figure, grouped, oneLine } from "../../text.js";
import { printCsv } from "../csv.js";
import { cutLine, listTable } from "../text.js";
import { CSV_FLAG, type ViewOf } from "./view.js";

const COLUMNS = ["name", "kind", "probability", "choice", "description"] as const;

const unlisted = (reply: Symbols, { offset = 0 }: SymbolOptions): string[] =>
  cutLine(reply.count - offset - reply.symbols.length);

export const symbols: ViewOf<"symbols"> = {
  flags: { csv: CSV_FLAG },
  *text(reply, options) {
    yield `Symbols: ${reply.count === 0 ? "none" : grouped(reply.count)}`;
    const rows = reply.symbols.map(({ formula, kind, probability, description = "" }) => ({
      name: formula,
      kind,
      probability: kind === "assumption" ? figure(probability) : "",
      description: oneLine(description),
    }));
    yield* listTable(rows);
    yield* unlisted(reply, options);
  },
  csv: (reply, options) => printCsv(COLUMNS, reply.symbols, unlisted(reply, options)),
};
