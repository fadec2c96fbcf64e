import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LIMITS } from "../../src/limits.js";
import { range } from "../support/oracle.ts";
import { ROOT, sandbox, using } from "../support/sandbox.ts";
import { failure, namesOf, printed, read, table } from "./support.js";

const box = sandbox();
const BICYCLE = readFileSync(join(ROOT, "data/bicycle.uvl"), "utf8");
const uvl = (constraint) => `features\n R\n  optional\n   a\n   b\n   c\nconstraints\n ${constraint}`;
const xml = (tree, rules = "") =>
  `<featureModel>\n<struct>${tree}</struct>\n<constraints>${rules}</constraints></featureModel>`;
const PAIR = '<and name="R"><feature name="a"/><feature name="b"/></and>';

/** Feature i + 1 joins one of two groups of an earlier feature. Each rule is a clause of two literals. */
const KINDS = ["mandatory", "optional", "optional", "or", "alternative", "[2]", "[0..1]", "[2..*]", "[1..2]"];
const MODELS = fc.record({
  places: fc.array(fc.nat(), { minLength: 2, maxLength: 6 }),
  kinds: fc.array(fc.constantFrom(...KINDS), { minLength: 14, maxLength: 14 }),
  rules: fc.array(fc.tuple(fc.nat(), fc.nat(), fc.boolean()), { maxLength: 2 }),
});

function modelOf({ places, kinds, rules }) {
  const size = places.length + 1;
  const groupOf = [-1, ...places.map((place, i) => place % Math.min(2 * i + 2, 5))];
  const members = (group) => range(size).filter((i) => groupOf[i] === group);
  const groups = (i) => [2 * i, 2 * i + 1].filter((group) => members(group).length > 0);
  const lines = (i, indent) => [
    `${indent}f${i}`,
    ...groups(i).flatMap((g) => [`${indent} ${kinds[g]}`, ...members(g).flatMap((m) => lines(m, `${indent}  `))]),
  ];
  const constraints = rules.map(([a, b, sign]) => ` f${a % size} => ${sign ? "" : "!"}f${b % size}`);
  const allows = (kind, n, all) =>
    ({
      mandatory: n === all,
      optional: true,
      or: n >= 1,
      alternative: n === 1,
      "[2]": n === 2,
      "[0..1]": n <= 1,
      "[2..*]": n >= 2,
      "[1..2]": n === 1 || n === 2,
    })[kind];
  const products = range(2 ** size)
    .map((world) => range(size).map((i) => ((world >> i) & 1) === 1))
    .filter(
      (has) =>
        has[0] &&
        rules.every(([a, b, sign]) => !has[a % size] || has[b % size] === sign) &&
        range(size).every((i) =>
          groups(i).every((g) => {
            const chosen = members(g).filter((m) => has[m]).length;
            return has[i] ? allows(kinds[g], chosen, members(g).length) : chosen === 0;
          }),
        ),
    );
  return { size, groupOf, products, text: ["features", ...lines(0, " "), "constraints", ...constraints].join("\n") };
}

test("features and count agree with enumeration, on whole and bounded files", () =>
  fc.assert(
    fc.asyncProperty(MODELS, fc.constantFrom({}, { maxHead: 0 }), fc.nat(2), async (drawn, options, evidence) => {
      const { size, groupOf, products: all, text } = modelOf(drawn);
      const given = [[], ["!f2"], ["f1 | f2"]][evidence];
      const products = all.filter((has) => [true, !has[2], has[1] || has[2]][evidence]);
      const where = (is) => range(size).flatMap((i) => (is(i) ? [`f${i}`] : []));
      const isDead = (i) => products.every((has) => !has[i]);
      await using(await box.compile(text, options, "m.uvl"), async (base) => {
        expect((await base.count({ given })).count).toBe(String(products.length));
        if (products.length === 0)
          return expect(base.features({ given })).rejects.toMatchObject({ code: "inconsistent" });
        const { core, dead, falseOptional } = await base.features({ given });
        expect([core, dead, falseOptional].map((names) => names.toSorted())).toEqual([
          where((i) => products.every((has) => has[i])),
          where(isDead),
          where(
            (i) =>
              drawn.kinds[groupOf[i]] === "optional" &&
              !isDead(i) &&
              products.every((has) => has[i] || !has[groupOf[i] >> 1]),
          ),
        ]);
      });
    }),
    { seed: 24, numRuns: 30 },
  ));

test("the tree is kept through add and retract, and explanations speak of it", async () => {
  const database = await box.compile(BICYCLE, {}, "b.uvl");
  const before = await box.json(["features", database, "--tree"]);
  expect(before).toMatchObject({ dead: ["Coaster"], falseOptional: ["Bell"] });
  expect(before.tree[0]).toMatchObject({ name: "Bicycle", parent: null, group: null, abstract: true });
  expect(before.tree[3]).toMatchObject({ name: "Disc", parent: "Brake", group: "alternative", optional: false });
  await box.json(["add", database, "Motor"]);
  expect(await box.json(["features", database, "--tree"])).toMatchObject({
    dead: ["Rim", "Coaster"],
    tree: before.tree,
  });
  await box.json(["retract", database, "Motor"]);
  expect(await box.json(["features", database, "--tree"])).toEqual(before);
  expect((await box.command(["verify", database])).status).toBe(0);
  expect((await box.command(["features", database, "--csv"])).stdout).toContain('"Coaster","dead",');
  expect((await box.command(["features", database, "--csv", "--tree"])).stdout).toContain(
    '"Bell","Bicycle","optional","false","true","false","true",',
  );
  const { statements } = (await read({ "b.uvl": BICYCLE })).model;
  expect(statements).toContainEqual(expect.objectContaining({ line: 8, text: "Disc is an alternative of Brake" }));
});

test("DIMACS has no tree, and its hidden variables are no features", async () => {
  const database = await box.compile("c 1 a\nc 2 b\nc 3 h\np cnf 3 3\n1 0\n-2 0\n3 0", { hide: ["h"] }, "m.cnf");
  expect(await box.json(["features", database, "--tree"])).toEqual({
    core: ["a"],
    dead: ["b"],
    falseOptional: [],
    tree: [],
  });
  expect((await box.command(["features", database])).stdout).toMatch(/False-optional.*: unknown/);
});

test("a model that is not quick to compile whole keeps heads of two literals, and says so", async () => {
  // The root needs one of 20 groups, and each group may stand for itself or its members: 2^20 prime implicates.
  const group = (name, below) => [`${name}`, "\tor", ...below.map((line) => `\t\t${line}`)];
  const tree = group(
    "R",
    range(20).flatMap((i) => group(`g${i}`, [`a${i}`, `b${i}`])),
  );
  box.write("wide.uvl", ["features", ...tree.map((line) => `\t${line}`)].join("\n"));
  const { maxHead, warnings } = await box.json(["compile", "wide.uvl"]);
  expect([maxHead, warnings[0].message]).toEqual([2, expect.stringContaining("does not compile whole quickly")]);
  expect((await box.json(["count", "wide.db"])).count).toBe(String(4 ** 20 - 1));
});

test("UVL's comments, attributes, quoted names and precedence", async () => {
  const text = `namespace a.b\ninclude\n  Boolean.*\n/* two\nlines */\nfeatures // here\n  "My car" {abstract true, price -1.5,
    tags ['x', {deep 1}], description 'A  car', constraint Type => "é 1"}\n    optional\n      Boolean "é 1" {abstract false}\n\n      Type
constraints\n  !Type | "é 1" & Type => (Type\n  <=> Type) <=> Type\n  Type => Type => Type`;
  const { model, warnings } = await read({ "no-extension": text });
  expect(namesOf(model)).toEqual(["My car", "é 1", "Type"]);
  expect(model.symbols[0].description).toBe("A car");
  expect(model.features.map((feature) => feature.abstract)).toEqual([true, false, false]);
  const tables = model.statements
    .slice(3)
    .map(({ formula }) => [1, 3, 5, 7].map((world) => Number(table(formula)[world])).join(""));
  expect(tables).toEqual(["1101", "0011", "0011"]);
  expect(warnings).toMatchObject([{ line: 16, message: expect.stringContaining("add brackets") }]);
});

test("FeatureIDE's XML gives the same statements as UVL", async () => {
  const tree = `<and name="R" abstract="true"><description>The root</description><attribute name="x" type="long"/>
<alt name="A" mandatory="true"><feature name="a" mandatory="true"/><feature name="b"/></alt><or name="O"><feature name="c"/><feature name="d"/></or></and>`;
  const rule =
    "<rule><description>Why</description><imp><conj><var> a </var><var>c</var></conj><not><var>d</var></not></imp></rule>";
  const same =
    "features\n R {abstract}\n  mandatory\n   A\n    alternative\n     a\n     b\n  optional\n   O\n    or\n     c\n     d\nconstraints\n a & c => !d";
  const [a, b] = [
    await read({ "m.xml": xml(tree, rule).replaceAll("featureModel", "extendedFeatureModel") }),
    await read({ "m.uvl": same }),
  ];
  expect(printed(a.model)).toEqual(printed(b.model));
  expect(a.model.features).toEqual(b.model.features);
  expect(a.model.symbols[0].description).toBe("The root");
});

test("imports bring a tree and its constraints, from under the model's folder", async () => {
  const importing = (path, root) =>
    `imports\n ${path} as e\nfeatures\n Car\n  mandatory\n   e.${root}\nconstraints\n e.Turbo`;
  box.write("car/parts/Engine.uvl", "features\n Engine\n  optional\n   Turbo\n   Eco\nconstraints\n Turbo => !Eco");
  box.write("car/car.uvl", importing("parts.Engine", "Engine"));
  await box.json(["compile", "car/car.uvl"]);
  expect(await box.json(["features", "car/car.db"])).toMatchObject({
    core: ["Car", "e.Engine", "e.Turbo"],
    dead: ["e.Eco"],
  });
  for (const [path, root, message] of [
    ["parts.Engine", "Turbo", "only an import's root"],
    ["missing", "X", "no such file"],
    ["bad", "Car", "cycle"],
    ['"..".outside', "X", "only files under the model's folder"],
  ]) {
    box.write("car/bad.uvl", importing(path, root));
    expect((await box.command(["compile", "car/bad.uvl"])).stderr).toContain(message);
  }
});

const deepTree = (depth) =>
  `features\n${range(depth)
    .map((i) => `${"  ".repeat(i)} f${i}\n`)
    .reduce((text, line, i) => `${text}${"  ".repeat(i)}optional\n${line}`)}`;
const brackets = (depth) => uvl(`${"(a & !".repeat(depth)}b${")".repeat(depth)}`);

test.each([
  ["m.uvl", uvl("a.price + b.price > 3"), 8, "numbers or strings has no Boolean reading"],
  ["m.uvl", uvl("sum(price) < 3"), 8, '"sum" has no Boolean reading'],
  ["m.uvl", "features\n R cardinality [1..3]", 2, 'feature cardinality of "R"'],
  ["m.uvl", "features\n Integer R", 2, 'Integer feature "R"'],
  ["m.uvl", uvl("a => z"), 8, '"z", which is no feature'],
  ["m.uvl", uvl("a -> b"), 8, 'expected "=>"'],
  ["m.uvl", "features\n R\n  optional\n   R", 4, "already declared"],
  ["m.uvl", "features\n R\n  a", 3, "expected a group"],
  ["m.uvl", "features\n R\n S", 3, "one root"],
  ["m.uvl", "features\n R\n  or\n   a\n   optional", 5, "expected a feature"],
  ["m.uvl", "features\n R\n  or\n   a\n\t\t\tb", 5, "tabs and spaces"],
  ["m.uvl", "features\n R\n  [2..1]\n   a", 3, "lower bound"],
  ["m.uvl", brackets(LIMITS.nesting + 1), 8, "nested more than"],
  ["m.uvl", uvl(`a${" <=> a".repeat(LIMITS.nesting + 2)}`), 8, "nested more than"],
  ["m.uvl", deepTree(LIMITS.nesting + 1), 2 * LIMITS.nesting + 2, "nested more than"],
  ["m.uvl", uvl(`a${"|a".repeat(LIMITS.formulaLiterals)}`), 8, "at most 250000 names"],
  [
    "m.uvl",
    `features\n R\n  [600]\n${range(1200)
      .map((i) => `   f${i}\n`)
      .join("")}`,
    3,
    "counter of a vote",
  ],
  ["m.xml", xml(PAIR, "<rule><var>z</var></rule>"), 3, '"z", which is no feature'],
  ["m.xml", xml(PAIR, "<rule><greater><var>a</var></greater></rule>"), 3, "found <greater>"],
  ["m.xml", xml('<and name="R"><feature name="a" mandatory="yes"/></and>'), 2, "true or false"],
  ["m.xml", xml(PAIR, `<rule>${"<not>".repeat(LIMITS.nesting)}`), 3, "nested more than"],
])("refusal %#, of %s", async (file, text, line, message) => {
  const { diagnostics } = await failure(() => read({ [file]: text }));
  expect(diagnostics[0]).toMatchObject({ file, line, message: expect.stringContaining(message) });
});

test("a tree and a constraint at the limit of nesting are read", async () => {
  expect((await read({ "m.uvl": deepTree(LIMITS.nesting) })).model.features).toHaveLength(LIMITS.nesting);
  const database = await box.compile(brackets(LIMITS.nesting), {}, "m.uvl");
  expect((await box.json(["features", database])).core).toEqual(["R", "a", "b"]);
});
