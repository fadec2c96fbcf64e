/** A list of sets as rows for a spreadsheet. The page uses this too, so it imports no question's work. */
import { type Cell, csvHeading, csvLine } from "../../csv.js";
import { conjunctionText, nameOfLiteral } from "../../logic/names.js";
import type { Family } from "../../query/lists.js";
import { type Described, descriptionOf } from "../../questions/descriptions.js";

/** `status` is empty, or says that the list is cut or incomplete. */
export const SET_COLUMNS = ["size", "probability", "assumptions", "descriptions", "status"];

export function setCells({ items, cut, complete }: Family, result: Described): Cell[][] {
  const status = complete === false ? "incomplete" : cut ? "cut" : "";
  return items.map(({ literals, probability }) => {
    const described = literals.map((literal) => descriptionOf(nameOfLiteral(literal), result) ?? "");
    return [
      literals.length,
      probability,
      conjunctionText(literals) || "true",
      described.some(Boolean) ? described.join(" | ") : "",
      status,
    ];
  });
}

export const setsCsv = (family: Family, result: Described): string =>
  csvHeading(SET_COLUMNS) + setCells(family, result).map(csvLine).join("");
