/** A real Redis on loopback, and real worker processes. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { createServer } from "node:net";
import { Redis } from "ioredis";
import { afterAll, describe, expect, test } from "vitest";
import { adder } from "../support/generate.ts";
import { range } from "../support/oracle.ts";
import { hasProgram, sandbox, select } from "../support/sandbox.ts";
import { until } from "../support/until.ts";

const box = sandbox();
const PASSWORD = "pa55-w0rd";
box.write("a.kb", "a");

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

function watched(args) {
  const child = box.start(args);
  const seen = { child, stdout: "", stderr: "", exit: once(child, "close").then(([code]) => code) };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].on("data", (chunk) => {
      seen[stream] += chunk;
    });
  }
  return seen;
}

const cleanups = [];
afterAll(() => {
  for (const cleanup of cleanups) cleanup();
});

/** A server for one test. `rules` limit the user that `url` names. */
async function startRedis({ port, rules = [] } = {}) {
  port ??= await freePort();
  const user = ["--user", "limited", "on", `>${PASSWORD}`, "~*", "&*", "+@all", ...rules];
  const server = spawn(
    "redis-server",
    ["--bind", "127.0.0.1", "--port", String(port), "--save", "", "--requirepass", PASSWORD, ...user],
    { cwd: box.folder },
  );
  cleanups.push(() => server.kill("SIGKILL"));
  let log = "";
  server.stdout.on("data", (chunk) => {
    log += chunk;
  });
  await until(() => log.includes("Ready to accept") || server.exitCode !== null);
  // Something else may have taken the port in the meantime.
  if (log.includes("already in use")) return startRedis({ rules });
  const url = (database = 0, password = PASSWORD) => `redis://limited:${password}@127.0.0.1:${port}/${database}`;
  const admin = (database = 0) => {
    const client = new Redis({ host: "127.0.0.1", port, password: PASSWORD, db: database, retryStrategy: null });
    cleanups.push(() => client.disconnect());
    return client.on("error", () => {});
  };
  return {
    server,
    port,
    url,
    admin,
    async worker(database, folder, flags = ["--workers", "1"]) {
      const started = watched(["worker", "--queue", url(database), "--out-dir", folder, ...flags]);
      await until(() => started.stderr.includes("taking jobs"));
      return started;
    },
    /** A batch whose one job is in the queue. */
    async waiting(database, file = "a.kb") {
      const batch = watched(["compile", file, "--queue", url(database)]);
      const client = admin(database);
      await until(async () => (await client.keys("*:wait")).length > 0);
      return batch;
    },
  };
}

/** Unlike `box.run`, it lets the other tests go on. */
async function run(args) {
  const seen = watched(args);
  return { status: await seen.exit, stdout: seen.stdout, stderr: seen.stderr };
}

test("a Redis that cannot be reached is a clear error, without the password", async () => {
  const url = `redis://:${PASSWORD}@127.0.0.1:${await freePort()}`;
  for (const args of [
    ["compile", "a.kb"],
    ["worker", "--out-dir", "none"],
  ]) {
    const { status, stderr } = box.run([...args, "--queue", url]);
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/^error: cannot reach Redis at redis:\/\/127.0.0.1:\d+: .*ECONNREFUSED.*\n$/),
    ]);
  }
  expect(box.run(["compile", "a.kb", "--queue", `redis://:12/${PASSWORD}@127.0.0.1`]).stderr).toMatch(
    /^error: --queue must be a URL(?!.*pa55)/,
  );
});

// Several of these wait out the 15 s for which a batch is patient, so they run side by side.
describe.skipIf(!hasProgram("redis-server")).concurrent("with Redis", () => {
  test.each(["SIGKILL", "SIGSTOP"])(
    "after %s to Redis, a batch gives up and a worker can be stopped",
    async (signal) => {
      const { server, worker, waiting } = await startRedis();
      const [idle, batch, interrupted] = await Promise.all([worker(1, "idle"), waiting(2), waiting(3)]);
      server.kill(signal);
      idle.child.kill("SIGTERM");
      interrupted.child.kill("SIGINT");
      expect(await Promise.all([idle.exit, batch.exit, interrupted.exit])).toEqual([0, 2, 130]);
      expect(batch.stderr).toContain("lost Redis");
      expect(idle.stderr + batch.stderr).not.toContain(PASSWORD);
    },
  );

  test("when Redis is full, a batch says so, and a worker waits for room", async () => {
    const { url, admin, worker, waiting } = await startRedis();
    const [client, stuck] = [admin(), await waiting(0)];
    await client.config("SET", "maxmemory", "1");
    const patient = await worker(0, "full");
    const refused = watched(["compile", "a.kb", "--queue", url()]);
    for (const batch of [refused, stuck]) {
      expect([await batch.exit, batch.stderr]).toEqual([
        2,
        expect.stringMatching(/^error: Redis at \S+ is out of memory/m),
      ]);
    }
    // A worker that asked again at once would have been refused thousands of times a second.
    const info = await client.info();
    const figure = (pattern) => Number(pattern.exec(info)[1]);
    expect(figure(/total_error_replies:(\d+)/) / figure(/uptime_in_seconds:(\d+)/)).toBeLessThan(20);
    await client.config("SET", "maxmemory", "0");
    expect((await run(["compile", "a.kb", "--queue", url()])).status).toBe(0);
    patient.child.kill("SIGTERM");
    expect(await patient.exit).toBe(0);
  });

  test("two workers give a local batch's rows and report, though one is killed in a job", async () => {
    const { url, worker } = await startRedis();
    const names = range(50).map((i) => `${i % 2}/m${i}`);
    for (const [i, name] of names.entries()) box.write(`models/${name}.kb`, `${adder(i < 8 ? 3 : 1)}\nown${i} -> a0`);
    box.write("models/bad.kb", "a &\n& b");
    const local = await run(["compile", "models", "--out-dir", "local"]);

    const doomed = await worker(1, "shared");
    const batch = watched(["compile", "models", "--queue", url(1)]);
    const isBuilding = () =>
      existsSync(box.path("shared/0")) && readdirSync(box.path("shared/0")).some((name) => name.endsWith("-tmp"));
    // It is looked at while it is stopped, so it cannot finish the job before it is killed.
    await until(() => {
      doomed.child.kill("SIGSTOP");
      return isBuilding() || !doomed.child.kill("SIGCONT");
    });
    doomed.child.kill("SIGKILL");
    const workers = await Promise.all(range(2).map(() => worker(1, "shared")));

    expect(await batch.exit).toBe(2);
    expect([batch.stdout.replaceAll("shared/", "local/"), batch.stderr]).toEqual([local.stdout, local.stderr]);
    expect(batch.stderr).toMatch(/models\/bad.kb:2:1: .*50 compiled, 1 failed/s);
    const rows = (folder) =>
      names.map((name) =>
        select(box.path(`${folder}/${name}.db`), "SELECT json_group_array(head || tail) FROM implicate"),
      );
    expect(rows("shared")).toEqual(rows("local"));
    expect(
      workers
        .map(({ stderr }) => stderr)
        .join("")
        .match(/bad.kb:2:1/g),
    ).toHaveLength(1);
    expect(isBuilding()).toBe(false);

    box.write("models/0/m0.kb", "changed");
    const again = watched(["compile", "models", "--queue", url(1), "--update"]);
    await again.exit;
    expect(again.stderr).toContain("1 compiled, 49 up to date, 1 failed");

    for (const { child } of workers) child.kill("SIGTERM");
    expect(await Promise.all(workers.map(({ exit }) => exit))).toEqual([0, 0]);
    expect([doomed, batch, ...workers].map(({ stdout, stderr }) => stdout + stderr).join("")).not.toContain(PASSWORD);
  });

  test("bounds and --partial travel with a job", async () => {
    const { url, worker } = await startRedis();
    await worker(1, "bounded");
    box.write("adder.kb", adder(2));
    const args = [
      "compile",
      "adder.kb",
      "--max-head",
      "2",
      "--max-order",
      "1",
      "--cut-off",
      "0.001",
      "--partial",
      "--json",
    ];
    const [queued, local] = await Promise.all([run([...args, "--queue", url(1)]), run(args)]);
    expect(JSON.parse(queued.stdout)).toMatchObject({ maxHead: 2, maxOrder: 1, cutOff: 0.001 });
    expect(local.status).toBe(0);
    for (const query of ["SELECT * FROM implicate", "SELECT fingerprint FROM base"])
      expect(select(box.path("bounded/adder.db"), query)).toEqual(select(box.path("adder.db"), query));
  });

  test("includes travel with a job, and a job can write only within the worker's folder", async () => {
    const { url, worker } = await startRedis();
    mkdirSync(box.path("outside"));
    await worker(2, "inside");
    symlinkSync(box.path("outside"), box.path("inside/link"));
    box.write(
      "tree/data.xml",
      '<opsa-mef><model-data><define-basic-event name="e"><float value="0.5"/></define-basic-event></model-data></opsa-mef>',
    );
    box.write(
      "tree/top.xml",
      `<opsa-mef xmlns:xi="http://www.w3.org/2001/XInclude"><define-fault-tree name="t"><define-gate name="top"><event name="e"/></define-gate></define-fault-tree>
       <xi:include href="data.xml" xpointer="xpointer(/opsa-mef/*)"/></opsa-mef>`,
    );
    const compile = (output) => run(["compile", "tree/top.xml", "--queue", url(2), "-o", output]);
    expect((await compile("deep/t.db")).status).toBe(0);
    expect(JSON.parse(box.run(["query", "inside/deep/t.db", "top", "--json"]).stdout).support).toBe(0.5);
    for (const output of ["../outside/t.db", box.path("outside/t.db"), "link/t.db", "link/new/t.db"]) {
      expect(await compile(output)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("not within the worker's folder"),
      });
    }
    expect(readdirSync(box.path("outside"))).toEqual([]);
  });

  test("a wrong password is a clear error", async () => {
    const { url } = await startRedis();
    const { status, stderr } = await run(["compile", "a.kb", "--queue", url(0, "not-it")]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/cannot reach Redis(?!.*not-it).*WRONGPASS/)]);
  });

  test("with no worker it says so, and Ctrl-C withdraws its jobs", async () => {
    const { url, worker, waiting } = await startRedis();
    const batch = await waiting(3, box.write("withdrawn.kb", "a"));
    batch.child.kill("SIGINT");
    expect([await batch.exit, batch.stderr]).toEqual([130, expect.stringContaining("no worker")]);
    await worker(3, "later");
    expect((await run(["compile", "a.kb", "--queue", url(3)])).status).toBe(0);
    expect(readdirSync(box.path("later"))).toEqual(["a.db"]);
  });

  test.each(["restarted", "flushed"])("when Redis is %s and loses its jobs, a batch gives up", async (how) => {
    const { server, port, admin, waiting } = await startRedis();
    const batch = await waiting(0);
    if (how === "flushed") await admin().flushall();
    else {
      server.kill();
      await once(server, "exit");
      await startRedis({ port });
    }
    expect([await batch.exit, batch.stderr]).toEqual([2, expect.stringContaining("lost Redis")]);
  });

  test.each(["-info", "-client|list", "-@dangerous -client -xread"])("a user with %s can do all", async (rules) => {
    const { url, worker } = await startRedis({ rules: rules.split(" ") });
    const started = await worker(0, rules.replace(/\W/g, ""));
    const { status, stdout, stderr } = await run(["compile", "a.kb", "-o", "a.db", "--queue", url()]);
    expect([status, stdout + stderr]).toEqual([0, expect.stringContaining("1 prime implicate")]);
    started.child.kill("SIGTERM");
    expect(await started.exit).toBe(0);
    expect(started.stderr + stderr).not.toContain("NOPERM");
  });

  test.each(["-@scripting", "-@write"])("a user with %s gets a clear error", async (rule) => {
    const { url } = await startRedis({ rules: [rule] });
    for (const args of [
      ["compile", "a.kb"],
      ["worker", "--out-dir", "none"],
    ]) {
      const { status, stderr } = await run([...args, "--queue", url()]);
      expect([status, stderr]).toEqual([2, expect.stringMatching(/error: Redis at \S+ refused a command/)]);
    }
  });

  test("a job may use all of the worker's memory, or less if it says so", async () => {
    const { url, worker } = await startRedis();
    await worker(0, "memory", ["--workers", "4", "--max-memory", "2"]);
    const compile = (...flags) => run(["compile", "large.kb", "--queue", url(), ...flags]);
    box.write("large.kb", adder(16));
    expect((await compile("--max-memory", "100")).stderr).toContain("out of memory (2 MB)");
    expect((await compile("--max-memory", "1")).stderr).toContain("out of memory (1 MB)");
  });
});
