/** What a file promises of its answers, where a question has all the time that it needs. */
import { expect } from "vitest";
import { CompiledFile } from "../../src/store/reader.js";
import { expectClose, setsOf } from "./sandbox.ts";

export const fitsTail = (oracle, { maxOrder, cutOff }, conjunction) =>
  conjunction.length <= (maxOrder ?? Infinity) && oracle.prior(conjunction) >= (cutOff ?? 0) * (1 - 1e-12);

/** A list is whole. Only a bound on the tail excuses a short one, which then holds exactly the sets within it. */
export function expectFamily(family, expected, oracle, bounds = {}) {
  expect(family.count).toBe(String(family.items.length));
  if ((bounds.maxOrder ?? bounds.cutOff ?? null) === null) expect(family.complete).toBeUndefined();
  const due = family.complete === false ? expected.filter((set) => fitsTail(oracle, bounds, set)) : expected;
  expect(setsOf(family)).toEqual(oracle.named(due));
}

/** Whether some label has only a lower and an upper BDD. */
export function hasBoundingBdds(database) {
  const file = new CompiledFile(database);
  try {
    const literals = file.symbols.flatMap((_, v) => [2 * v, 2 * v + 1]);
    return literals.some((literal) => file.labels.hasBdds(literal) && !file.labels.isExact(literal));
  } finally {
    file.close();
  }
}

/** A degree is exact. Only bounding BDDs excuse a `null`, which then has a note. */
export function expectDegree(actual, expected, { notes }, isBounding) {
  if (isBounding && actual === null && expected !== null) expect(notes.join()).toMatch(/out of reach/);
  else expectClose(actual, expected);
}

/** A support that is not exact comes with an interval that holds it. */
export function expectSupport(answer, expected, isBounding) {
  expectDegree(answer.support, expected, answer, isBounding);
  if (answer.support !== null || expected === null) return;
  expect(answer.bounds.lower).toBeLessThanOrEqual(expected * (1 + 1e-14));
  expect(answer.bounds.upper).toBeGreaterThanOrEqual(expected * (1 - 1e-14));
}

/** Where a search is denied its BDD, a list may be short. It says so, holds only right sets, and all that are `due`. */
export function expectAtLeast(family, expected, oracle, due = []) {
  if (family.complete !== false) return expectFamily(family, expected, oracle);
  expect(oracle.named(expected)).toEqual(expect.arrayContaining(setsOf(family)));
  expect(setsOf(family)).toEqual(expect.arrayContaining(oracle.named(due)));
}
