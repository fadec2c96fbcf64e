import type { SymbolOptions, Symbols } from "../../questions/symbols.js";
import { figure, grouped, oneLine } from "../../text.js";
import { printCsv, warnOf } from "../csv.js";
import { cutLine, table } from "../text.js";
import { CSV_FLAG, type View } from "./view.js";

const COLUMNS = ["name", "kind", "probability", "choice", "description"] as const;

const unlisted = (reply: Symbols, { offset = 0 }: SymbolOptions): string[] =>
  cutLine(reply.count - offset - reply.symbols.length);

export const symbols: View<SymbolOptions, Symbols> = {
  flags: { csv: CSV_FLAG },
  *text(reply, options) {
    yield `Symbols: ${reply.count === 0 ? "none" : grouped(reply.count)}`;
    const rows = reply.symbols.map(({ formula, kind, probability, description = "" }) => [
      formula,
      kind,
      kind === "assumption" ? figure(probability) : "",
      oneLine(description),
    ]);
    if (rows.length > 0) yield* table([["name", "kind", "probability", "description"], ...rows]);
    yield* unlisted(reply, options);
  },
  csv(reply, options) {
    warnOf(unlisted(reply, options));
    return printCsv(
      COLUMNS,
      reply.symbols.map((symbol) => COLUMNS.map((column) => symbol[column])),
    );
  },
};
