/** Runs the examples of the README and docs/: each `$` line must print what follows it, where `...` is any text. */
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COMMAND, hasProgram, ROOT, runInProcess, sandbox } from "./support/sandbox.ts";

const box = sandbox();
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file}`),
];
const blocksOf = (page) => [...readFileSync(join(ROOT, page), "utf8").matchAll(/^```(\w+)(?: (\S+))?\n(.*?)^```/gms)];
const pattern = (text) =>
  new RegExp(
    `^${text
      .trimEnd()
      .replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")
      .replaceAll("\\.\\.\\.", ".*")}$`,
    "s",
  );

/** One call of the command, with words that the shell would only unquote. */
const PLAIN_CALL = /^implicate( +([\w./,:=-]+|'[^']*'|"[^"$`\\]*"))+$/;

/** Gives both output streams as one text. */
async function run(command, cwd, env) {
  if (!PLAIN_CALL.test(command))
    return spawnSync("bash", ["-c", `exec 2>&1; ${command}`], { cwd, env, encoding: "utf8" }).stdout;
  const [, ...args] = command.match(/'[^']*'|"[^"]*"|\S+/g).map((word) => word.replace(/^['"]|['"]$/g, ""));
  return (await runInProcess(args, "", cwd, { isMerged: true })).stdout;
}

mkdirSync(box.path("bin"));
symlinkSync(COMMAND, box.path("bin/implicate"));
mkdirSync(box.path("node_modules"));
symlinkSync(ROOT, box.path("node_modules/implicate"));

for (const page of PAGES) {
  const blocks = blocksOf(page);
  const sessions = blocks.filter(([, language]) => language === "console");
  if (sessions.length === 0) continue;
  const needed = ["sqlite3", "curl", "dot", "redis-server"].filter((program) =>
    sessions.some(([text]) => text.includes(`${program} `)),
  );

  test.skipIf(!needed.every(hasProgram))(`the examples of ${page}`, async () => {
    const cwd = box.path(page);
    cpSync(join(ROOT, "data"), join(cwd, "data"), { recursive: true });
    const env = { ...process.env, PATH: `${box.path("bin")}:${process.env.PATH}` };
    for (const [, language, file, body] of blocks) {
      // A block whose fence names a file is that file.
      if (file !== undefined) box.write(join(page, file), body);
      if (language !== "console") continue;
      for (const example of body.split(/^\$ /m).slice(1)) {
        const [, command, output] = /^((?:.*\\\n)*.*)\n([\s\S]*)$/.exec(example);
        const printed = await run(command, cwd, env);
        expect(printed.replace(/ +$/gm, "").trimEnd(), command).toMatch(pattern(output));
      }
    }
  });
}

test("npm start compiles the examples and answers questions", () => {
  const { status, stdout } = spawnSync("npm", ["start"], { cwd: ROOT, encoding: "utf8" });
  expect(status).toBe(0);
  expect(stdout).toMatch(/Hypothesis: burglary\nGiven: alarm\n +support +0.99 /);
});
