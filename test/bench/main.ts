/** `npm run bench -- [SECTION...] [--runs N] [--timeout SECONDS] [--only PATTERN]` prints Markdown tables. */

import { availableParallelism, cpus, totalmem } from "node:os";
import { advice, implied } from "./advice.ts";
import { bounded, diagnosis, partial } from "./bounded.ts";
import { elimination, shuffled } from "./elimination.ts";
import { BUILD, RUNS, SECTIONS, TIMEOUT } from "./harness.ts";
import { indexes } from "./indexes.ts";
import { prepared } from "./lookups.ts";
import { minisat } from "./minisat.ts";
import { circuits, cnf, trees } from "./models.ts";
import { plants } from "./plants.ts";
import { http, memory, queries } from "./streams.ts";
import { uncertainty } from "./uncertainty.ts";
import { batch, rows, scaling, startup } from "./volume.ts";

const ALL = {
  startup,
  cnf,
  trees,
  plants,
  uncertainty,
  circuits,
  bounded,
  diagnosis,
  partial,
  elimination,
  shuffled,
  implied,
  advice,
  rows,
  batch,
  scaling,
  minisat,
  prepared,
  indexes,
  queries,
  memory,
  http,
};

const unknown = SECTIONS.find((name) => !Object.hasOwn(ALL, name));
if (unknown !== undefined) throw new Error(`no section ${unknown}; there are ${Object.keys(ALL).join(", ")}`);

console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, Node.js ${process.version}`,
);
console.log(`The build in ${BUILD}. Medians of ${RUNS} runs; timeout ${TIMEOUT} s.`);
for (const name of SECTIONS.length > 0 ? SECTIONS : Object.keys(ALL)) await ALL[name]();
