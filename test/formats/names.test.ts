import fc from "fast-check";
import { expect, test } from "vitest";
import { parseFormula } from "../../src/formats/kb/formula.js";
import { Names, quoteName } from "../../src/logic/names.js";
import { symbolsNamed } from "./support.js";

test.each([
  ["2nd.valve_a", "2nd.valve_a"],
  ["тревога", "тревога"],
  ["पानी", "पानी"],
  ["etc.", '"etc."'],
  ["k=0", '"k=0"'],
  ["AtLeast", '"AtLeast"'],
  ["a\nb", '"a\\nb"'],
  ["a\u202e\u009b\u2028", '"a\\u202e\\u009b\\u2028"'],
  ["a\u3164", '"a\\u3164"'],
])("spells %j", (name, spelling) => {
  expect(quoteName(name)).toBe(spelling);
});

test("any name is printable and parses back", () => {
  const units = [
    "binary",
    "binary-ascii",
    "grapheme",
    fc.constantFrom("or", ".", "”", "é", "\ud800", "\ufe0f", "\\"),
  ] as const;
  const property = fc.property(fc.oneof(...units.map((unit) => fc.string({ unit, minLength: 1 }))), (name) => {
    expect(quoteName(name)).not.toMatch(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/u);
    expect(parseFormula(quoteName(name), new Names(symbolsNamed([name])))).toBe(0);
  });
  fc.assert(property, { seed: 4, numRuns: 2000 });
});

test.each(["e\u0301", '"e\u0301"', '"e\\u0301"'])("%j is the composed name", (text) => {
  expect(parseFormula(text, new Names(symbolsNamed(["\u00e9"])))).toBe(0);
});

test("a name comes before a number", () => {
  const names = new Names(symbolsNamed(["x", "1"]).map((symbol, i) => ({ ...symbol, number: i + 1 })));
  expect(["x", "1", "2", "3", "constructor"].map((name) => names.find(name))).toEqual([0, 1, 1, undefined, undefined]);
});

test.each([
  ["ALARM", "alarm"],
  ["alarsm", "alarms"],
  ["burglery", "burglary"],
  ["kill", "CONFIG_KILL"],
  ["earthquake", undefined],
])("the nearest name to %s is %s", (name, nearest) => {
  expect(new Names(symbolsNamed(["alarms", "alarm", "burglary", "CONFIG_KILL"])).nearest(name)).toBe(nearest);
});
