/** Gathers what a report says, by asking the questions. Each has a share of the time, and may fail alone. */
import manifest from "../../package.json" with { type: "json" };
import { toFailure } from "../errors.js";
import { quoteName } from "../logic/names.js";
import { type OptionsOf, type QuestionName, type ReplyOf, type Request, requestOf } from "../questions/index.js";
import type { Summary, Top } from "../questions/info.js";
import { CompiledFile } from "../store/reader.js";
import { rankTops } from "./rank-tops.js";

/** What a report needs of an open base. */
export interface Askable {
  readonly place: { readonly absolute: string };
  ask(request: Request): object | Promise<object>;
}

/** A reply, or why there is none. */
export type Part<Name extends QuestionName> = ReplyOf<Name> | string;

/** A total or a top, with what was asked about it. */
export interface Subject {
  readonly name: string;
  readonly isTotal: boolean;
  cutSets?: Part<"query">;
  importance?: Part<"importance">;
  uncertainty?: Part<"uncertainty">;
  curve?: Part<"curve">;
}

export interface Contents {
  readonly release: string;
  readonly sources: readonly string[];
  readonly keep: readonly string[];
  /** `null` if no limit was given. */
  readonly maxRows: number | null;
  readonly info: Summary;
  /** The greatest first. */
  readonly ranked: readonly Top[];
  readonly subjects: readonly Subject[];
  readonly notes: readonly string[];
  readonly conflicts?: Part<"conflicts">;
  readonly implied?: Part<"implied">;
}

/** How many totals, and how many tops, have a section of their own. */
const LEADING = 3;

function originOf(path: string): Pick<Contents, "sources" | "keep" | "maxRows"> & { hasExpressions: boolean } {
  const file = new CompiledFile(path);
  try {
    return {
      sources: file.sources(),
      keep: JSON.parse(file.header.keep),
      maxRows: file.header.default_rows ? null : file.header.max_rows,
      hasExpressions: file.expressions() !== undefined,
    };
  } finally {
    file.close();
  }
}

export async function gather(
  base: Askable,
  { timeout, limit, signal }: { timeout: number; limit: number; signal?: AbortSignal },
): Promise<Contents> {
  const deadline = performance.now() + 1000 * timeout;
  const ask = async <Name extends QuestionName>(
    among: number,
    kind: Name,
    options: OptionsOf<Name>,
    hypothesis?: string,
  ): Promise<Part<Name>> => {
    const share = Math.max(0.01, Math.floor((deadline - performance.now()) / 10 / among) / 100);
    try {
      return (await base.ask(requestOf(kind, hypothesis, { ...options, timeout: share, signal }))) as Part<Name>;
    } catch (error) {
      if (signal?.aborted) throw error;
      return toFailure(error).message;
    }
  };
  const plain = (await base.ask(requestOf("info", undefined, { tops: false, signal }))) as Summary;
  const { hasExpressions, ...origin } = originOf(base.place.absolute);
  const common = { ...origin, release: manifest.version, info: plain, ranked: [], subjects: [], notes: [] };
  if (plain.top.length === 0)
    return {
      ...common,
      conflicts: await ask(2, "conflicts", { limit }),
      implied: await ask(1, "implied", { limit }),
    };

  const measured = await ask(2, "info", {});
  if (typeof measured === "string") return { ...common, notes: [`the tops are not available: ${measured}`] };
  const ranked = rankTops(measured);
  const totals = measured.totals ?? [];
  const tops = ranked.filter(({ probability, unionOf }) => probability !== 0 && !unionOf);
  const subjects: Subject[] = [
    ...totals.slice(0, LEADING).map(({ name }) => ({ name, isTotal: true })),
    ...tops.slice(0, LEADING).map(({ name }) => ({ name, isTotal: false })),
  ];
  // The cut sets of a total are slow to find, so those of the leading sequences stand for them.
  const listed = subjects.filter(({ isTotal }) => !isTotal);
  const studied = subjects.filter(({ isTotal }) => isTotal === totals.length > 0);
  let left = listed.length + studied.length * (hasExpressions ? 3 : 1);
  for (const each of listed)
    each.cutSets = await ask(
      left--,
      "query",
      { faults: true, cutSets: true, limit, fields: ["supports"] },
      quoteName(each.name),
    );
  for (const each of studied) {
    const name = quoteName(each.name);
    each.importance = await ask(left--, "importance", { limit }, name);
    if (!hasExpressions) continue;
    each.curve = await ask(left--, "curve", {}, name);
    each.uncertainty = await ask(left--, "uncertainty", {}, name);
  }
  const isCut = totals.length > LEADING || tops.length > LEADING;
  const notes = isCut
    ? [`details follow for at most ${LEADING} totals and the ${LEADING} leading sequences or top events`]
    : [];
  return { ...common, info: measured, ranked, subjects, notes };
}
