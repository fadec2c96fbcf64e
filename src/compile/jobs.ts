/** What a compile worker does. */

import { truncateSync } from "node:fs";
import { EMPTY_CLAUSE } from "../diagram/clause-sets.js";
import { trivialField } from "../elimination/no-contradictions.js";
import type { Diagnostic } from "../errors.js";
import type { ReadOptions } from "../formats/format.js";
import { readModel, type Source } from "../formats/read.js";
import { choicesOf } from "../logic/choices.js";
import { describeBounds, type FieldBounds, isBounded } from "../logic/field-bounds.js";
import type { Model } from "../logic/model.js";
import { option } from "../option-names.js";
import { SharedProgress } from "../pool/progress.js";
import { forAtMost, log, now, type Resources } from "../pool/resources.js";
import { SourceLines } from "../sat/source-lines.js";
import { outcomeOf } from "../schedule/scheduler.js";
import { extend } from "../solve/extend.js";
import { type CompiledField, solveField } from "../solve/field.js";
import { assistBdds, assistLabels } from "../solve/labels/by-label.js";
import { solvePartially } from "../solve/partial.js";
import { taskOf } from "../solve/problem.js";
import { assistRace } from "../solve/race/race.js";
import type { SolveOptions } from "../solve/solve.js";
import { additionsTo } from "../store/additions.js";
import { carryOver } from "../store/carry-over.js";
import { damaged } from "../store/connection.js";
import type { Info } from "../store/info.js";
import { CompiledFile } from "../store/reader.js";
import { writeTopRows } from "../store/top-tables.js";
import { type Contents, writeBase } from "../store/writer.js";
import { counted } from "../text.js";
import { TUNABLES } from "../tunables.js";
import { kindOf } from "./advice.js";
import { newFacts, withoutFacts } from "./amend.js";
import { type FieldOptions, fieldOf } from "./field.js";
import { FALLBACK_BOUNDS, isPlainFeatureModel, wholeIfQuick } from "./quick.js";

/** The longest that the labels' BDDs may take where a tail is bounded. */
const MAX_BDDS_MS = 30_000;
/** The share of a partial compile's timeout for all that comes before writing. */
const SOLVING_SHARE = 0.86;
/** The tops' answers may take `share` of the time that the compile took, or `leastMs`; `mostMs` where they are expected. */
const TOP_ANSWERS = { share: 0.2, leastMs: 2000, mostMs: 60_000 };

interface Job extends SolveOptions {
  /** Where the file is built. */
  readonly temporary: string;
  readonly resources: Resources;
  /** Seconds. */
  readonly timeout?: number;
}

export interface Recipe extends ReadOptions, Required<FieldOptions> {
  readonly maxRows?: number;
  readonly maxCutSets?: number;
  readonly bounds: FieldBounds;
  readonly partial: boolean;
}

interface Compilation extends Job {
  readonly sources: readonly Source[];
  readonly recipe: Recipe;
  readonly fingerprint: string;
}

interface Amendment extends Job {
  readonly action: "add" | "retract";
  readonly database: string;
  readonly formulas: readonly string[];
}

/** Gives the time at which the job began. */
function begin({ temporary, resources }: Job): number {
  new SharedProgress(resources.progress).set("reading");
  // An earlier try, with less memory, may have left part of a file.
  truncateSync(temporary);
  return now();
}

/** `expectsAnswers` says that the tops' answers are worth a long wait. */
async function write(
  { temporary, resources, timeout = Number.POSITIVE_INFINITY }: Job,
  contents: Contents,
  began: number,
  expectsAnswers: boolean,
): Promise<Pick<Written, "info" | "unanswered">> {
  const progress = new SharedProgress(resources.progress);
  await writeBase(temporary, contents, resources.maxBytes, (done, total) => progress.set("writing", done, total));
  const base = new CompiledFile(temporary);
  try {
    const info = base.info();
    log(resources, () => `wrote ${counted(info.rows, "row")} of ${counted(info.primeImplicates, "prime implicate")}`);
    if (info.top.length === 0 || base.maxRows === 0) return { info };
    const { answerTops, OUT_OF_REACH } = await import("./top-answers.js");
    const { share, leastMs, mostMs } = TOP_ANSWERS;
    const spent = now() - began;
    // Half of what the timeout leaves is kept back, since reaching it would lose the whole compile.
    const allowed = Math.min(Math.max(share * spent, expectsAnswers ? mostMs : leastMs), (1000 * timeout - spent) / 2);
    const { rows, leftOut } = answerTops(base, forAtMost(resources, allowed));
    writeTopRows(temporary, rows, leftOut);
    log(resources, () => `wrote ${counted(rows.cut_set.length, "cut set")} of ${counted(info.top.length, "top")}`);
    const missed = leftOut.filter(({ reason }) => reason === OUT_OF_REACH).length;
    if (missed === 0) return { info };
    const advice = expectsAnswers ? "" : `; giving ${option("maxCutSets")} allows more time`;
    const lacks = `the SQL tables lack ${counted(missed, "answer")} about the tops, listed in base.left_out`;
    return { info, unanswered: lacks + advice };
  } finally {
    base.close();
  }
}

function compileField(model: Model, { method, timeout = Number.POSITIVE_INFINITY, resources }: Job): CompiledField {
  const { functionsShare } = TUNABLES.bounded;
  const options = { method, bdds: Math.min(MAX_BDDS_MS, functionsShare * 1000 * timeout) };
  return (
    trivialField(model, options, resources) ??
    solveField(taskOf(model), { ...options, statements: model.statements }, resources)
  );
}

interface Written {
  readonly info: Info;
  readonly warnings: Diagnostic[];
  /** Says what a partial compile settled for. */
  readonly narrowed?: string;
  /** Says that some answers about the tops were out of reach. */
  readonly unanswered?: string;
}

async function compile(job: Compilation): Promise<Written> {
  const { sources, recipe, fingerprint, resources, timeout = Number.POSITIVE_INFINITY } = job;
  const timed = forAtMost(resources, 1000 * timeout * SOLVING_SHARE);
  const began = begin(job);
  const { model: read, warnings } = await readModel(sources, recipe);
  const bounds = { ...recipe.bounds, maxHead: recipe.bounds.maxHead ?? read.bounds.maxHead };
  const model = { ...read, field: fieldOf(read, recipe, warnings), bounds };
  new SharedProgress(resources.progress).kind = recipe.partial ? "unknown" : kindOf(model);
  log(
    resources,
    () => `read ${counted(model.statements.length, "statement")} over ${counted(model.symbols.length, "symbol")}`,
  );
  const isQuick = !recipe.partial && job.method === "auto" && isPlainFeatureModel(model);
  const compiled = recipe.partial
    ? (outcomeOf(() => trivialField(model, job, timed)).value ??
      solvePartially(taskOf(model), { method: job.method }, timed))
    : isQuick
      ? (wholeIfQuick(model, resources) ?? compileField({ ...model, bounds: FALLBACK_BOUNDS }, job))
      : compileField(model, job);
  const { maxRows, maxCutSets } = recipe;
  const contents = { model, ...compiled, maxRows, maxCutSets, keep: recipe.keep, fingerprint, isAmended: false };
  const written = await write(job, { ...contents, cutsRowsToFit: recipe.partial }, began, maxCutSets !== undefined);
  const reached = describeBounds(compiled.bounds);
  if (reached === describeBounds(bounds)) return { ...written, warnings };
  return {
    ...written,
    warnings,
    narrowed: isQuick
      ? `it does not compile whole quickly, so it holds what ${reached} gives; every answer is still exact, and ${option("partial", true)} tries for longer`
      : `it does not compile whole within the limits, so it holds what ${reached} gives`,
  };
}

async function amend(job: Amendment): Promise<Info> {
  const { action, formulas, resources } = job;
  const began = begin(job);
  const base = new CompiledFile(job.database);
  try {
    const old = base.model();
    const added = action === "add" ? newFacts(base, old.statements, formulas) : [];
    const model = {
      ...old,
      statements: action === "add" ? [...old.statements, ...added] : withoutFacts(base, old.statements, formulas),
    };
    const { header, bounds, maxRows, maxCutSets } = base;
    const resume = (): CompiledField => {
      const stored = { diagram: base.diagram(), order: base.order, method: header.method };
      const { method, ...main } = extend(
        stored,
        added.map((fact) => fact.formula),
        model,
        job,
        resources,
      );
      return { main, labels: [], bounds, method };
    };
    // A new fact may resolve with an implicate that the bounds, or the choices, left out.
    const isClosed = !isBounded(bounds) && choicesOf(model.symbols).length === 0;
    const compiled = action === "add" && isClosed ? resume() : compileField(model, job);
    if (action === "add" && compiled.main.diagram.root === EMPTY_CLAUSE) throw new SourceLines(model).inconsistency([]);
    const { keep, fingerprint } = header;
    const contents = { model, ...compiled, maxRows, maxCutSets, keep: JSON.parse(keep), fingerprint, isAmended: true };
    // Adding a fact may take far less time than compiling did, and should not lose the answers for that.
    const { info } = await write(job, contents, began, maxCutSets !== undefined || !header.left_out);
    const additions = await additionsTo(job.database);
    if (additions === undefined) throw damaged(job.database, "its schema cannot be read");
    carryOver({ ...job, additions });
    return info;
  } finally {
    base.close();
  }
}

export const JOBS = { compile, amend, carryOver, assistRace, assistBdds, assistLabels };
