/** Batches through the command, and load on the server. The load comes from wrk, on loopback. */
import { spawn, spawnSync } from "node:child_process";
import { once as event } from "node:events";
import { adder, ruleQuery, rules } from "../support/generate.ts";
import { range } from "../support/oracle.ts";
import { clausesOver, shuffled } from "./clauses.ts";
import {
  check,
  compileOnce,
  IMPLICATE,
  library,
  megabytes,
  ONLY,
  once,
  repeated,
  row,
  seconds,
  sideBySide,
  table,
  whole,
  write,
} from "./harness.ts";

export function queries() {
  const { database } = compileOnce(write("adder.kb", adder(4)), ["--max-rows", "0"]);
  const clauses = clausesOver(database, 3, 8, 200_000).texts;
  table(
    "A batch of distinct clauses on a 4-bit adder, supports and support",
    "queries",
    "workers",
    "s",
    "queries/s",
    "MB",
  );
  const count = clauses.length;
  const file = write("queries.txt", clauses.join("\n"));
  const command = (input, workers) => [
    ...IMPLICATE,
    "query",
    database,
    "--batch",
    input,
    "--fields",
    "supports,support",
    "--workers",
    String(workers),
  ];
  const show = (how, result) =>
    row(whole(count), how, seconds(result), whole(count / result.seconds), megabytes(result));
  const [one, two] = [1, 2].map((workers) =>
    repeated(() => once(command(file, workers), { filter: "cksum", timeout: 600 })),
  );
  check(one.finished && one.stdout === two.stdout, "the batch");
  const halves = [0, 1].map((half) =>
    write(`half${half}.txt`, clauses.slice((half * count) / 2, ((half + 1) * count) / 2).join("\n")),
  );
  show(1, one);
  show(2, two);
  show(
    "2 processes",
    repeated(() => sideBySide(halves.map((half) => command(half, 1)))),
  );
}

export function memory() {
  const size = 250_000;
  const { database } = compileOnce(write("rules.kb", rules(size)));
  const order = shuffled(range(size));
  const plain = (n) => ruleQuery(size, n);
  const own = (more) => (n) => JSON.stringify({ hypothesis: plain(n), ...more(n) });
  const given = own((n) => ({ given: `!(${plain((n + 1000) % size)})` }));
  const probabilities = own((n) => ({ probabilities: { [`a${n % 97}`]: n / size } }));
  table("Batches on 250,000 rows, one worker", "each line", "lines", "flags", "CPU s", "MB");
  for (const [name, line, count, flags] of [
    ["a clause", plain, 1, []],
    ["a clause", plain, 25_000, []],
    ["a clause", plain, size, []],
    ["a clause", plain, size, ["--max-memory", "64"]],
    ["its own `given`", given, 20_000, []],
    ["its own `given`", given, 100_000, []],
    ["its own `probabilities`", probabilities, 20_000, []],
  ].filter(([name]) => ONLY.test(name))) {
    const batch = write("batch.txt", order.slice(0, count).map(line).join("\n"));
    const rest = ["--batch", batch, "--fields", "support", "--workers", "1", ...flags];
    const ours = repeated(() => once([...IMPLICATE, "query", database, ...rest], { filter: "wc -l" }));
    check(ours.finished && Number(ours.stdout) === count, name);
    row(name, whole(count), flags.join(" "), ours.cpuSeconds.toFixed(2), megabytes(ours));
  }
}

const CONSTANT = `
  const app = (await import("fastify")).default();
  app.get("/query", (_, reply) => { reply.type("application/json").send(process.argv[1]); });
  console.log(JSON.stringify({ url: await app.listen({ host: "127.0.0.1", port: 0 }) }));`;

/** Asks the paths in turn, and compares each reply with the library's answer. */
const script = (file) => `
  local requests, answers, turn = {}, {}, 0
  local threads = {}
  wrong, busy = 0, 0
  function setup(thread) table.insert(threads, thread) end
  function init()
    for line in io.lines(${JSON.stringify(file)}) do
      local path, answer = line:match("(%S+) (.*)")
      table.insert(requests, wrk.format("GET", path))
      answers[answer] = true
    end
  end
  function request() turn = turn % #requests + 1; return requests[turn] end
  function response(status, _, body)
    if status == 503 then busy = busy + 1 elseif not answers[body] then wrong = wrong + 1 end
  end
  function done(summary, latency)
    local e = summary.errors
    print("RESULT", summary.requests * 1e6 / summary.duration, latency:percentile(99) / 1000, threads[1]:get("busy"),
      threads[1]:get("wrong") + e.connect + e.read + e.write + e.timeout)
  end`;

async function load(command, lua) {
  const server = spawn(command[0], command.slice(1), { stdio: ["ignore", "pipe", "inherit"] });
  try {
    const { url } = JSON.parse((await event(server.stdout, "data"))[0]);
    const { stdout } = spawnSync("wrk", ["-t1", "-c64", "-d30s", "-s", lua, url], { encoding: "utf8" });
    return /RESULT\t(.*)/.exec(stdout)[1].split("\t").map(Number);
  } finally {
    server.kill();
  }
}

export async function http() {
  if (spawnSync("wrk", ["--version"]).error) return console.log("\nThe HTTP section needs wrk.");
  const { open } = await library();
  const size = 100_000;
  const { database } = compileOnce(write("rules.kb", rules(size)));
  const base = await open(database);
  const lines = [];
  for (const clause of range(size).map((n) => ruleQuery(size, (n * 7919) % size))) {
    lines.push(`/query?hypothesis=${encodeURIComponent(clause)} ${JSON.stringify(await base.query(clause))}`);
  }
  await base.close();
  const lua = write("load.lua", script(write("load.txt", lines.join("\n"))));
  table(
    "30 s of load from 64 connections: 100,000 short clauses in turn, all fields",
    "server",
    "requests/s",
    "p99 ms",
    "503s",
    "wrong",
  );
  for (const [name, command] of [
    [
      "Fastify, returning a constant",
      [process.execPath, "--input-type=module", "-e", CONSTANT, lines[0].slice(lines[0].indexOf(" ") + 1)],
    ],
    ["implicate serve", [...IMPLICATE, "serve", database, "--port", "0", "--json"]],
  ]) {
    const [rate, p99, busy, wrong] = await load(command, lua);
    check(wrong === 0, name);
    row(name, whole(rate), p99.toFixed(1), busy, wrong);
  }
}
