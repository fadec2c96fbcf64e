/** Runs whole processes, and reports medians. Peak memory comes from GNU time. */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: "string", default: "3" },
    timeout: { type: "string", default: "60" },
    only: { type: "string", default: "" },
  },
});

// With this set, every Node.js process begins by parsing the certificates, which nothing here uses.
delete process.env.NODE_EXTRA_CA_CERTS;

export const SECTIONS = positionals;
export const RUNS = Number(values.runs);
export const TIMEOUT = Number(values.timeout);
export const ONLY = new RegExp(values.only);
export const CORPUS = process.env.IMPLICATE_CORPUS;
/** The built checkout that is measured. */
export const BUILD = resolve(process.env.IMPLICATE_BUILD ?? ".");
export const IMPLICATE = [process.execPath, join(BUILD, "dist/lib/implicate.cjs")];
/** The library as it is shipped, with its workers beside it. */
export const library = () => import(pathToFileURL(join(BUILD, "dist/lib/index.js")).href);

const folder = mkdtempSync(join(tmpdir(), "implicate-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

export const path = (name) => join(folder, name);

export function write(name, content) {
  mkdirSync(dirname(path(name)), { recursive: true });
  writeFileSync(path(name), content);
  return path(name);
}

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
export const mean = (numbers) => numbers.reduce((a, b) => a + b) / numbers.length;

/** Standard output goes through the shell command `filter`, or into the file `output`. */
export function once(command, { timeout = TIMEOUT, filter = "cat", output } = {}) {
  const timed = ["/usr/bin/time", "-f", "%M %U %S", "-o", path("time"), "timeout", String(timeout), ...command];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    "bash",
    ["-c", `"$@" ${output ? `> "${output}"` : `| ${filter}`}; exit \${PIPESTATUS[0]}`, "bash", ...timed],
    { encoding: "utf8", maxBuffer: 2 ** 28 },
  );
  const seconds = (performance.now() - start) / 1000;
  const [kilobytes, user, system] = readFileSync(path("time"), "utf8").trim().split("\n").at(-1).split(" ").map(Number);
  return { finished: status === 0, seconds, cpuSeconds: user + system, megabytes: kilobytes / 1024, stdout, stderr };
}

/** Unrelated processes at once: the most that the machine's cores give, as a yardstick for the pool. */
export function sideBySide(commands) {
  const quoted = (command) => command.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
  return once(["bash", "-c", `${commands.map((command) => `${quoted(command)} >/dev/null &`).join(" ")} wait`], {
    timeout: 600,
  });
}

/** The median of several runs. One that fails, or takes over a quarter of the timeout, is not repeated. */
export function repeated(run) {
  const results = [run()];
  while (results.length < RUNS && results.at(-1).finished && results.at(-1).seconds < TIMEOUT / 4) results.push(run());
  return {
    ...results.at(-1),
    seconds: median(results.map((r) => r.seconds)),
    cpuSeconds: median(results.map((r) => r.cpuSeconds)),
    megabytes: median(results.map((r) => r.megabytes)),
  };
}

/** The result also has the summary's fields. */
export function compileOnce(files, flags = [], database = path("base.db")) {
  const args = [
    "compile",
    ...[files].flat(),
    "-o",
    database,
    "--force",
    "--json",
    "--timeout",
    String(TIMEOUT),
    ...flags,
  ];
  const result = once([...IMPLICATE, ...args], { timeout: TIMEOUT + 5 });
  return result.finished ? { ...result, ...JSON.parse(result.stdout) } : result;
}

export function check(isRight, what) {
  if (isRight) return;
  console.log(`WRONG: ${what}`);
  process.exitCode = 1;
}

export const seconds = (result) => (result.finished ? result.seconds.toFixed(2) : "not finished");
export const megabytes = (result) => result.megabytes.toFixed(0);
export const whole = (number) => Math.round(number).toLocaleString("en-US");
export const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

export function table(title, ...columns) {
  console.log(`\n### ${title}\n`);
  row(...columns);
  console.log(`|${"---|".repeat(columns.length)}`);
}
