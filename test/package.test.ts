/** The packed archive, outside the checkout, with its dependencies but not the optional ones. */
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { subset } from "semver";
import { beforeAll, expect, test } from "vitest";
import { ROOT, sandbox } from "./support/sandbox.ts";

const box = sandbox();
const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const node = (...args) => spawnSync(process.execPath, args, { cwd: box.folder, encoding: "utf8" });
const command = (...args) => node(join("node_modules/implicate", manifest.bin.implicate), ...args);

beforeAll(() => {
  // Some versions of npm run `prepare` despite --ignore-scripts, which would rebuild dist/ under the other tests.
  for (const name of manifest.files) cpSync(join(ROOT, name), box.path(`copy/${name}`), { recursive: true });
  box.write("copy/package.json", JSON.stringify({ ...manifest, scripts: {} }));
  const archive = execFileSync("npm", ["pack", "--silent", "--pack-destination", box.folder], {
    cwd: box.path("copy"),
    encoding: "utf8",
  }).trim();
  mkdirSync(box.path("node_modules/implicate"), { recursive: true });
  execFileSync("tar", ["-xzf", archive, "--strip-components=1", "-C", "node_modules/implicate"], { cwd: box.folder });
  // Linked, since a real install would compile SQLite again.
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(dirname(box.path(`node_modules/${name}`)), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), box.path(`node_modules/${name}`));
  }
});

test("the command compiles and queries, and says what --queue needs", () => {
  expect(command("compile", "node_modules/implicate/data", "--out-dir", "out").status).toBe(0);
  expect(JSON.parse(command("query", "out/alarm.db", "burglary", "--given", "alarm", "--json").stdout).support).toBe(
    0.99,
  );
  const queued = command("compile", "node_modules/implicate/data", "--queue", "redis://127.0.0.1:1");
  expect(queued).toMatchObject({ status: 2, stderr: expect.stringContaining("npm install bullmq") });
});

test("a strict TypeScript program compiles against it and runs", () => {
  box.write("package.json", '{"type": "module"}');
  box.write(
    "tsconfig.json",
    JSON.stringify({
      compilerOptions: { strict: true, module: "NodeNext", target: "ES2022", types: [] },
      files: ["main.ts"],
    }),
  );
  box.write(
    "main.ts",
    `import { type Answer, add, compile, open, verify } from "implicate";
     const { primeImplicates } = await compile("node_modules/implicate/data/alarm.kb", "alarm.db");
     await add("alarm.db", "alarm");
     const base = await open("alarm.db");
     const answer: Answer<"support"> = await base.query("burglary", { fields: ["support"] });
     // @ts-expect-error: it was not asked for
     answer.conflict;
     (await base.diagnose({ tests: "*" })).tests.length;
     // @ts-expect-error: they were not asked for
     (await base.diagnose()).tests satisfies object;
     await base.close();
     await verify("alarm.db");
     console.log(primeImplicates, answer.support);`,
  );
  expect(spawnSync(join(ROOT, "node_modules/.bin/tsc"), { cwd: box.folder, encoding: "utf8" }).stdout).toBe("");
  expect(node("main.js").stdout).toBe("3 0.99\n");
});

test("every dependency runs on every Node.js that it admits", () => {
  for (const name of Object.keys(manifest.dependencies)) {
    const { engines } = JSON.parse(readFileSync(join(ROOT, "node_modules", name, "package.json"), "utf8"));
    expect(subset(manifest.engines.node, engines?.node ?? "*"), name).toBe(true);
  }
});

test("it holds source maps, and nothing that depends on the Node.js that built it", () => {
  const files = readdirSync(box.path("node_modules/implicate/dist/lib"));
  expect(files.filter((file) => !/\.(c?js|map|txt)$/.test(file))).toEqual(["page"]);
  expect(readdirSync(box.path("node_modules/implicate/dist/lib/page")).sort()).toEqual([
    "icon.svg",
    "index.html",
    "page.css",
    "page.js",
  ]);
  for (const file of files.filter((name) => /\.c?js$/.test(name))) {
    const { sources } = JSON.parse(readFileSync(box.path(`node_modules/implicate/dist/lib/${file}.map`), "utf8"));
    expect(sources.filter((source) => /better-sqlite3|piscina/.test(source))).toEqual([]);
  }
});
