/** The routes and headers that a page needs: its files, /symbols, /info without tops, and --cors. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { ROOT, sandbox } from "../support/sandbox.ts";
import { addressOf } from "../support/serving.ts";

const box = sandbox();
const BASE = `
assume pump_ok 0.9
choose sky: sun 0.5, rain 0.3, snow 0.2
pump_ok & sky.rain -> big_Pump
big_Pump -> Pump
atleast(2, Pump, "a.*%", "not") | inner
`;
const FRIEND = "https://friend.example";
let [url, tree, database] = [];

beforeAll(async () => {
  database = await box.compile(BASE, { hide: ["inner"] });
  url = await addressOf(box, database, "--cors", "HTTPS://Friend.example:443/", "--cors", "http://localhost:3000");
  tree = await addressOf(box, await box.compile(readFileSync(join(ROOT, "data/cooling.xml")), {}, "cooling.xml"));
});

const json = async (address, request) => (await fetch(address, request)).json();
const find = (query, base = url) => json(`${base}/symbols?${new URLSearchParams(query)}`);
const names = async (query, base) => (await find(query, base)).symbols.map(({ name }) => name);

test("/symbols lists the user's symbols and no others, a page at a time", async () => {
  const all = await names({ all: true });
  expect(all).toEqual(["big_Pump", "Pump", "a.*%", "not", "pump_ok", "sky.sun", "sky.rain", "sky.snow", "inner"]);
  expect(await find({ offset: 2, limit: 2 })).toMatchObject({
    count: 9,
    cut: true,
    symbols: [{ formula: '"a.*%"' }, { formula: '"not"' }],
  });
  expect(await find({ offset: 8, limit: 1 })).toEqual({
    count: 9,
    symbols: [
      { name: "inner", formula: "inner", kind: "proposition", probability: null, kept: false, negationKept: false },
    ],
  });
  expect(await find({ offset: 99 })).toEqual({ count: 9, symbols: [] });
  expect(await names({ kind: "assumption" })).toEqual(all.slice(4, 8));
  for (const query of ["offset=-1", "kind=gate", "limit=x", "given=a"])
    expect((await fetch(`${url}/symbols?${query}`)).status).toBe(400);
});

test("/symbols finds words in names and descriptions, in any case, and reads no pattern", async () => {
  expect(await names({ search: " PUMP " })).toEqual(["Pump", "pump_ok", "big_Pump"]);
  expect(await names({ search: "pump big" })).toEqual(["big_Pump"]);
  for (const search of [".*", "%", "*"]) expect(await names({ search })).toEqual(["a.*%"]);
  expect(await names({ search: "(" })).toEqual([]);
  expect((await find({ search: "VESSEL water" }, tree)).symbols).toMatchObject([
    { name: "NoCooling", description: "No cooling water reaches the vessel", kept: true, negationKept: false },
  ]);
});

test("/symbols gives a choice's values with their own probabilities, changed on request", async () => {
  const values = async (probabilities) =>
    (
      await json(`${url}/symbols`, { method: "POST", body: JSON.stringify({ search: "sky", probabilities }) })
    ).symbols.map(({ choice, probability }) => [choice, probability]);
  expect(await values()).toEqual([0.5, 0.3, 0.2].map((p) => ["sky", p]));
  expect(await values({ "sky.sun": 0 })).toEqual([0, 0.6, 0.4].map((p) => ["sky", p]));
});

test("/info leaves out the tops' probabilities on request", async () => {
  const { tops, ...rest } = await json(`${tree}/info`);
  expect(tops).toHaveLength(1);
  expect(await json(`${tree}/info?tops=false`)).toEqual(rest);
});

test("the page's files come under a strict policy, and stay out of the OpenAPI document", async () => {
  const { paths } = await json(`${url}/openapi.json`);
  const types = {
    "/": "text/html",
    "/page.js": "text/javascript",
    "/page.css": "text/css",
    "/icon.svg": "image/svg+xml",
  };
  for (const [path, type] of Object.entries(types)) {
    const { status, headers } = await fetch(`${url}${path}?hypothesis=Pump`);
    expect([status, headers.get("content-type")]).toEqual([200, `${type}; charset=utf-8`]);
    expect(headers.get("content-security-policy")).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(headers.get("content-security-policy")).not.toContain("unsafe");
    expect(paths).not.toHaveProperty([path]);
  }
  expect(Object.keys(paths["/symbols"])).toEqual(["get", "post"]);
  const licences = readFileSync(join(ROOT, "dist/lib/LICENSES.txt"), "utf8");
  for (const name of ["preact", "@dagrejs/dagre", "@fastify/cors"]) expect(licences).toContain(`${name}\n`);
});

test("--cors holds on every kind of reply, for the named origins only, and is off by default", async () => {
  const allowed = async (address, origin, request) => {
    const response = await fetch(address, { ...request, headers: { origin } });
    await response.text();
    return [response.status, response.headers.get("access-control-allow-origin")];
  };
  for (const [path, status, request] of [
    ["/query?hypothesis=Pump", 200],
    ["/query?hypothesis=nope", 400],
    ["/query?hypothesis=Pump&given=false", 409],
    ["/batch", 200, { method: "POST", body: "Pump\n" }],
    ["/query", 400, { method: "POST", body: "{" }],
    ["/nowhere", 404],
    ["/%zz", 400],
  ]) {
    expect(await allowed(url + path, FRIEND, request), path).toEqual([status, FRIEND]);
    expect(await allowed(url + path, `${FRIEND}.org`, request), path).toEqual([status, null]);
  }
  expect(await allowed(`${url}/health`, "http://localhost:3000")).toEqual([200, "http://localhost:3000"]);
  expect(await allowed(`${tree}/health`, FRIEND)).toEqual([200, null]);
  expect(await allowed(`${tree}/query`, FRIEND, { method: "OPTIONS" })).toEqual([404, null]);
  expect(await allowed(`${await addressOf(box, database, "--cors", "*")}/health`, FRIEND)).toEqual([200, "*"]);
});

test("--cors answers a preflight", async () => {
  const headers = {
    origin: FRIEND,
    "access-control-request-method": "POST",
    "access-control-request-headers": "content-type",
  };
  const response = await fetch(`${url}/query`, { method: "OPTIONS", headers });
  expect(response.status).toBe(204);
  expect(Object.fromEntries(response.headers)).toMatchObject({
    "access-control-allow-origin": FRIEND,
    "access-control-allow-methods": expect.stringContaining("POST"),
    "access-control-allow-headers": "content-type",
  });
});

test.each(["friend.example", `${FRIEND}/app`, "https://*.example"])("--cors refuses %s", (origin) => {
  const { status, stderr } = box.run(["serve", database, "--port", "0", "--cors", origin]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("--cors takes an origin")]);
});
