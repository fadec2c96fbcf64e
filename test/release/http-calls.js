/** Every route by GET and POST, and what /openapi.json declares, from one server on a port of its own choosing. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, renameSync } from "node:fs";
import { createInterface } from "node:readline";
import { BATCH } from "./command-calls.js";
import { jsonLines, setOf } from "./session.js";

const ORIGIN = "https://example.org";
const FLAGS = `--host 127.0.0.1 --port 0 --timeout 60 --max-queue 8 --max-body 4096 --cors ${ORIGIN} --max-memory 512 --workers 1 --json`;

const questions = (hypothesis, given) => ({
  query: { hypothesis, given, limit: 2 },
  importance: { hypothesis, limit: 2 },
  implied: { given, limit: 3 },
  conflicts: { given, maxSize: 3 },
  diagnose: { given, faults: true, smallest: true },
  explain: { hypothesis, limit: 1 },
  symbols: { kind: "assumption", offset: 1, limit: 2 },
});

/** The dotted names of the fields that a schema allows, however it is put together. */
function fieldsOf(schema, document, prefix = "") {
  if (typeof schema !== "object" || schema === null) return [];
  const target = schema.$ref
    ?.split("/")
    .slice(1)
    .reduce((node, key) => node[key], document);
  const parts = [target, schema.items, schema.additionalProperties, schema.anyOf, schema.oneOf, schema.allOf].flat();
  return [
    ...parts.flatMap((part) => fieldsOf(part, document, prefix)),
    ...Object.entries(schema.properties ?? {}).flatMap(([name, field]) => [
      prefix + name,
      ...fieldsOf(field, document, `${prefix}${name}.`),
    ]),
  ];
}

function declared({ parameters = [], requestBody, responses }, document) {
  const fields = (body) =>
    setOf(Object.values(body?.content ?? {}).flatMap(({ schema }) => fieldsOf(schema, document)));
  return {
    parameters: setOf(parameters.map(({ name }) => name)),
    body: fields(requestBody),
    replies: Object.fromEntries(Object.entries(responses).map(([status, reply]) => [status, fields(reply)])),
  };
}

async function requests({ path, call }, url) {
  let file = "network";
  const request = (route, body) => {
    const text = typeof body === "object" ? JSON.stringify(body) : body;
    return call(`${file}: ${body ? `POST ${route} ${text.slice(0, 120)}` : `GET ${route}`}`, async () => {
      const reply = await fetch(url + route, {
        method: body ? "POST" : "GET",
        body: text,
        headers: { origin: ORIGIN },
      });
      const [type, content] = [reply.headers.get("content-type").split(";")[0], await reply.text()];
      const cors = reply.headers.get("access-control-allow-origin");
      return { status: reply.status, type, cors, json: type.includes("json") ? jsonLines(content) : undefined };
    });
  };
  async function askAll(hypothesis, given) {
    await request("/info");
    for (const [route, options] of Object.entries(questions(hypothesis, given))) {
      await request(`/${route}?${new URLSearchParams(options)}`);
      await request(`/${route}`, options);
    }
  }

  const document = await (await fetch(`${url}/openapi.json`)).json();
  for (const [route, methods] of Object.entries(document.paths))
    for (const [method, operation] of Object.entries(methods))
      await call(`OpenAPI ${method} ${route}`, () => declared(operation, document));

  await askAll("at_t", "!at_a");
  for (const route of ["/health", "/info?tops=false", "/", "/page.js", "/page.css", "/icon.svg", "/nowhere", "/query"])
    await request(route);
  for (const rest of [
    "nothing",
    "at_t&given=!at_s",
    "at_t&colour=red",
    "at_t&fields=support,orders&via=search&timeout=30",
    "at_t&containing=link_sa&containing=link_ab&all=true",
    "at_t&fields=support&sensitivity=true&degreeMethod=abraham&bounds=1",
  ])
    await request(`/query?hypothesis=${rest}`);
  await request("/symbols?search=AT&all=true");
  await request("/symbols", { search: "link_sa", probabilities: { link_sa: 0.5 } });
  await request("/query", { hypothesis: "at_t", probabilities: { link_sa: 0.5 }, limit: "1", given: null });
  await request("/query", { hypothesis: "at_t", fields: "support" });
  await request("/query", { hypothesis: "at_t", limit: false });
  await request("/query", "{");
  await request("/batch?fields=support", `${BATCH}nothing\n`);
  await request("/query", { hypothesis: "a".repeat(5000) });

  // The server follows its path.
  for (const [name, hypothesis, given] of [
    ["format-1", "!burglary", "burglary"],
    ["format-2", "online", "!sync_light"],
  ]) {
    file = name;
    copyFileSync(path(`${name}.db`), path("next.db"));
    renameSync(path("next.db"), path("served.db"));
    await askAll(hypothesis, given);
  }
}

export async function http(session) {
  const { release, library, path, source, call } = session;
  await library.compile(source("data/network.kb"), path("served.db"), { workers: 1 });
  const args = [release.command, "serve", path("served.db"), ...FLAGS.split(" ")];
  const server = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
  const exit = once(server, "exit");
  try {
    const { value } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    await call("serve --json", () => setOf(Object.keys(JSON.parse(value))));
    await requests(session, JSON.parse(value).url);
  } finally {
    server.kill("SIGTERM");
  }
  await call("exit on SIGTERM", () => exit);
}
