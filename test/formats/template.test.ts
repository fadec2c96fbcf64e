import { expect, test } from "vitest";
import { kb } from "../../src/index.js";
import { sandbox } from "../support/sandbox.ts";

const box = sandbox();
const NAMES = [
  "Houston-College Park",
  'a" | "b',
  "x\nfact y",
  "back\\",
  "# no",
  "!pump",
  '"!q"',
  "true",
  "7",
  " a ",
  "“c”",
  "\0",
  "\u202e",
  "\ud83d\ude00",
  "a;b.",
];

test("any name goes into a rule, and comes back from a result into a hypothesis", () =>
  box.ask(NAMES.map((name, i) => kb`assume ${name} ${1e-7}\n!${name} -> ${`goal ${i}`}`).join("\n"), async (base) => {
    const { symbols } = await base.symbols({ kind: "assumption", all: true });
    expect(symbols.map(({ name }) => name).sort()).toEqual(NAMES.toSorted());
    for (const [i, name] of NAMES.entries()) {
      expect((await base.query(kb`${name}`)).support).toBeCloseTo(1e-7, 15);
      const [{ literals }] = (await base.query(kb`${`goal ${i}`}`)).supports.items;
      expect((await base.query(kb`${kb.literal(literals)} <-> !${name}`)).support).toBe(1);
    }
  }));

test("arrays, literals and nested text", () => {
  expect(kb`atleast(${2}, ${["a", kb.literal("!b"), "!c"]})`).toBe('atleast(2, "a", !"b", "!c")');
  expect(kb`!${kb.literal(["a", "!b"])} | ${kb.literal([])}`).toBe('!("a" & !"b") | true');
  expect(kb`(${kb.raw(kb`${"a"} | b`)}) & "c#" & ${"d"} # 5" ${"e"}`).toBe('("a" | b) & "c#" & "d" # 5" "e"');
});

test("anything else is refused", () => {
  for (const value of [undefined, null, true, Number.NaN, 1 / 0, "", {}, [], [["a"]], Symbol("a"), () => "a"])
    expect(() => kb`${value}`).toThrow(/^kb takes names/);
  expect(() => kb`"node ${"a"}"`).toThrow(/between quotes/);
  expect(() => kb("a")).toThrow(/template tag/);
});
