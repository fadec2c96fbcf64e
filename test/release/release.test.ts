/** What release 0.2 answered still holds. record.js made the answers, and compare.js says what may change. */
import { expect, test } from "vitest";
import * as library from "../../src/index.js";
import { COMMAND, CORPUS, runInProcess } from "../support/sandbox.ts";
import { breaks } from "./compare.js";
import { DIFFERENCES } from "./differences.ts";
import { GROUPS } from "./groups.js";
import { answersOf, readAnswers } from "./session.js";

for (const [group, calls] of Object.entries(GROUPS))
  test.skipIf(group === "corpus" && !CORPUS)(`the recorded answers hold: ${group}`, async () => {
    const recorded = readAnswers(group);
    const actual = await answersOf(calls, { library, command: COMMAND, runInProcess });
    const found = [...recorded].flatMap(([name, answer]) => breaks(answer, actual.get(name), `${name} > `));
    const meant = DIFFERENCES.filter((difference) => difference.groups.includes(group));
    const explains = ({ at, now }, { path, actual }) => at.test(path) && breaks(now, actual, path).length === 0;

    const unexplained = found.filter((place) => !meant.some((difference) => explains(difference, place)));
    expect(unexplained.map((place) => JSON.stringify(place))).toEqual([]);
    expect(meant.filter((difference) => !found.some((place) => explains(difference, place)))).toEqual([]);
    expect([...actual.keys()].filter((name) => !recorded.has(name) && !name.startsWith("OpenAPI"))).toEqual([]);
  });

test.each([
  ["an added field", { a: 1 }, { a: 1, b: 2 }, true],
  ["a lost field", { a: null }, {}, false],
  ["a change in the 14th digit", 0.1, 0.10000000000001, true],
  ["a change in the 11th digit", 0.1, 0.10000000001, false],
  ["a rounding within text", "a,0.3", "a,0.30000000000000004", true],
  ["a large count that is off by one", "10000000000000001", "10000000000000002", false],
  ["a number that became text", 1, "1", false],
  ["a degree that became known", { support: null, bounds: { lower: 0 } }, { support: 0.5 }, true],
  ["a degree that was lost", { support: 0 }, { support: null }, false],
  ["a bound that appeared", { maxHead: null }, { maxHead: 1 }, false],
  ["an added set", { items: [1] }, { items: [1, 2] }, false],
  ["an added line", { lines: ["a", "c"] }, { lines: ["a", "b", "c"] }, true],
  ["lines in another order", { lines: ["a", "c"] }, { lines: ["c", "a"] }, false],
])("the comparison judges %s", (_, recorded, actual, passes) => {
  expect(breaks(recorded, actual).length === 0).toBe(passes);
});
