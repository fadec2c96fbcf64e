/** The event trees of a nuclear plant: compile, then ask for every sequence's probability. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expectedRows } from "../support/corpus.ts";
import {
  CORPUS,
  check,
  compileOnce,
  IMPLICATE,
  megabytes,
  ONLY,
  once,
  repeated,
  row,
  seconds,
  table,
  write,
} from "./harness.ts";

/** The model with each basic event of probability 0 or 1 made a house event. */
function withConstants(xml) {
  const certain = new Set();
  const definition = /<define-basic-event name="([^"]+)"[^>]*>.*?<\/define-basic-event>/gs;
  const defined = xml.replace(definition, (text, name) => {
    const value = Number(/<float value="([^"]+)"/.exec(text)?.[1]);
    if (value !== 0 && value !== 1) return text;
    certain.add(name);
    return `<define-house-event name="${name}"><constant value="${value === 1}"/></define-house-event>`;
  });
  return defined.replace(/<basic-event name="([^"]+)"/g, (text, name) =>
    certain.has(name) ? `<house-event name="${name}"` : text,
  );
}

function compileAndQuery(file, flags, sequences) {
  const compiled = compileOnce(file, ["--max-rows", "0", ...flags]);
  if (!compiled.finished) return compiled;
  const batch = write("sequences.txt", sequences.map(([, name]) => name).join("\n"));
  const asked = once([...IMPLICATE, "query", compiled.database, "--batch", batch, "--fields", "support"]);
  const lines = asked.stdout.split("\n");
  for (const [i, [, name, known]] of asked.finished ? sequences.entries() : []) {
    const { support } = JSON.parse(lines[i]);
    check(support !== null && Math.abs(support - known) <= 1e-5 * known, `${name} of ${file}`);
  }
  return {
    finished: asked.finished,
    seconds: compiled.seconds + asked.seconds,
    megabytes: Math.max(compiled.megabytes, asked.megabytes),
  };
}

export function plants() {
  if (!CORPUS) return;
  const hasScram = spawnSync("scram", ["--version"]).status === 0;
  const expected = expectedRows(CORPUS, "event-trees").filter(([file]) => file.startsWith("pwr/") && ONLY.test(file));
  table(
    "Event trees: compile, then query every sequence. SCRAM has the certain events as constants, and lists sets of up to 6",
    "model",
    "sequences",
    ...["as published", "`--fix-certain`", "SCRAM"].flatMap((way) => [`${way} s`, "MB"]),
  );
  for (const name of new Set(expected.map(([file]) => file))) {
    const file = join(CORPUS, "event-trees", name);
    const sequences = expected.filter(([own]) => own === name);
    const ours = [[], ["--fix-certain"]].map((flags) => repeated(() => compileAndQuery(file, flags, sequences)));
    const copy = write("constants.xml", withConstants(readFileSync(file, "utf8")));
    const scram = () => once(["scram", "--bdd", "--probability", "true", "-l", "6", copy], { filter: "wc -c" });
    const cells = (result) => [seconds(result), megabytes(result)];
    row(
      basename(name, ".xml"),
      sequences.length,
      ...ours.flatMap(cells),
      ...(hasScram ? cells(repeated(scram)) : ["not installed", ""]),
    );
  }
}
