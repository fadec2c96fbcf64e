/** The descriptions of the symbols that a result names, to be shown beside them. */
import { nameOfLiteral } from "../logic/names.js";
import type { StoredBase } from "../store/reader.js";
import type { Answer, Conflicts, Described, Diagnosis, Implied, Importance, Summary } from "./types.js";

type AnyResult = Partial<
  Answer & Conflicts & Diagnosis & Pick<Importance, "importance"> & Pick<Implied, "implied"> & Pick<Summary, "top">
>;

function* namesIn(result: AnyResult): Generator<string> {
  if (result.hypothesis !== undefined) yield result.hypothesis.trim();
  yield* result.top ?? [];
  for (const family of [result.supports, result.quasiSupports, result.contradictions, result.diagnoses])
    for (const { literals } of family?.items ?? []) yield* literals.map(nameOfLiteral);
  for (const { assumption } of [...(result.sensitivity ?? []), ...(result.importance ?? [])]) yield assumption;
  for (const { literal } of result.implied ?? []) yield nameOfLiteral(literal);
  for (const { proposition } of result.tests ?? []) yield proposition;
  yield* Object.keys(result.posteriors ?? {});
}

export function withDescriptions<Result extends object>(
  { descriptions }: StoredBase,
  result: Result,
): Result & Described {
  if (descriptions.size === 0) return result;
  const named = [...new Set(namesIn(result))].flatMap((name) =>
    descriptions.has(name) ? [[name, descriptions.get(name)]] : [],
  );
  return named.length === 0 ? result : { ...result, descriptions: Object.fromEntries(named) };
}
