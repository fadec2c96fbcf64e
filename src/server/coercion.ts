/**
 * Fastify converts a value to its schema's type, which query strings need. Some conversions keep the meaning: "5" to 5,
 * 7 to the name "7", 1 to true, a value to a list of one and back. This refuses the others, such as false to 0.
 */
import type { preValidationHookHandler } from "fastify";
import { usage } from "../check.js";
import { option } from "../option-names.js";
import { TYPE_WORDS } from "./failures.js";

interface Schema {
  readonly type?: string;
  readonly items?: Schema;
}

function wouldChangeMeaning(value: unknown, type: string): boolean {
  if (value === null) return true;
  if (typeof value === "boolean") return type !== "boolean";
  if (typeof value === "string") return (type === "integer" || type === "number") && value.trim() === "";
  // Other numbers may not print as they were written: 1.10 would become the name "1.1".
  return typeof value === "number" && type === "string" && !Number.isSafeInteger(value);
}

/** A hook that checks one part of a request. Whatever else is wrong with it is left to the schema. */
export function checkCoercions(
  part: "body" | "query",
  properties: Readonly<Record<string, Schema>>,
): preValidationHookHandler {
  return (request, _, done) => {
    const values = request[part] as Readonly<Record<string, unknown>>;
    for (const name in properties) {
      if (values[name] === undefined) continue;
      const { type = "" } = properties[name].items ?? properties[name];
      // A list of one is unwrapped, also as an item of a list.
      const wrong = [values[name]].flat(2).find((value) => wouldChangeMeaning(value, type));
      if (wrong !== undefined) throw usage(`${option(name)} takes ${TYPE_WORDS[type]}, not ${JSON.stringify(wrong)}`);
    }
    done();
  };
}
