import { expect, test } from "vitest";
import { OutOfMemory, OutOfTime } from "../../src/errors.js";
import { bestOf, finish, portfolio, shared, tried } from "../../src/schedule/scheduler.js";

const TURN = 1e6;

/** Work of so many turns, which writes its name in the log at each, and its end when it is closed. */
function* work(log, name, turns, end = () => name) {
  try {
    for (let turn = 0; turn < turns; turn++) {
      log.push(name);
      yield TURN;
    }
    return end();
  } finally {
    log.push(`/${name}`);
  }
}

const fail = (Kind) => () => {
  throw new Kind();
};

test("rivals get turns by their shares, keep their work, and are closed once one wins", () => {
  const log = [];
  const outcome = finish(
    portfolio([{ start: () => work(log, "a", 99) }, { start: () => work(log, "b", 6), share: 3 }]),
  );
  expect(outcome).toEqual({ kind: "exact", value: "b" });
  expect(log.join(" ")).toBe("b a b b b a b b /b /a");
});

test("a head start holds the others back", () => {
  const log = [];
  finish(portfolio([{ start: () => work(log, "a", 1) }, { start: () => work(log, "b", 3), headStart: 4 * TURN }]));
  expect(log).toEqual(["b", "b", "b", "/b"]);
});

test("a rival that ran out of memory beside another starts again alone", () => {
  const log = [];
  let isHeld = false;
  function* large() {
    isHeld = true;
    yield* work(log, "large", 3, () => undefined);
    isHeld = false;
  }
  const small = () => work(log, "small", 1, () => (isHeld ? fail(OutOfMemory)() : "small"));
  expect(finish(portfolio([{ start: large }, { start: small }])).value).toBe("small");
  expect(log.filter((entry) => entry === "/small")).toHaveLength(2);
});

test("the outcome says why there is no result, and other errors pass", () => {
  expect(finish(tried(work([], "a", 1, fail(OutOfTime))))).toEqual({ kind: "unavailable", reason: "time" });
  expect(finish(tried(work([], "a", 1, fail(OutOfMemory))))).toEqual({ kind: "unavailable", reason: "memory" });
  expect(finish(tried(work([], "a", 9), 2 * TURN))).toEqual({ kind: "unavailable", reason: "unsuited" });
  expect(() => finish(tried(work([], "a", 1, fail(TypeError))))).toThrow(TypeError);
});

test("shared work is done once, and ends when no one waits for it", () => {
  const log = [];
  const both = shared(() => work(log, "a", 3));
  expect(finish(tried(both(), TURN)).kind).toBe("unavailable");
  expect(log.splice(0)).toEqual(["a", "/a"]);
  expect(finish(portfolio([{ start: both }, { start: both }])).value).toBe("a");
  expect(finish(both())).toBe("a");
  expect(log).toEqual(["a", "a", "a", "/a"]);
});

test("the last result before exhaustion is kept", () => {
  function* results() {
    yield* [1, 2];
    throw new OutOfTime();
  }
  expect(bestOf(results())).toBe(2);
});
