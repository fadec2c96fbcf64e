import { once } from "node:events";
import { readFileSync } from "node:fs";
import { get } from "node:http";
import { connect } from "node:net";
import { networkInterfaces } from "node:os";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { expect, test } from "vitest";
import { add, compile } from "../../src/index.js";
import { QUESTION_NAMES } from "../../src/questions/index.js";
import { groups } from "../support/generate.ts";
import { range } from "../support/oracle.ts";
import { ROOT, sandbox, using } from "../support/sandbox.ts";

const box = sandbox();
const BASE = `assume a 0.5\nassume __proto__ 0.25\na & seen -> h\n__proto__ -> !h\n${groups(9, 10)}`;
/** A billion supports, one by one. */
const HARD = "/query?hypothesis=top&via=resolution";
const NO_TIMEOUT = ["--timeout", "1000000"];

async function serving(database, ...flags) {
  const limit = flags.includes("--timeout") ? [] : NO_TIMEOUT;
  const child = box.start(["serve", database, "--port", "0", "--json", ...limit, ...flags]);
  const { url } = JSON.parse((await once(child.stdout, "data"))[0]);
  const ask = async (path, body, signal) => {
    const response = await fetch(url + path, { method: body === undefined ? "GET" : "POST", body, signal });
    const text = await response.text();
    return { status: response.status, text, json: () => JSON.parse(text) };
  };
  return { child, url, ask, dial: () => connect(Number(new URL(url).port), "127.0.0.1").setEncoding("utf8") };
}

/** The status and JSON body of each reply, up to the end of the connection. */
async function repliesOn(socket) {
  const text = (await socket.toArray()).join("");
  return [...text.matchAll(/HTTP\/1.1 (\d+).*?\r\n\r\n(?:\w+\r\n)?({[^\r]*?})(?=\r|HTTP|$)/gs)].map(
    ([, status, body]) => [Number(status), JSON.parse(body)],
  );
}

const failure = (code) => ({ error: { code, message: expect.any(String) } });

test("each route gives the library's result", async () => {
  const database = await box.compile(BASE, { maxRows: 0 });
  const { url, ask } = await serving(database);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  await using(database, async (base) => {
    const answer = await base.query("h", { given: "seen" });
    expect((await ask("/query?hypothesis=h&given=seen")).json()).toEqual(answer);
    expect((await ask("/query", '{"hypothesis": "h", "given": "seen"}')).json()).toEqual(answer);
    expect((await ask("/conflicts?given=seen&all=true")).json()).toEqual(await base.conflicts({ given: "seen" }));
    expect((await ask("/diagnose", '{"given": ["seen"], "smallest": true}')).text).toBe(
      JSON.stringify(await base.diagnose({ given: "seen", smallest: true })),
    );
    expect((await ask("/implied?given=seen")).json()).toEqual(await base.implied({ given: "seen" }));
    expect((await ask("/info")).json()).toEqual(await base.info());
    const lines = (await ask("/batch?given=seen", `${"h\n".repeat(3000)}nope`)).text
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(lines).toEqual([
      ...range(3000).map(() => answer),
      { line: 3001, error: expect.objectContaining({ code: "unknown-name" }) },
    ]);
  });
  expect((await ask("/query", '{"hypothesis": "!h", "probabilities": {"__proto__": "10%"}}')).json().support).toBe(0.1);
  expect((await ask("/conflicts", '{"given": "seen", "limit": null}')).json().contradictions.items).toHaveLength(1);
  expect(Object.keys((await ask("/openapi.json")).json().paths).sort()).toEqual(
    ["batch", "health", ...QUESTION_NAMES].map((name) => `/${name}`).sort(),
  );
});

test("each failure has its status and its code", async () => {
  const { url, ask } = await serving(await box.compile(BASE, { maxRows: 0 }), "--max-body", "1000");
  for (const [path, body, status, code] of [
    ["/query?hypothesis=nope", undefined, 400, "unknown-name"],
    ["/query?hypothesis=h&limt=1", undefined, 400, "usage"],
    ["/query?given=seen", '{"hypothesis": "h"}', 400, "usage"],
    ["/query", "{", 400, "usage"],
    ["/batch?fields=nope", "h", 400, "usage"],
    ["/query?hypothesis=h&given=seen&given=!seen", undefined, 409, "inconsistent"],
    ["/batch", "h\n".repeat(1000), 413, "limit"],
    ["/query?hypothesis=top&all=true", undefined, 422, "limit"],
    ["/add", "{}", 404, "usage"],
  ]) {
    const reply = await ask(path, body);
    expect([reply.status, reply.json().error.code], path).toEqual([status, code]);
  }
  const [foreign] = await once(get(`${url}/info`, { headers: { host: "example.org" } }), "response");
  expect(foreign.resume().statusCode).toBe(403);
});

test("a value is converted to its option's type only where that keeps its meaning", async () => {
  const { ask } = await serving(await box.compile("assume a 0.5\nassume b 0.5\na & 7 -> h\nb -> h"));
  const post = (options) => ask("/query", JSON.stringify({ hypothesis: "h", ...options }));
  for (const options of [
    { limit: false },
    { limit: [true] },
    { limit: [null] },
    { limit: " " },
    { maxSize: true },
    { bounds: false },
    { given: false },
    { given: ["a", true] },
    { given: [[false]] },
    { given: [null] },
    { given: 1.5 },
    { hypothesis: true },
    { all: [null] },
  ]) {
    const reply = await post(options);
    expect([reply.status, reply.json()], JSON.stringify(options)).toEqual([400, failure("usage")]);
    expect(reply.json().error.message).toContain(Object.keys(options)[0]);
  }
  for (const a of [false, true, null, [], " "]) expect((await post({ probabilities: { a } })).status, `${a}`).toBe(400);
  for (const body of ["false", "0", '"h"', "[]"]) expect((await ask("/conflicts", body)).status, body).toBe(400);
  expect((await ask("/conflicts?limit=+")).status).toBe(400);
  expect((await ask("/batch?limit=+", "h")).status).toBe(400);

  const typed = (await post({ given: ["7"], limit: 1, sensitivity: true })).json();
  expect(typed).toMatchObject({ support: 0.75, supports: { cut: true } });
  expect((await post({ given: "7", limit: "1", sensitivity: "true" })).json()).toEqual(typed);
  expect((await post({ given: 7, limit: [1], sensitivity: 1, maxSize: null })).json()).toEqual(typed);
  expect((await ask("/query?hypothesis=h&given=7&limit=1&sensitivity=true")).json()).toEqual(typed);
});

test("a request that reaches no route gets the same shape of error", async () => {
  const { dial } = await serving(await box.compile("a"));
  const HOST = "host: localhost";
  for (const [lines, status, code] of [
    [["GET /%zz HTTP/1.1", HOST], 400, "usage"],
    [[`GET /query?hypothesis=${"a".repeat(17_000)} HTTP/1.1`, HOST], 431, "limit"],
    [["not HTTP at all"], 400, "usage"],
    [["GET /health HTTP/1.1"], 400, "usage"],
    [["GET /health HTTP/1.1", HOST, "expect: more"], 417, "usage"],
    [["POST /query HTTP/1.1", HOST, "content-type: ;", "content-length: 0"], 415, "usage"],
    [["PURGE /query HTTP/1.1", HOST], 404, "usage"],
  ]) {
    const socket = dial();
    socket.write([...lines, "connection: close", "", ""].join("\r\n"));
    expect(await repliesOn(socket), lines.join().slice(0, 80)).toEqual([[status, failure(code)]]);
  }
  const old = dial();
  old.write("GET /health HTTP/1.0\r\n\r\n");
  expect(await repliesOn(old)).toEqual([[200, { status: "ok" }]]);
});

test("a request that breaks its schema is told which option is wrong, and why", async () => {
  const { ask } = await serving(await box.compile("a"));
  for (const [path, body, message] of [
    ["/query", undefined, "this route needs `hypothesis` in its query string"],
    ["/query", "{}", "this route needs `hypothesis` in its body"],
    ["/conflicts", "[]", "the body must be a JSON object"],
    ["/conflicts?limit=x", undefined, "`limit` must be a whole number, 0 or more"],
    ["/conflicts?limit=-1", undefined, "`limit` must be a whole number, 0 or more"],
    ["/conflicts", '{"given": [{}]}', "`given` must be a string or a list of strings"],
    ["/conflicts", '{"probabilities": 1}', "`probabilities` must be a plain object from names to numbers"],
    ["/symbols?kind=x", undefined, expect.stringMatching(/^`kind` must be one of \w+, \w+/)],
    ["/batch?limt=1", "a", `"limt" is no option of this route's query string`],
  ]) {
    const reply = await ask(path, body);
    expect([reply.status, reply.json()]).toEqual([400, { error: { code: "usage", message } }]);
  }
});

test("replies below the routes have the CORS header and the same shape, on each address of localhost", async () => {
  const origins = ["--cors", "https://one.example", "--cors", "https://two.example"];
  const { url, child } = await serving(await box.compile("a"), "--host", "localhost", ...origins);
  const hasIPv6 = Object.values(networkInterfaces()).some((all) => all.some(({ address }) => address === "::1"));
  for (const host of hasIPv6 ? ["127.0.0.1", "::1"] : ["127.0.0.1"]) {
    for (const [path, headers, status, code] of [
      ["/health", { expect: "more" }, 417, "usage"],
      [`/${"a".repeat(17_000)}`, {}, 431, "limit"],
      ["/health", { "content-length": "x" }, 400, "usage"],
      ["/%zz", {}, 400, "usage"],
    ]) {
      for (const [origin, allowed] of [["https://two.example", "https://two.example"], ["https://other.example"]]) {
        const [reply] = await once(
          get({ host, port: new URL(url).port, path, headers: { ...headers, origin } }),
          "response",
        );
        const body = JSON.parse((await reply.toArray()).join(""));
        expect([reply.statusCode, body, reply.headers["access-control-allow-origin"]], host).toEqual([
          status,
          failure(code),
          allowed,
        ]);
      }
    }
  }
  child.kill("SIGTERM");
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("while another program locks the file, questions wait and other requests are answered", async () => {
  const database = await box.compile("assume a 0.5\na -> h");
  const { ask } = await serving(database);
  const shell = new Sqlite(database);
  shell.exec("BEGIN EXCLUSIVE");
  const waiting = [ask("/query?hypothesis=h"), ask("/batch", "h")];
  // A server that blocked would fail the questions before it answered all of these.
  for (const _ of range(10)) expect((await ask("/icon.svg")).status).toBe(200);
  shell.exec("COMMIT");
  for (const reply of await Promise.all(waiting)) expect(reply.json()).toMatchObject({ support: 0.5 });
  shell.close();
});

test("a lock that outlasts the timeout is a 503, and the server goes on", async () => {
  const database = await box.compile("assume a 0.5\na -> h");
  const { ask } = await serving(database, "--timeout", "0.2");
  const shell = new Sqlite(database);
  shell.exec("BEGIN EXCLUSIVE");
  expect((await ask("/query?hypothesis=h")).status).toBe(503);
  shell.close();
  expect((await ask("/health")).status).toBe(200);
});

test("hard queries fill the queue, and hold up no other request", async () => {
  const { ask, child } = await serving(await box.compile(BASE, { maxRows: 0 }), "--workers", "1", "--max-queue", "1");
  const stop = new AbortController();
  const hard = range(3).map(() => ask(HARD, undefined, stop.signal));
  const refused = await Promise.race(hard);
  expect([refused.status, refused.json().error.message]).toEqual([503, expect.stringContaining("waiting")]);
  expect((await ask("/health")).status).toBe(200);
  stop.abort();
  const outcomes = await Promise.allSettled(hard);
  expect(outcomes.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected", "rejected"]);
  child.kill("SIGKILL");
});

test("a hard query times out, alone or as a line of a batch that goes on", async () => {
  const { ask } = await serving(await box.compile(BASE, { maxRows: 0 }), "--timeout", "0.2");
  const reply = await ask(HARD);
  expect([reply.status, reply.json().error.message]).toEqual([503, "the query took longer than 0.2 s"]);
  // The second line is refused before any work that could time out.
  expect((await ask("/batch?via=resolution", "top\n{")).text).toMatch(
    /^{"line":1,"error":{"code":"limit".*\n{"line":2,"error":{"code":"syntax"/,
  );
});

test("the next query sees an added fact or a recompiled file", async () => {
  const database = await box.compile("assume a 0.5\na & seen -> h");
  const { ask } = await serving(database);
  const support = async () => (await ask("/query?hypothesis=h")).json().support;
  expect(await support()).toBe(0);
  await add(database, "seen");
  expect(await support()).toBe(0.5);
  await compile(box.write("other.kb", "x -> y\nassume b 0.125\nb -> h"), database, { force: true });
  expect(await support()).toBe(0.125);
});

test("on SIGTERM it answers the request in progress, refuses the next, and exits 0", async () => {
  const { child, dial } = await serving(await box.compile("assume a 0.5\na -> h"));
  const body = '{"hypothesis": "h"}';
  const socket = dial();
  socket.write(
    `POST /query HTTP/1.1\r\nhost: localhost\r\nexpect: 100-continue\r\ncontent-length: ${body.length}\r\n\r\n`,
  );
  await once(socket, "readable");
  expect(socket.read()).toContain("100 Continue");
  const exit = once(child, "exit");
  child.kill("SIGTERM");
  // The shutdown has begun once the port is closed.
  for (let listening = true; listening; ) {
    const probe = dial();
    listening = await once(probe, "connect").then(Boolean, () => false);
    probe.destroy();
  }
  socket.write(`${body}GET /health HTTP/1.1\r\nhost: localhost\r\n\r\n`);
  expect(await repliesOn(socket)).toMatchObject([
    [200, { support: 0.5 }],
    [503, failure("aborted")],
  ]);
  expect(await exit).toEqual([0, null]);
});

test("an event tree's importance, explanations, cut sets and tops come with their descriptions", async () => {
  const database = await box.compile(readFileSync(join(ROOT, "data/fire.xml")), {}, "fire.xml");
  const { ask } = await serving(database);
  await using(database, async (base) => {
    const importance = (await ask("/importance?hypothesis=RoomLost&limit=1")).json();
    expect(importance).toEqual(await base.importance("RoomLost", { limit: 1 }));
    expect(importance).toMatchObject({
      importance: [{ rrw: null }],
      cut: true,
      descriptions: { Pump: "Fails to start" },
    });
    const changed = await ask("/importance", '{"hypothesis": "RoomLost", "probabilities": {"Pump": 0.5}}');
    expect(changed.json().importance[0]).toMatchObject({ assumption: "Pump", probability: 0.5 });
    const explanation = (await ask("/explain?hypothesis=BuildingLost&containing=Power")).json();
    expect(explanation).toEqual(await base.explain("BuildingLost", { containing: "Power" }));
    expect(explanation.supports.items).toMatchObject([{ literals: ["Power"] }]);
    const info = (await ask("/info")).json();
    expect(info).toEqual(await base.info());
    expect(info.tops).toHaveLength(3);
  });
  expect((await ask("/query?hypothesis=RoomLost&faults=true&fields=supports,orders,evidence")).json()).toMatchObject({
    supports: { items: [{ literals: ["Pump"] }] },
    orders: { 1: "1" },
    evidence: "1",
  });
  for (const path of [
    "/importance",
    "/explain",
    "/importance?hypothesis=nope",
    "/explain?hypothesis=PutOut&fields=supports",
  ])
    expect((await ask(path)).status, path).toBe(400);
});
