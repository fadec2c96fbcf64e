/**
 * Any input gives a model or a located error. `npm run fuzz` runs longer; IMPLICATE_FUZZ_RUNS and IMPLICATE_SEED
 * choose how many inputs each parser gets, and which.
 */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { answerLines } from "../src/dispatch/batch/lines.js";
import { Runner } from "../src/dispatch/runner.js";
import { ImplicateError } from "../src/errors.js";
import { decode, LineDecoder } from "../src/formats/decode.js";
import { parseFormula, parsePrinted } from "../src/formats/kb/formula.js";
import { readModel } from "../src/formats/read.js";
import { Names } from "../src/logic/names.js";
import { printFormula } from "../src/logic/print.js";
import { symbolsNamed } from "./formats/support.ts";
import { randomInts } from "./support/generate.ts";
import { mutateBytes, mutateText, pick, soup } from "./support/mutate.ts";
import { ROOT, sandbox } from "./support/sandbox.ts";

const RUNS = Number(process.env.IMPLICATE_FUZZ_RUNS ?? 500);
const SEED = Number(process.env.IMPLICATE_SEED ?? 1993);
const TIMEOUT = 120_000 + 50 * RUNS;

const box = sandbox();
const samples = (extension) =>
  readdirSync(join(ROOT, "data"))
    .filter((name) => name.endsWith(extension))
    .sort()
    .map((name) => readFileSync(join(ROOT, "data", name), "utf8"));
const words = (text) => text.split(" ");
const elements = (tags) => words(tags).flatMap((tag) => [tag, `<${tag}>`, `</${tag}>`, `<${tag} name="a"/>`]);

const FORMULA = words(
  'alarm burglary a1 a2 "a1" ! ~ - ¬ not & and ^ xor | or -> → <-> if then ( ) , # ; true false atleast( atmost( exactly( 1 2',
);
const HYPOTHESES = ["alarm", "if a1 and !a2 then (alarm <-> burglary)", 'exactly(2, a1, "a2", alarm ^ burglary)'];
const TOKENS = {
  ".kb": [...FORMULA, ...words("assume fact 0.5 95% 1/3 1e-3")],
  ".cnf": [...words("p cnf wcnf pcnf c w t mc pwmc weight show ind h % 0 0 1 -1 2 -2 7 0.5 1/3"), "p cnf 2 2\n", "c p"],
  ".bench": words("INPUT OUTPUT AND NAND OR NOR XOR XNOR NOT BUFF DFF MUX LUT 0x8 vdd ( ) , = # a b ok_a"),
  ".uvl": [
    ...words("namespace include imports as features constraints constraint mandatory optional or alternative abstract"),
    ...words(
      "cardinality Integer Boolean sum [1..2] [2..*] [ ] { } ( ) , . ! & | => <=> == + 1 // /* */ Rim \"Rim\" 'a' \t",
    ),
  ],
  ".xml": [
    ...elements("opsa-mef define-gate define-basic-event define-house-event define-parameter define-CCF-group"),
    ...elements("and or not xor atleast cardinality gate event basic-event constant float int parameter div"),
    ...elements("exponential Weibull GLM members factors factor distribution define-component xi:include"),
    ...words('name="a" min="2" max="1" value="0.5" role="private" href="a" < > /> &amp; &#0; &x; <!-- --> <![CDATA['),
    ...words("MGL alpha-factor beta-factor phi-factor <!DOCTYPE"),
  ],
};

const textFrom = (below, texts, tokens) =>
  below(4) === 0 ? soup(below, tokens) : mutateText(below, pick(below, texts), tokens);

/** `check` says whether the input was accepted. A failure shows the input that caused it. */
async function fuzz(make, check) {
  const below = randomInts(SEED);
  const outcomes = new Set();
  for (let run = 0; run < RUNS; run++) {
    const input = make(below);
    try {
      outcomes.add(await check(input, below));
    } catch (cause) {
      const shown = JSON.stringify(typeof input === "string" ? input : input.toString("latin1"));
      throw new Error(`seed ${SEED}, run ${run}: ${shown}`, { cause });
    }
  }
  if (RUNS >= 500) expect([...outcomes].sort(), "some inputs are accepted and some refused").toEqual([false, true]);
}

function expectRefusal(error, isLocated) {
  if (!(error instanceof ImplicateError)) throw error;
  expect(["syntax", "unknown-name", "bad-input", "limit"]).toContain(error.code);
  expect(isLocated(error.diagnostics[0]), error.message).toBe(true);
}

/** A fault in the encoding belongs to the whole file; any other has a line. */
async function checkSource(file, bytes) {
  const isLocated = (place) => place.file === file && (place.line >= 1 || /^the file /.test(place.message));
  const read = await readModel([{ file, bytes }], {}).catch((error) => expectRefusal(error, isLocated));
  if (read === undefined) return false;
  const { model } = read;
  expect(model.symbols.filter(({ probability: p }) => p !== null && !(p >= 0 && p <= 1))).toEqual([]);
  // A database stores statements as text, so they must read back.
  const names = new Names(model.symbols);
  for (const { formula } of model.statements) parsePrinted(printFormula(formula, model.symbols), names);
  return true;
}

test.each(Object.keys(TOKENS))(
  "%s files",
  (extension) => {
    const texts = samples(extension);
    return fuzz(
      (below) => textFrom(below, texts, TOKENS[extension]),
      (text) => checkSource(`input${extension}`, Buffer.from(text)),
    );
  },
  TIMEOUT,
);

test("FeatureIDE files", { timeout: TIMEOUT }, () => {
  const model = `<featureModel><struct><and abstract="true" name="R"><description>All</description>
<alt mandatory="true" name="A"><feature name="a"/><feature name="b"/></alt><or name="O"><feature name="c"/></or></and></struct>
<constraints><rule><imp><var>a</var><not><disj><var>b</var><var>c</var></disj></not></imp></rule></constraints></featureModel>`;
  const tokens = [
    ...elements("featureModel struct and or alt feature constraints rule var not conj disj imp eq atmost1 description"),
    ...words('name="a" mandatory="true" abstract="x" a < > /> &amp; <!-- --> <![CDATA['),
  ];
  return fuzz(
    (below) => textFrom(below, [model], tokens),
    (text) => checkSource("input.xml", Buffer.from(text)),
  );
});

test("hypotheses", { timeout: TIMEOUT }, () => {
  const names = new Names(symbolsNamed(words("alarm burglary a1 a2")));
  return fuzz(
    (below) => textFrom(below, HYPOTHESES, FORMULA),
    (text) => {
      try {
        parseFormula(text, names);
        return true;
      } catch (error) {
        expectRefusal(error, ({ line, column }) => line >= 1 && column >= 1);
        return false;
      }
    },
  );
});

test("batch lines", { timeout: TIMEOUT }, async () => {
  const runner = new Runner(await box.compile(readFileSync(join(ROOT, "data/alarm.kb"))));
  const lines = [
    ...HYPOTHESES,
    '{"id": [{"k": 7}], "hypothesis": "burglary", "given": ["alarm", "a1"]}',
    `{"id": ${"[".repeat(20_000)}${"]".repeat(20_000)}, "hypothesis": "alarm"}`,
  ];
  const tokens = [...FORMULA, ...words('{ { } [ ] : "id" "hypothesis" "given" "__proto__" null "\\ud800"')];
  await fuzz(
    (below) => textFrom(below, below(50) === 0 ? lines : lines.slice(0, -1), tokens),
    (text) => {
      const slice = { text: `${text}\n`, line: 1 };
      const answer = (csv) =>
        new TextDecoder().decode(
          answerLines(slice, { query: {}, csv }, runner, (question) => runner.answer(question, { maxBytes: 2 ** 30 }))
            .bytes,
        );
      const results = answer(false).split("\n").slice(0, -1).map(JSON.parse);
      expect(results.filter(({ error, line }) => error && (error.code === "internal" || !(line >= 1)))).toEqual([]);
      expect(answer("per query").split("\r\n")).toHaveLength(results.length + 1);
      return results.some(({ error }) => error === undefined);
    },
  );
  runner.close();
});

test("encodings, whole and as a stream", { timeout: TIMEOUT }, () => {
  const texts = Object.keys(TOKENS).flatMap(samples);
  return fuzz(
    (below) => mutateBytes(below, `${pick(below, texts).slice(0, below(600))}é😀`),
    async (bytes, below) => {
      await checkSource("input", bytes);
      const decoder = new LineDecoder();
      try {
        for (let at = 0, size = 1 + below(40); at < bytes.length; at += size) {
          expect(decoder.push(bytes.subarray(at, at + size))).toMatch(/^$|\n$/);
        }
        expect(decoder.end() + decode(bytes)).not.toContain("\r");
        return true;
      } catch (error) {
        expectRefusal(error, () => true);
        return false;
      }
    },
  );
});
