/**
 * Records what a built release answers: `node test/release/record.js FOLDER [GROUP...]`.
 * The group `corpus` needs IMPLICATE_CORPUS. A file in files/ is written once, and never again.
 */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { GROUPS } from "./groups.js";
import { compileFile, KEPT } from "./library-calls.js";
import { answersOf, here, writeAnswers } from "./session.js";

const [folder, ...chosen] = process.argv.slice(2);
if (!folder) throw new Error("usage: node test/release/record.js FOLDER [GROUP...]");
const release = {
  library: await import(pathToFileURL(resolve(folder, "dist/lib/index.js"))),
  command: resolve(folder, "dist/lib/implicate.cjs"),
};

await answersOf(async (session) => {
  for (const file of KEPT.filter((name) => !existsSync(here(`files/${name}.db.gz`)))) {
    await compileFile(session, file);
    writeFileSync(here(`files/${file}.db.gz`), gzipSync(readFileSync(session.path(`${file}.db`)), { level: 9 }));
  }
}, release);

for (const group of chosen.length > 0 ? chosen : Object.keys(GROUPS)) {
  if (group === "corpus" && !process.env.IMPLICATE_CORPUS) {
    console.log("corpus: skipped, since IMPLICATE_CORPUS is not set");
    continue;
  }
  const answers = await answersOf(GROUPS[group], release);
  writeAnswers(group, answers);
  console.log(`${group}: ${answers.size} calls`);
}
