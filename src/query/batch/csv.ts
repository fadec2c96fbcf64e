/** Answers as rows for a spreadsheet (RFC 4180). */
import { conjunctionText } from "../../logic/names.js";
import { printable } from "../../text.js";
import {
  type Answer,
  type Family,
  type LineResult,
  QUERY_FIELDS,
  type QueryField,
  type QueryOptions,
} from "../types.js";

const isList = (field: QueryField): field is "supports" | "quasiSupports" =>
  field === "supports" || field === "quasiSupports";

const fieldsOf = ({ fields }: QueryOptions): QueryField[] =>
  QUERY_FIELDS.filter((field) => fields?.includes(field) ?? true);

/** An apostrophe in front keeps a spreadsheet from taking text for a formula. */
function cell(text: string): string {
  const shown = printable(text).replaceAll('"', '""');
  return text === "" ? "" : `"${/^\s*[=+\-@＝＋－＠]/.test(shown) ? "'" : ""}${shown}"`;
}

function listCells(family: Family | undefined): string {
  if (family === undefined) return ",";
  const items = family.items.map(({ literals }) => conjunctionText(literals) || "true");
  return `${family.count},${cell([...items, ...(family.cut ? ["(list cut)"] : []), ...(family.complete === false ? ["(list incomplete)"] : [])].join(" | "))}`;
}

/** It starts with a byte order mark, without which Excel does not read UTF-8. */
export function csvHeader(options: QueryOptions): string {
  const columns = fieldsOf(options).flatMap((field) => (isList(field) ? [`${field}Count`, field] : [field]));
  return `\ufeff${["line", "id", "hypothesis", ...columns, "error"].join()}\r\n`;
}

export function csvRow(line: number, result: LineResult, options: QueryOptions): string {
  const answer: Partial<Answer> = "error" in result ? {} : result;
  const id = typeof result.id === "string" ? result.id : (JSON.stringify(result.id) ?? "");
  const values = fieldsOf(options).map((field) => (isList(field) ? listCells(answer[field]) : (answer[field] ?? "")));
  const error = "error" in result ? `${result.error.code}: ${result.error.message}` : "";
  return `${[line, cell(id), cell(answer.hypothesis ?? ""), ...values, cell(error)].join()}\r\n`;
}
