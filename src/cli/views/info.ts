import { describeBounds } from "../../logic/field-bounds.js";
import type { Summary } from "../../questions/info.js";
import { fromCompleteUpTo } from "../../store/complete-up-to.js";
import type { Info } from "../../store/info.js";
import { counted, grouped } from "../../text.js";
import { describedName, figure, noteLines, table } from "../text.js";
import type { View } from "./view.js";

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
  ];
}

export const info: View<object, Summary> = { text: infoLines };
