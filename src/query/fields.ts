import { checkChoice, texts } from "../check.js";

/** Fields that an answer has only if they are asked for. */
const ON_REQUEST: readonly string[] = ["evidence", "orders", "priors"];

/** Checks the option `fields`, and tells of each field whether it is wanted. */
export function wantedFields<Field extends string>(
  fields: unknown,
  known: readonly Field[],
): (field: Field) => boolean {
  if (fields === undefined) return (field) => !ON_REQUEST.includes(field);
  const wanted = texts("fields", fields);
  // Answers name their hypothesis and route anyway, so asking for them is no mistake.
  for (const field of wanted) if (field !== "hypothesis" && field !== "via") checkChoice("fields", field, known);
  return (field) => wanted.includes(field);
}
