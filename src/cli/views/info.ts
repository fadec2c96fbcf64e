import { usage } from "../../check.js";
import { describeBounds } from "../../logic/field-bounds.js";
import { quoteName } from "../../logic/names.js";
import { descriptionOf } from "../../questions/descriptions.js";
import type { Summary, Top } from "../../questions/info.js";
import { fromCompleteUpTo } from "../../store/complete-up-to.js";
import type { Info } from "../../store/info.js";
import { counted, figure, grouped, oneLine } from "../../text.js";
import { printCsv } from "../csv.js";
import { describedName, listTable, noteLines, percentage, table, withDescription } from "../text.js";
import { CSV_FLAG, type ViewOf } from "./view.js";

/** How far the rows are complete. */
export function rowsText(info: Info): string {
  const { rows } = info;
  const completeness = fromCompleteUpTo(info.completeUpTo);
  const rest = `queries use the diagram${boundsText(info) ? "" : " and stay exact"}`;
  if (completeness.kind === "all") return "all stored as rows";
  if (completeness.kind === "some" || rows === "0") return `none stored as rows; ${rest}`;
  return `${counted(rows, "row")}, complete up to ${counted(completeness.size, "literal")}; ${rest}`;
}

/** The bounds, to follow a mention of the implicates. */
export function boundsText(info: Info): string {
  const bounds = describeBounds(info);
  return bounds && ` within ${bounds}`;
}

/** A figure, or the interval that holds it where it is out of reach. */
const figureWithin = (value: number | null, bounds?: { readonly lower: number; readonly upper: number }): string =>
  value === null && bounds ? `${figure(bounds.lower)} to ${figure(bounds.upper)}` : figure(value);

const notesOf = (all: readonly Pick<Top, "notes">[]): string[] => [...new Set(all.flatMap(({ notes = [] }) => notes))];

function topLines(summary: Summary): string[] {
  const { tops } = summary;
  if (tops === undefined) return [];
  const rows = tops.map((top) => [figureWithin(top.probability, top.bounds), describedName(top.name, summary)]);
  return ["", ...table([["probability", "top gate or sequence"], ...rows]), ...noteLines(notesOf(tops))];
}

/** Spells a sequence's paths. A functional event goes by its label, since plant models number their names. */
function pathsIn({ eventTrees = [] }: Summary): (top: Top) => string[] {
  const labels = new Map(
    eventTrees.map((tree) => [
      tree.name,
      new Map(tree.functionalEvents.map((event) => [event.name, event.description])),
    ]),
  );
  return ({ paths = [] }) =>
    paths.map((path) =>
      path
        .map(({ eventTree, functionalEvent: name, state }) => `${labels.get(eventTree)?.get(name) ?? name}: ${state}`)
        .join(", "),
    );
}

/** The most frequent first. An initiating event with no frequency counts as 1. */
function ranked({ tops = [] }: Summary): Top[] {
  const size = ({ frequency, probability }: Top): number => frequency ?? probability ?? -1;
  return tops.toSorted((a, b) => size(b) - size(a));
}

function riskLines(summary: Summary): string[] {
  const { totals = [], initiatingEvents } = summary;
  if (initiatingEvents === undefined) return [];
  const pathsOf = pathsIn(summary);
  const rows = ranked(summary).map((top) => {
    const { name, frequency, probability, share, initiatingEvent = "", unionOf, pathCount = "1" } = top;
    const others = pathCount === "1" ? "" : ` (and ${counted(String(BigInt(pathCount) - 1n), "other path")})`;
    return {
      frequency: typeof frequency === "number" ? figure(frequency) : "-",
      probability: figure(probability),
      share: percentage(share),
      "initiating event": quoteName(initiatingEvent),
      sequence: quoteName(name),
      path: unionOf ? `any of ${unionOf.map(quoteName).join(", ")}` : oneLine(pathsOf(top)[0] ?? "") + others,
    };
  });
  const totalRows = totals.map(({ name, description, frequency, bounds, sequences }) => ({
    frequency: figureWithin(frequency, bounds),
    sequences: grouped(sequences.length),
    total: withDescription(quoteName(name), description),
  }));
  const notes = notesOf(totals);
  const lacking = initiatingEvents.filter(({ frequency }) => frequency === null).map(({ name }) => quoteName(name));
  if (lacking.length > 0 && (totals.length > 0 || initiatingEvents.length > 1))
    notes.push(`an initiating event with no frequency counts as 1 (see compile --frequency): ${lacking.join(", ")}`);
  return [
    "",
    `Sequences, the most frequent first (share: of ${totals.length > 0 ? "those in a total" : "them all"}):`,
    ...listTable(rows),
    ...(totals.length > 0 ? ["", "Totals:", ...listTable(totalRows)] : []),
    ...noteLines(notes),
  ];
}

function printTops(summary: Summary): Promise<void> {
  const { tops = [], totals = [] } = summary;
  const pathsOf = pathsIn(summary);
  const rows = ranked(summary).map((top) => {
    const paths = pathsOf(top);
    if (BigInt(top.pathCount ?? 0) > paths.length) paths.push("(list cut)");
    return {
      ...top,
      kind: top.unionOf ? "union" : top.initiatingEvent === undefined ? "top" : "sequence",
      paths: paths.join(" | "),
      sequences: top.unionOf?.join(" | "),
      description: descriptionOf(top.name, summary),
    };
  });
  return printCsv(
    ["kind", "name", "probability", "frequency", "share", "initiatingEvent", "paths", "sequences", "description"],
    [...rows, ...totals.map((total) => ({ ...total, kind: "total", sequences: total.sequences.join(" | ") }))],
    notesOf([...tops, ...totals]),
  );
}

function infoLines(info: Summary): string[] {
  return [
    info.database,
    ...table([
      ["prime implicates", grouped(info.primeImplicates) + boundsText(info)],
      ["rows", rowsText(info)],
      ["consistent", info.consistent ? "yes" : "no"],
      ["symbols", `${grouped(info.symbols)}, with ${counted(info.assumptions, "assumption")}`],
      [
        "production field",
        `${info.hiddenLiterals === 0 ? "every literal" : `all but ${counted(info.hiddenLiterals, "literal")}`} (what the implicates may hold)`,
      ],
      ["statements", `${grouped(info.statements)}, with ${counted(info.facts.length, "fact")}`],
      ...info.facts.map((fact) => ["fact", fact]),
      ...(info.missionTime === null ? [] : [["mission time", String(info.missionTime)]]),
      ["method", info.method],
      ["format", String(info.format)],
    ]),
    ...topLines(info),
    ...riskLines(info),
  ];
}

export const info: ViewOf<"info"> = {
  flags: { csv: CSV_FLAG },
  options(given, { csv }) {
    if (csv && given.tops === false) throw usage("--csv prints the tops, which --no-tops leaves out");
    return given;
  },
  text: infoLines,
  csv: printTops,
};
