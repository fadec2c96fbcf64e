/** Calls of the library and reads with SQL, on the examples whole and bounded, and on files of formats 1 and 2. */
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import Database from "better-sqlite3";
import { digest, here, setOf, textLines } from "./session.js";

const SYMBOLIC = {
  name: "symbolic.kb",
  text: "assume s\nassume t 0.7\nassume u 0.2\ns & t -> p\nu -> p\np & t -> q\n",
};

/** For each model: its source, a literal and a formula to ask about, evidence, and an assumption. */
const MODELS = {
  alarm: ["data/alarm.kb", "!burglary", "burglary | alarm", "!alarm", "a2"],
  car: ["data/car.kb", "!cranks", "!power | !spark", "key_turned & !starts", "battery_ok"],
  modem: ["data/modem.kb", "online", "wifi & !dial_tone", "!sync_light", "line.down"],
  network: ["data/network.kb", "at_t", "at_a & at_b", "!at_a", "link_sa"],
  witnesses: ["data/witnesses.kb", "curator", "dealer | restorer", "!dealer", "log_reliable"],
  cooling: ["data/cooling.xml", "NoCooling", "TrainA & !TrainB", "NoPower", "Diesel"],
  fire: ["data/fire.xml", "RoomLost", "NoWater | NoAlarm", "NoWater", "Pump"],
  adder: ["data/full-adder.bench", "!sum", "!a | !b | carry", "a & b & !cin & carry & sum", "ok_sum"],
  phone: ["data/phone.cnf", "HighRes", "!GPS | !Basic", "Camera"],
  sensors: ["data/sensors.cnf", "siren", "siren | !smoke", "smoke", "hall_ok"],
  symbolic: [SYMBOLIC, "q", "p & !q", "!q", "s"],
};

/** Each file is named after its model, and compiled with these options. */
export const FILES = {
  ...Object.fromEntries(Object.keys(MODELS).map((model) => [model, {}])),
  cooling: { keep: ["*", "!*"] },
  "cooling-top": {},
  "car-rows": { maxRows: 20, method: "direct" },
  "car-head": { maxHead: 1 },
  "modem-order": { maxOrder: 1 },
  "modem-cut": { maxHead: 1, cutOff: 0.05 },
  "network-order": { maxOrder: 2 },
  "network-both": { maxHead: 1, maxOrder: 2 },
  "network-keep": { keep: ["at_t", "at_a"] },
  "witnesses-hide": { hide: ["curator_*", "restorer"], partial: true },
  "cooling-order": { maxOrder: 2, set: { MaintenanceB: true }, missionTime: 100 },
  "cooling-cut": { cutOff: 1e-5, fixCertain: true },
  "adder-head": { maxHead: 0, reliability: 0.9 },
  "phone-head": { maxHead: 2 },
  "symbolic-order": { maxHead: 1, maxOrder: 1 },
};

/** These are also kept in files/, as release 0.2 wrote them. */
export const KEPT = ["modem", "car-rows", "network-keep", "cooling-order", "adder-head", "symbolic-order"];

const modelOf = (file) => MODELS[file.split("-")[0]];

export function compileFile({ library, path, source }, file) {
  const [from] = modelOf(file);
  return library.compile(from === SYMBOLIC ? from : source(from), path(`${file}.db`), { workers: 1, ...FILES[file] });
}

function questions([, literal, formula, given, assumption]) {
  const probabilities = assumption ? { [assumption]: 0.25 } : {};
  const containing = assumption ? [assumption] : [];
  const everything = ["support", "plausibility", "conflict", "evidence", "supports", "quasiSupports", "orders"];
  const second = { given, limit: 2, fields: ["support", "supports"] };
  return {
    query: (base) => base.query(literal, { limit: 3 }),
    formula: (base) => base.query(formula, { limit: 2 }),
    given: (base) => base.query(literal, { given, fields: everything, limit: 2 }),
    faults: (base) => base.query(literal, { faults: true, fields: ["supports", "orders"], limit: 3 }),
    filtered: (base) => base.query(literal, { fields: ["supports"], containing, maxSize: 2, all: true }),
    sensitivity: (base) => base.query(literal, { fields: ["support"], probabilities, sensitivity: true }),
    heidtmann: (base) => base.query(literal, { fields: ["support"], degreeMethod: "heidtmann", bounds: 1 }),
    diagram: (base) => base.query(literal, { ...second, via: "diagram" }),
    search: (base) => base.query(literal, { ...second, via: "search" }),
    resolution: (base) => base.query(literal, { ...second, via: "resolution" }),
    importance: (base) => base.importance(literal, { probabilities, limit: 2 }),
    conflicts: (base) => base.conflicts({ given, limit: 3 }),
    "conflicts of faults": (base) => base.conflicts({ given, faults: true, fields: ["contradictions"], limit: 2 }),
    diagnose: (base) => base.diagnose({ given, probabilities, limit: 2 }),
    smallest: (base) => base.diagnose({ given, faults: true, smallest: true, fields: ["diagnoses"], limit: 3 }),
    tests: (base) => base.diagnose({ given, tests: [literal.replace("!", "")], fields: ["tests"] }),
    implied: (base) => base.implied({ given, limit: 4 }),
    explain: (base) => base.explain(literal, { limit: 1 }),
    info: (base) => base.info(),
    export: (base) => digest([...base.export({ format: "kb" })].filter((line) => !line.startsWith("#"))),
    prepared: (base) => base.prepare({ given, fields: ["support", "plausibility"] }).ask(literal),
  };
}

/** How many leading columns order each table and view. */
const TABLES = {
  base: 1,
  symbol: 1,
  statement: 1,
  implicate: 1,
  implicate_literal: 2,
  diagram: 1,
  label_diagram: 1,
  prime_implicates: 1,
  contradictions: 1,
  supports: 3,
};
/** Only the presence of these columns is promised: they hold a release's own encoding, or the winner of a race. */
const OPAQUE = /^(diagram\.|label_diagram\.|base\.(method|.*(hash|digest|fingerprint|version|release|created).*)$)/;

function readTable(db, table) {
  const order = Array.from({ length: TABLES[table] }, (_, i) => i + 1);
  const select = db.prepare(`SELECT * FROM ${table} ORDER BY ${order}`);
  const rows = select.all();
  const column = ({ name }) => {
    const values = rows.map((row) => row[name]);
    if (OPAQUE.test(`${table}.${name}`)) return [name, true];
    if (values.some((value) => typeof value === "number" && !Number.isInteger(value)))
      return [name, values.slice(0, 8).join(" ")];
    return [name, JSON.stringify(values).length > 40 ? `${values.length} values, ${digest(values)}` : values];
  };
  return Object.fromEntries(select.columns().map(column));
}

async function examine({ library, path, call }, file, model) {
  const base = await library.open(path(`${file}.db`), { workers: 1, maxMemory: 512 });
  const db = new Database(path(`${file}.db`), { readonly: true });
  try {
    for (const [name, ask] of Object.entries(questions(model))) await call(`${file}: ${name}`, () => ask(base));
    for (const table of Object.keys(TABLES))
      if (file !== "format-1" || table !== "label_diagram")
        await call(`${file}: SQL ${table}`, () => readTable(db, table));
  } finally {
    db.close();
    await base.close();
  }
}

export async function examples(session) {
  for (const file of Object.keys(FILES)) {
    await session.call(`${file}: compile`, () => compileFile(session, file));
    await examine(session, file, modelOf(file));
  }
}

export async function oldFiles(session) {
  const { library, path, call, write } = session;
  for (const file of KEPT) {
    write(`${file}.db`, gunzipSync(readFileSync(here(`files/${file}.db.gz`))));
    await examine(session, file, modelOf(file));
  }
  for (const [file, model, fact] of [
    ["format-1", MODELS.alarm, "burglary"],
    ["format-2", MODELS.modem, "!wifi"],
  ]) {
    const database = path(`${file}.db`);
    await examine(session, file, model);
    await call(`${file}: verify`, () => library.verify(database, { full: true, seed: 1, workers: 1 }));
    await call(`${file}: add`, () => library.add(database, [fact], { workers: 1 }));
    await call(`${file}: retract`, () => library.retract(database, [fact], { workers: 1 }));
  }
}

/** The exports, options and errors that need only one model. */
export async function surface({ library, path, source, write, call }) {
  const [database, one] = [path("network.db"), { workers: 1 }];
  await call("exports", () => setOf(Object.keys(library)));
  write("bad.kb", "assume a 0.5\na & -> b\n");
  await call("compileEach", async () => {
    let seen = 0;
    const options = { ...one, outDir: path("."), onResult: () => seen++ };
    return { results: await library.compileEach([path("data/network.kb"), path("bad.kb")], options), seen };
  });
  const network = source("data/network.kb");
  await call("exists", () => library.compile(network, database, one));
  await call("force", () => library.compile(network, database, { ...one, force: true, onProgress() {} }));
  await call("update", () => library.compile(network, database, { ...one, update: true }));
  await call("io", () => library.compile(path("none.kb"), path("none.db"), one));
  await call("aborted compile", () => library.compile(network, path("none.db"), { signal: AbortSignal.abort() }));
  await call("bad-database", () => library.open(path("bad.kb")));
  await call("inconsistent add", () => library.add(database, ["!at_s"], one));
  await call("retract of no fact", () => library.retract(database, ["at_t"], one));
  await call("verify", () => library.verify(database, { ...one, seed: 1 }));

  const base = await library.load([network, source("data/alarm.kb")], one);
  const prepared = base.prepare({ fields: ["support", "supports"], limit: 1 });
  const [quiet, burglary] = [prepared.literal("!alarm"), prepared.literal("burglary")];
  const support = (options) => () => base.query("at_t", { fields: ["support"], ...options });
  const calls = {
    "warnings of load": () => Array.isArray(base.warnings),
    "prepared literal": () => [quiet, burglary],
    "prepared ask": () => prepared.ask([quiet, burglary]),
    "prepared askAll": () => [...prepared.askAll([quiet, burglary, 0, burglary, 0])],
    "prepared unknown-name": () => prepared.literal("nothing"),
    "via index": support({ via: "index" }),
    abraham: support({ degreeMethod: "abraham" }),
    "inclusion-exclusion": support({ degreeMethod: "inclusion-exclusion" }),
    signal: support({ signal: new AbortController().signal, timeout: 60 }),
    aborted: support({ signal: AbortSignal.abort() }),
    "list of evidence": support({ given: ["!at_a", "alarm"] }),
    inconsistent: support({ given: "!at_s" }),
    "unknown option": support({ colour: true }),
    "bad limit": support({ limit: -1 }),
    "bad probability": support({ probabilities: { a1: 2 } }),
    "unknown-name": () => base.query("nothing"),
    syntax: () => base.query("at_t &"),
    priors: () => base.diagnose({ given: "!at_t", fields: ["priors", "evidence", "posteriors"] }),
    "info without tops": async () => ({ ...(await base.info({ tops: false })), database: undefined }),
    "export as DIMACS": () => ({ lines: textLines([...base.export({ maxSize: 3 })].join("\n")) }),
  };
  try {
    for (const [name, work] of Object.entries(calls)) await call(name, work);
  } finally {
    await base.close();
  }
}
