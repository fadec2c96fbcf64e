/** Answers, and lists of sets, as rows for a spreadsheet. */
import { type Cell, csvHeading, csvLine } from "../../csv.js";
import { conjunctionText, nameOfLiteral } from "../../logic/names.js";
import { wantedFields } from "../fields.js";
import {
  type AnyAnswer,
  type Described,
  type Family,
  type LineResult,
  QUERY_FIELDS,
  type QueryField,
  type QueryOptions,
} from "../types.js";

export type Layout = "per query" | "per set";

/** `status` is empty, or says that the list is cut or incomplete. */
export const SET_COLUMNS = ["size", "probability", "assumptions", "descriptions", "status"];

const isList = (field: QueryField): field is "supports" | "quasiSupports" =>
  field === "supports" || field === "quasiSupports";

const fieldsOf = ({ fields }: QueryOptions): QueryField[] => QUERY_FIELDS.filter(wantedFields(fields, QUERY_FIELDS));

export const descriptionOf = (name: string, { descriptions }: Described): string | undefined =>
  descriptions !== undefined && Object.hasOwn(descriptions, name) ? descriptions[name] : undefined;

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

function fieldCells(answer: Partial<AnyAnswer>, field: QueryField): Cell[] {
  if (field === "orders")
    return [
      Object.entries(answer.orders ?? {})
        .map(([size, count]) => `${size}: ${count}`)
        .join(" | "),
    ];
  if (field === "support" && answer.support === null && answer.bounds)
    return [`between ${answer.bounds.lower} and ${answer.bounds.upper}`];
  if (!isList(field)) return [answer[field]];
  const family = answer[field];
  if (family === undefined) return ["", ""];
  const items = family.items.map(({ literals }) => conjunctionText(literals) || "true");
  const marks = [...(family.cut ? ["(list cut)"] : []), ...(family.complete === false ? ["(list incomplete)"] : [])];
  return [BigInt(family.count), [...items, ...marks].join(" | ")];
}

export function csvHeader(options: QueryOptions, layout: Layout): string {
  const columns =
    layout === "per set"
      ? ["list", ...SET_COLUMNS]
      : fieldsOf(options).flatMap((field) => (isList(field) ? [`${field}Count`, field] : [field]));
  return csvHeading(["line", "id", "hypothesis", ...columns, "error"]);
}

export function csvRows(line: number, result: LineResult, options: QueryOptions, layout: Layout): string {
  const answer: Partial<AnyAnswer> = "error" in result ? {} : result;
  const id = typeof result.id === "string" ? result.id : (JSON.stringify(result.id) ?? "");
  const error = "error" in result ? `${result.error.code}: ${result.error.message}` : "";
  const row = (cells: readonly Cell[]): string => csvLine([line, id, answer.hypothesis, ...cells, error]);
  if (layout === "per query") return row(fieldsOf(options).flatMap((field) => fieldCells(answer, field)));
  if (error !== "") return row(["", ...SET_COLUMNS.map(() => "")]);
  return fieldsOf(options)
    .filter(isList)
    .flatMap((list) => {
      const family = answer[list] as Family;
      // With no set to carry it, the status gets a row of its own.
      if (family.items.length === 0 && (family.cut || family.complete === false))
        return row([list, "", "", "", "", family.complete === false ? "incomplete" : "cut"]);
      return setCells(family, answer).map((cells) => row([list, ...cells]));
    })
    .join("");
}
