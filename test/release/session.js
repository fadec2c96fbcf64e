/** Makes calls on one release in a scratch folder, and keeps what is promised of each answer. */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const digest = (value) => createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 16);
/** As an object, a list may gain members and change its order. */
export const setOf = (names) => Object.fromEntries(names.map((name) => [name, true]));
export const jsonLines = (text) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
export const textLines = (text) =>
  text
    .split("\n")
    .map((line) => line.trim().replace(/ +/g, " "))
    .filter((line) => line && !/^note:/i.test(line));

/** Every command goes through here. A release that has no `runInProcess` gets a process for each. */
async function runCommand(release, folder, args, input) {
  if (release.runInProcess) return release.runInProcess(args, input, folder);
  return spawnSync(process.execPath, [release.command, ...args], { cwd: folder, input, encoding: "utf8" });
}

/** Drops wording, and what depends on timing: which method won a race, and how long it took. */
function promised(key, value) {
  if (key === "notes" || key === "warnings" || key === "seconds" || key === "milliseconds") return undefined;
  if (key === "message" || key === "cause" || key === "method") return typeof value;
  if (key === "checks") return Object.fromEntries(value.map(({ name, status }) => [name, status]));
  if (value instanceof Error) return { code: value.code, message: value.message, diagnostics: value.diagnostics };
  return value;
}

/** Runs a group of calls on `release`, which is `{ library, command, runInProcess? }`, and gives the answers by name. */
export async function answersOf(group, release) {
  const folder = mkdtempSync(join(tmpdir(), "implicate-"));
  const path = (name) => join(folder, name);
  const answers = new Map();
  cpSync(here("../../data"), path("data"), { recursive: true });
  for (const format of [1, 2]) cpSync(here(`../fixtures/format-${format}.db`), path(`format-${format}.db`));

  async function call(name, work) {
    if (answers.has(name)) throw new Error(`two calls are named ${name}`);
    let answer;
    try {
      answer = await work();
    } catch (error) {
      if (!(error instanceof release.library.ImplicateError)) throw error;
      answer = { error };
    }
    answers.set(name, JSON.parse(JSON.stringify(answer, promised).replaceAll(`${folder}/`, "")));
  }

  /** Runs a command line, in which single quotes hold a word together. */
  const command = (line, { input = "", read } = {}) =>
    call(line, async () => {
      const args = line.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", ""));
      const { status, stdout, stderr } = await runCommand(release, folder, args, input);
      const output =
        read?.(stdout) ?? (args.includes("--json") ? { json: jsonLines(stdout) } : { lines: textLines(stdout) });
      return { status, ...output, ...(status !== 0 && stderr !== "" && { complains: true }) };
    });

  const source = (name) => ({ name, text: readFileSync(path(name), "utf8") });
  const write = (name, content) => writeFileSync(path(name), content);
  try {
    await group({ release, library: release.library, path, source, write, call, command });
    return answers;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A line of the file holds the names of some calls, and then the answer that they share. */
export function writeAnswers(group, answers) {
  const shared = new Map();
  for (const [name, answer] of answers) {
    const text = JSON.stringify(answer);
    shared.set(text, [...(shared.get(text) ?? []), name]);
  }
  const lines = [...shared].map(([text, names]) => `[${JSON.stringify(names)},${text}]\n`);
  writeFileSync(here(`answers/${group}.jsonl`), lines.join(""));
}

export const readAnswers = (group) =>
  new Map(
    jsonLines(readFileSync(here(`answers/${group}.jsonl`), "utf8")).flatMap(([names, answer]) =>
      names.map((name) => [name, answer]),
    ),
  );
