// Builds dist/lib, with source maps. TypeBox, Kysely and yargs are bundled: loading their hundreds of files one
// by one would cost each command 300 ms. The other dependencies are loaded from node_modules. The page, with its
// libraries, goes in dist/lib/page.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const BUNDLED = ["@sinclair/typebox", "kysely", "yargs"];
const packages = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
const bundledFolders = new Set();

async function bundle(options) {
  const { metafile } = await build({
    bundle: true,
    outdir: "dist/lib",
    platform: "node",
    target: "node20",
    external: packages.filter((name) => !BUNDLED.includes(name)),
    sourcemap: true,
    minifyWhitespace: true,
    minifySyntax: true,
    metafile: true,
    logLevel: "warning",
    ...options,
  });
  for (const file of Object.keys(metafile.inputs))
    for (const folder of file.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/g) ?? []) bundledFolders.add(folder);
}

/** The installed copies of string-width, by the name of the bundle that each becomes. */
const widthBundles = {};

// Only help needs string-width, whose Unicode tables take longer to load than a small question takes to answer.
const deferStringWidth = {
  name: "defer-string-width",
  setup(build) {
    build.onResolve({ filter: /^string-width$/ }, ({ path, importer }) => {
      const file = createRequire(importer).resolve(path);
      const name = `${path}-${JSON.parse(readFileSync(join(file, "../package.json"), "utf8")).version}`;
      widthBundles[name] = file;
      return { path: name, namespace: "deferred" };
    });
    build.onResolve({ filter: /./, namespace: "deferred" }, () => ({ external: true }));
    build.onLoad({ filter: /./, namespace: "deferred" }, ({ path }) => ({
      contents: `let width; export default (...args) => (width ??= require("./${path}.cjs").default)(...args);`,
    }));
  },
};

rmSync("dist", { recursive: true, force: true });
await bundle({ entryPoints: ["src/index.ts"], format: "esm", splitting: true });
// The command and the workers are CommonJS, which Node.js starts sooner.
await bundle({
  entryPoints: [
    { in: "src/cli/main.ts", out: "implicate" },
    ...readdirSync("workers").map((file) => ({ in: `workers/${file}`, out: file.replace(".ts", "-worker") })),
  ],
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  plugins: [deferStringWidth],
});
await bundle({ entryPoints: widthBundles, format: "cjs", outExtension: { ".js": ".cjs" } });
await bundle({
  entryPoints: [{ in: "src/web/main.tsx", out: "page" }, "src/web/page.css", "src/web/index.html", "src/web/icon.svg"],
  outdir: "dist/lib/page",
  platform: "browser",
  target: "es2022",
  format: "esm",
  loader: { ".html": "copy", ".svg": "copy" },
  minifyIdentifiers: true,
  sourcemap: false,
  // The page spells names and writes CSV with the library's code. What else those files import from Node.js is unused.
  plugins: [
    {
      name: "without-node",
      setup: (build) => build.onResolve({ filter: /^node:/ }, () => ({ external: true, sideEffects: false })),
    },
  ],
});
await bundle({
  entryPoints: { report: "src/web/report/main.tsx" },
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  define: {
    REPORT_STYLE: JSON.stringify(
      ["styles/theme", "report/report", "styles/rankings"]
        .map((name) => readFileSync(`src/web/${name}.css`, "utf8"))
        .join(""),
    ),
  },
});

const notices = [...bundledFolders].sort().map((folder) => {
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  return `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(`${folder}/${licence}`, "utf8")}`;
});
writeFileSync("dist/lib/LICENSES.txt", notices.join("\n\n"));
