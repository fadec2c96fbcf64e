/** What a compile worker does. */
import { EMPTY_CLAUSE } from "../diagram/clause-sets.js";
import type { Diagnostic } from "../errors.js";
import type { ReadOptions } from "../formats/format.js";
import { readModel, type Source } from "../formats/read.js";
import { Gauge } from "../pool/progress.js";
import { SourceLines } from "../sat/source-lines.js";
import { assist, type Crew } from "../solve/race/race.js";
import { newTable, solve } from "../solve/solve.js";
import type { Info } from "../store/info.js";
import { StoredBase } from "../store/reader.js";
import type { Method } from "../store/schema.js";
import { type Contents, writeBase } from "../store/writer.js";
import { newFacts, resume, withoutFacts } from "./amend.js";
import { type FieldOptions, fieldOf } from "./field.js";

/** Where and how a job builds its file. */
export interface Site extends Crew {
  readonly temporary: string;
  readonly method: Method | "auto";
}

export interface Recipe extends ReadOptions, Required<FieldOptions> {
  readonly maxRows: number;
}

interface Compilation {
  readonly site: Site;
  readonly sources: readonly Source[];
  readonly recipe: Recipe;
  readonly fingerprint: string;
}

interface Amendment {
  readonly site: Site;
  readonly action: "add" | "retract";
  readonly database: string;
  readonly formulas: readonly string[];
}

async function write(site: Site, contents: Contents): Promise<Info> {
  const gauge = new Gauge(site.gauge);
  await writeBase(site.temporary, contents, site.maxBytes, (done, total) => gauge.set("writing", done, total));
  const base = new StoredBase(site.temporary);
  try {
    return base.info();
  } finally {
    base.close();
  }
}

async function compile({
  site,
  sources,
  recipe,
  fingerprint,
}: Compilation): Promise<{ info: Info; warnings: Diagnostic[] }> {
  new Gauge(site.gauge).set("reading");
  const { model: read, warnings } = await readModel(sources, recipe);
  const model = { ...read, field: fieldOf(read, recipe, warnings) };
  const { maxRows, keep } = recipe;
  return {
    info: await write(site, {
      model,
      ...solve(model, site.method, site),
      maxRows,
      keep,
      fingerprint,
      isAmended: false,
    }),
    warnings,
  };
}

async function amend({ site, action, database, formulas }: Amendment): Promise<Info> {
  const gauge = new Gauge(site.gauge);
  gauge.set("reading");
  const base = new StoredBase(database);
  try {
    const old = base.model();
    const added = action === "add" ? newFacts(base, old.statements, formulas) : [];
    const model = {
      ...old,
      statements: action === "add" ? [...old.statements, ...added] : withoutFacts(base, old.statements, formulas),
    };
    const resumed = action === "add" ? resume(base, added, newTable(site.maxBytes), gauge) : undefined;
    const solved = resumed ?? solve(model, site.method, site);
    if (action === "add" && solved.diagram.root === EMPTY_CLAUSE) throw new SourceLines(model).inconsistency([]);
    await base.copyTo(site.temporary);
    const { max_rows: maxRows, keep, fingerprint } = base.header;
    return await write(site, { model, ...solved, maxRows, keep: JSON.parse(keep), fingerprint, isAmended: true });
  } finally {
    base.close();
  }
}

export const JOBS = { compile, amend, assist };
