/** What a compile worker does. */
import { truncateSync } from "node:fs";
import { EMPTY_CLAUSE } from "../diagram/clause-sets.js";
import type { Diagnostic } from "../errors.js";
import type { ReadOptions } from "../formats/format.js";
import { readModel, type Source } from "../formats/read.js";
import { SharedProgress } from "../pool/progress.js";
import { log, type Resources } from "../pool/resources.js";
import { SourceLines } from "../sat/source-lines.js";
import { extend } from "../solve/extend.js";
import { assistRace } from "../solve/race/race.js";
import { type SolveOptions, solve } from "../solve/solve.js";
import type { Info } from "../store/info.js";
import { StoredBase } from "../store/reader.js";
import { type Contents, writeBase } from "../store/writer.js";
import { counted } from "../text.js";
import { newFacts, withoutFacts } from "./amend.js";
import { type FieldOptions, fieldOf } from "./field.js";

interface Job extends SolveOptions {
  /** Where the file is built. */
  readonly temporary: string;
  readonly resources: Resources;
}

export interface Recipe extends ReadOptions, Required<FieldOptions> {
  readonly maxRows?: number;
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

function begin({ temporary, resources }: Job): void {
  new SharedProgress(resources.progress).set("reading");
  // An earlier try, with less memory, may have left part of a file.
  truncateSync(temporary);
}

async function write({ temporary, resources }: Job, contents: Contents): Promise<Info> {
  const progress = new SharedProgress(resources.progress);
  await writeBase(temporary, contents, resources.maxBytes, (done, total) => progress.set("writing", done, total));
  const base = new StoredBase(temporary);
  try {
    const info = base.info();
    log(resources, () => `wrote ${counted(info.rows, "row")} of ${counted(info.primeImplicates, "prime implicate")}`);
    return info;
  } finally {
    base.close();
  }
}

async function compile(job: Compilation): Promise<{ info: Info; warnings: Diagnostic[] }> {
  const { sources, recipe, fingerprint, resources } = job;
  begin(job);
  const { model: read, warnings } = await readModel(sources, recipe);
  const model = { ...read, field: fieldOf(read, recipe, warnings) };
  log(
    resources,
    () => `read ${counted(model.statements.length, "statement")} over ${counted(model.symbols.length, "symbol")}`,
  );
  const { maxRows, keep } = recipe;
  const solved = solve(model, job, resources);
  return { info: await write(job, { model, ...solved, maxRows, keep, fingerprint, isAmended: false }), warnings };
}

async function amend(job: Amendment): Promise<Info> {
  const { action, formulas, resources } = job;
  begin(job);
  const base = new StoredBase(job.database);
  try {
    const old = base.model();
    const added = action === "add" ? newFacts(base, old.statements, formulas) : [];
    const model = {
      ...old,
      statements: action === "add" ? [...old.statements, ...added] : withoutFacts(base, old.statements, formulas),
    };
    const { method, keep, fingerprint } = base.header;
    const solved =
      action === "add"
        ? extend(
            { diagram: base.diagram(), order: base.order, method },
            added.map((fact) => fact.formula),
            model,
            job,
            resources,
          )
        : solve(model, job, resources);
    if (action === "add" && solved.diagram.root === EMPTY_CLAUSE) throw new SourceLines(model).inconsistency([]);
    await base.copyTo(job.temporary);
    const { maxRows } = base;
    return await write(job, { model, ...solved, maxRows, keep: JSON.parse(keep), fingerprint, isAmended: true });
  } finally {
    base.close();
  }
}

export const JOBS = { compile, amend, assistRace };
