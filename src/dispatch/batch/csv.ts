/** Answers as rows for a spreadsheet. */

import { type Cell, csvHeading, csvLine } from "../../csv.js";
import type { Failure } from "../../errors.js";
import { conjunctionText } from "../../logic/names.js";
import type { Family } from "../../query/lists.js";
import { wantedFields } from "../../questions/options.js";
import { type AnyAnswer, QUERY_FIELDS, type QueryField, type QueryOptions } from "../../questions/query.js";
import { SET_COLUMNS, setCells } from "./set-table.js";

export type Layout = "per query" | "per set";

/** What a batch gives for one line. */
export type LineResult = { readonly id?: unknown } & (AnyAnswer | { readonly line: number; readonly error: Failure });

const isList = (field: QueryField): field is "supports" | "quasiSupports" =>
  field === "supports" || field === "quasiSupports";

const fieldsOf = ({ fields }: QueryOptions): QueryField[] => QUERY_FIELDS.filter(wantedFields(fields));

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

export const isOfTotal = ({ frequency, supports, quasiSupports }: Partial<AnyAnswer>): boolean =>
  frequency !== undefined || (supports ?? quasiSupports)?.items[0]?.frequency !== undefined;

/** `forTotal` adds the columns that a total needs. A batch has its header before it knows of any. */
export function csvHeader(options: QueryOptions, layout: Layout, forTotal = false): string {
  const columns =
    layout === "per set"
      ? ["list", ...SET_COLUMNS]
      : fieldsOf(options).flatMap((field) => (isList(field) ? [`${field}Count`, field] : [field]));
  const added = layout === "per set" ? ["initiatingEvent", "frequency"] : ["frequency"];
  return csvHeading(["line", "id", "hypothesis", ...columns, "error", ...(forTotal ? added : [])]);
}

export function csvRows(
  line: number,
  result: LineResult,
  options: QueryOptions,
  layout: Layout,
  forTotal = false,
): string {
  const answer: Partial<AnyAnswer> = "error" in result ? {} : result;
  const id = typeof result.id === "string" ? result.id : (JSON.stringify(result.id) ?? "");
  const error = "error" in result ? `${result.error.code}: ${result.error.message}` : "";
  const remark = !forTotal && isOfTotal(answer) ? "usage: a batch's CSV lacks a total's frequencies; ask alone" : error;
  const row = (cells: readonly Cell[], added: readonly Cell[] = ["", ""]): string =>
    csvLine([line, id, answer.hypothesis, ...cells, remark, ...(forTotal ? added : [])]);
  if (layout === "per query")
    return row(
      fieldsOf(options).flatMap((field) => fieldCells(answer, field)),
      [answer.frequency],
    );
  if (error !== "") return row(["", ...SET_COLUMNS.map(() => "")]);
  return fieldsOf(options)
    .filter(isList)
    .flatMap((list) => {
      const family = answer[list] as Family;
      // With no set to carry it, the status gets a row of its own.
      if (family.items.length === 0 && (family.cut || family.complete === false))
        return row([list, "", "", "", "", family.complete === false ? "incomplete" : "cut"]);
      return setCells(family, answer).map((cells, i) =>
        row([list, ...cells], [family.items[i].initiatingEvent, family.items[i].frequency]),
      );
    })
    .join("");
}
