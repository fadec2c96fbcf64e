/**
 * Reads a question's options from a query string or a JSON body, and describes them for OpenAPI.
 *
 * A value is converted to its option's type where that keeps its meaning: "5" to 5, 7 to the name "7", 1 to true, a value
 * to a list of one and back. A value that has another type even then is refused.
 */
import { usage } from "../check.js";
import { option } from "../option-names.js";
import { type JsonSchema, type Options, refusal, splitAtCommas, text } from "../options.js";

export interface Parameters {
  readonly schema: object;
  /** `null` counts as left out, both for one option and for the whole part. */
  read(given: unknown, unknownOnes?: "refused" | "ignored"): Record<string, unknown>;
}

/** The options that one part of a request can hold. If the question has a `hypothesis`, the part must hold that. */
export function parametersIn(part: "body" | "query string", options: Options, hypothesis?: string): Parameters {
  const declared = new Map(
    Object.entries(hypothesis ? { hypothesis: text(hypothesis), ...options } : options).flatMap(
      ([name, { schema, ...rest }]) =>
        schema && (part === "body" || schema.type !== "object") ? [[name, { schema, ...rest }] as const] : [],
    ),
  );
  const properties = [...declared].map(([name, { schema, help, byDefault, default: value = byDefault }]) => [
    name,
    { ...schema, description: value === undefined ? help : `${help} (default ${value})` },
  ]);
  const required = hypothesis && { required: ["hypothesis"] };
  return {
    schema: { type: "object", properties: Object.fromEntries(properties), ...required, additionalProperties: false },
    read(given, unknownOnes = "refused") {
      const sent = (given ?? {}) as Readonly<Record<string, unknown>>;
      if (typeof sent !== "object" || Array.isArray(sent)) throw usage("the body must be a JSON object");
      const values: Record<string, unknown> = {};
      for (const name in sent) {
        const known = declared.get(name);
        if (sent[name] === null || (known === undefined && unknownOnes === "ignored")) continue;
        if (known === undefined) throw usage(`${JSON.stringify(name)} is no option of this route's ${part}`);
        const value = converted(sent[name], known.schema);
        if (!hasType(value, known.schema)) throw refusal(name, known, sent[name]);
        values[name] = known.commas ? splitAtCommas(value as string[]) : value;
      }
      if (hypothesis && values.hypothesis === undefined)
        throw usage(`this route needs ${option("hypothesis")} in its ${part}`);
      return values;
    },
  };
}

function converted(value: unknown, { type, items }: JsonSchema): unknown {
  if (items !== undefined) return (Array.isArray(value) ? value : [value]).map((item) => converted(item, items));
  if (type === "object") return value;
  const one: unknown = Array.isArray(value) && value.length === 1 ? value[0] : value;
  // Other numbers may not print as they were written: 1.10 would become the name "1.1".
  if (type === "string") return Number.isSafeInteger(one) ? String(one) : one;
  if (type === "boolean") return one === "true" || one === 1 ? true : one === "false" || one === 0 ? false : one;
  return typeof one === "string" && one.trim() !== "" ? Number(one) : one;
}

function hasType(value: unknown, { type, items }: JsonSchema): boolean {
  if (items !== undefined) return (value as unknown[]).every((item) => hasType(item, items));
  return typeof value === (type === "integer" ? "number" : type);
}
