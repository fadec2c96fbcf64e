/** What a verify worker does: the checks in turn, each as far as the ones before it leave something to read. */

import { option } from "../option-names.js";
import { SharedProgress } from "../pool/progress.js";
import type { Resources } from "../pool/resources.js";
import { assistLabels } from "../solve/labels/by-label.js";
import { allOf } from "../solve/labels/label.js";
import { assistRace } from "../solve/race/race.js";
import { Audit, isAuditable, isDamage } from "../store/audit.js";
import { fromCompleteUpTo } from "../store/complete-up-to.js";
import { readKinds } from "../store/label-diagrams.js";
import { boundsOf } from "../store/schema.js";
import { checkBase } from "./base.js";
import { checkBdds } from "./bdds.js";
import { checkComplete } from "./complete.js";
import { checkDiagram, checkField } from "./diagram.js";
import { checkLabels } from "./labels.js";
import { checkIndex } from "./literal-index.js";
import { checkConsistent, checkImplied, checkPrime } from "./logic.js";
import { checkStatements, checkSymbols, type Reading } from "./model.js";
import { Prover } from "./prover.js";
import { CHECKS, type Check, failed, OPTIONAL_CHECKS, type Outcome, skipped, type Verification } from "./report.js";
import { checkRows } from "./rows.js";
import { sampleOf } from "./sample.js";
import { checkSource } from "./source.js";
import { checkIntegrity, checkSchema } from "./structure.js";
import { checkTops } from "./tops.js";

interface Task {
  readonly database: string;
  readonly full: boolean;
  readonly seed: number;
  readonly resources: Resources;
}

type Outcomes = Map<Check["name"], Outcome>;

const NOT_REACHED = skipped("Not checked, because of a failure above.");

const anyFailed = (outcomes: Outcomes): boolean => [...outcomes.values()].some(({ status }) => status === "failed");

async function runChecks(audit: Audit, { full, seed, resources }: Task, outcomes: Outcomes): Promise<void> {
  const read = <Value>(name: Check["name"], check: () => Reading<Value>): Value | undefined => {
    try {
      const { outcome, value } = check();
      outcomes.set(name, outcome);
      return value;
    } catch (error) {
      if (!isDamage(error)) throw error;
      outcomes.set(name, failed("Stopped at the first fault.", error.message));
      return undefined;
    }
  };
  const run = (name: Check["name"], check: () => Outcome): void => read(name, () => ({ outcome: check() }));

  run("integrity", () => checkIntegrity(audit));
  if (anyFailed(outcomes)) return;
  const schema = await checkSchema(audit);
  outcomes.set("schema", schema.outcome);
  if (!schema.hasTables) return;
  const vocabulary = read("symbols", () => checkSymbols(audit));
  if (vocabulary === undefined) return;
  const { symbols } = vocabulary;
  const model = read("statements", () => checkStatements(audit, vocabulary));
  const kinds = [...readKinds(audit.db).values()].flat();
  if (kinds.length > 0) outcomes.set("labels", NOT_REACHED);
  if (kinds.some((kind) => kind !== "implicates")) outcomes.set("functions", NOT_REACHED);
  const main = read("diagram", () => checkDiagram(audit, vocabulary, kinds.length > 0));
  run("index", () => checkIndex(audit, symbols.length, resources.maxBytes));
  if (main === undefined) return;
  const labels = kinds.length > 0 ? read("labels", () => checkLabels(audit, vocabulary, main, resources.maxBytes)) : [];
  if (labels === undefined) return;
  const solution = allOf({ main, labels });
  const header = read("base", () => checkBase(audit, vocabulary, solution));
  if (header !== undefined)
    run("rows", () =>
      checkRows(audit, vocabulary, solution, fromCompleteUpTo(header.complete_up_to), resources.maxBytes),
    );
  const bounds = header === undefined ? {} : boundsOf(header);
  run("field", () => checkField(vocabulary, bounds, solution));
  if (model === undefined) return;
  if (header !== undefined) run("source", () => checkSource({ ...model, bounds }, { main, labels }));
  const prover = new Prover(model);
  if (header !== undefined) run("consistent", () => checkConsistent(prover, header.consistent));
  const sample = sampleOf(solution, prover.variableCount, seed);
  run("implied", () => checkImplied(prover, sample, symbols));
  run("prime", () => checkPrime(prover, sample, symbols));
  if (outcomes.has("functions")) run("functions", () => checkBdds(prover, labels, symbols, seed));
  // Questions trust the file, so they are asked only of one that has passed so far.
  const tops = anyFailed(outcomes) ? undefined : checkTops(audit, resources);
  if (tops !== undefined) outcomes.set("tops", tops);
  // The compile is left out once a check has failed, since reaching a limit in it would lose the report.
  if (full && !anyFailed(outcomes))
    run("complete", () => checkComplete({ ...model, bounds }, { main, labels }, resources));
}

async function verify(task: Task): Promise<Verification> {
  const { database, full } = task;
  new SharedProgress(task.resources.progress).set("reading");
  const outcomes: Outcomes = new Map();
  if (!full) outcomes.set("complete", skipped(`Completeness was not checked; ${option("full")} checks it.`));
  let audit: Audit | undefined;
  try {
    audit = new Audit(database);
    await runChecks(audit, task, outcomes);
  } catch (error) {
    if (!isDamage(error) || !isAuditable(database)) throw error;
    outcomes.set("integrity", failed("The file could not be opened.", error.message));
  } finally {
    audit?.db.close();
  }
  const checks = CHECKS.filter((name) => outcomes.has(name) || !OPTIONAL_CHECKS.includes(name)).map((name) => ({
    name,
    ...(outcomes.get(name) ?? NOT_REACHED),
  }));
  return { database, ok: !anyFailed(outcomes), checks };
}

export const JOBS = { verify, assistRace, assistLabels };
