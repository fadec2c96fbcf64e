import { usage } from "../../check.js";
import { describeBounds } from "../../logic/field-bounds.js";
import { quoteName } from "../../logic/names.js";
import { descriptionOf } from "../../questions/descriptions.js";
import type { Summary, Top } from "../../questions/info.js";
import { fromCompleteUpTo } from "../../store/complete-up-to.js";
import type { Info } from "../../store/info.js";
import { counted, figure, grouped, oneLine } from "../../text.js";
import { printCsv, warnOf } from "../csv.js";
import { describedName, noteLines, percentage, table } from "../text.js";
import { CSV_FLAG, type View } from "./view.js";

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
export function boundsText({ maxHead, maxOrder, cutOff }: Info): string {
  const bounds = describeBounds({
    maxHead: maxHead ?? undefined,
    maxOrder: maxOrder ?? undefined,
    cutOff: cutOff ?? undefined,
  });
  return bounds && ` within ${bounds}`;
}

function topLines(summary: Summary): string[] {
  if (summary.tops === undefined) return [];
  const rows = summary.tops.map(({ name, probability, bounds }) => [
    probability === null && bounds ? `${figure(bounds.lower)} to ${figure(bounds.upper)}` : figure(probability),
    describedName(name, summary),
  ]);
  const notes = new Set(summary.tops.flatMap((top) => top.notes ?? []));
  return ["", ...table([["probability", "top gate or sequence"], ...rows]), ...noteLines([...notes])];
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
    return [
      typeof frequency === "number" ? figure(frequency) : "-",
      figure(probability),
      percentage(share),
      quoteName(initiatingEvent),
      quoteName(name),
      unionOf ? `any of ${unionOf.map(quoteName).join(", ")}` : oneLine(pathsOf(top)[0] ?? "") + others,
    ];
  });
  const totalRows = totals.map(({ name, description, frequency, bounds, sequences }) => [
    bounds ? `${figure(bounds.lower)} to ${figure(bounds.upper)}` : figure(frequency),
    grouped(sequences.length),
    quoteName(name) + (description === undefined ? "" : ` (${oneLine(description)})`),
  ]);
  const notes = new Set(totals.flatMap((total) => total.notes ?? []));
  const lacking = initiatingEvents.filter(({ frequency }) => frequency === null).map(({ name }) => quoteName(name));
  if (lacking.length > 0 && (totals.length > 0 || initiatingEvents.length > 1))
    notes.add(`an initiating event with no frequency counts as 1 (see compile --frequency): ${lacking.join(", ")}`);
  return [
    "",
    `Sequences, the most frequent first (share: of ${totals.length > 0 ? "those in a total" : "them all"}):`,
    ...table([["frequency", "probability", "share", "initiating event", "sequence", "path"], ...rows]),
    ...(totals.length > 0 ? ["", "Totals:", ...table([["frequency", "sequences", "total"], ...totalRows])] : []),
    ...noteLines([...notes]),
  ];
}

const COLUMNS = [
  "kind",
  "name",
  "probability",
  "frequency",
  "share",
  "initiatingEvent",
  "paths",
  "sequences",
  "description",
];

function printTops(summary: Summary): Promise<void> {
  const { totals = [] } = summary;
  const pathsOf = pathsIn(summary);
  warnOf([...new Set([...(summary.tops ?? []), ...totals].flatMap(({ notes = [] }) => notes))]);
  const rows = ranked(summary).map((top) => {
    const { name, probability, frequency, share, initiatingEvent, unionOf, pathCount = "0" } = top;
    const paths = pathsOf(top);
    if (BigInt(pathCount) > paths.length) paths.push("(list cut)");
    const kind = unionOf ? "union" : initiatingEvent === undefined ? "top" : "sequence";
    return [
      kind,
      name,
      probability,
      frequency,
      share,
      initiatingEvent,
      paths.join(" | "),
      unionOf?.join(" | "),
      descriptionOf(name, summary),
    ];
  });
  const totalRows = totals.map(({ name, frequency, sequences, description }) => [
    "total",
    name,
    null,
    frequency,
    null,
    null,
    null,
    sequences.join(" | "),
    description,
  ]);
  return printCsv(COLUMNS, [...rows, ...totalRows]);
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

export const info: View<{ readonly tops?: boolean }, Summary> = {
  flags: { csv: CSV_FLAG },
  options(given, { csv }) {
    if (csv && given.tops === false) throw usage("--csv prints the tops, which --no-tops leaves out");
    return given;
  },
  text: infoLines,
  csv: printTops,
};
