/** `implied` as a configurator uses it, and `--tests` as a troubleshooter does. */
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expectedRows } from "../support/corpus.ts";
import { randomInts } from "../support/generate.ts";
import { CORPUS, check, compileOnce, library, median, ONLY, row, table } from "./harness.ts";

const CONFIGURATIONS = 20;
const CHOICES = 10;
const FAULTS = 50;

const literal = (name, value) => `${value ? "" : "!"}${JSON.stringify(name)}`;

/** Picks open features one by one, at random, and times the `implied` that follows each. */
async function configure(base, features, below, times) {
  const given = [];
  for (let choices = 0; choices <= CHOICES; choices++) {
    const start = performance.now();
    const { implied } = await base.implied({ given, limit: Infinity });
    if (choices > 0) times.push(performance.now() - start);
    const settled = new Set(implied.map((item) => item.literal.replace(/^!/, "")));
    const free = features.filter((name) => !settled.has(name));
    if (free.length === 0) return;
    given.push(literal(free[below(free.length)], below(2)));
  }
}

export async function implied() {
  if (!CORPUS) return;
  const { open } = await library();
  table("implied on a warm base, with --max-head 2", "input", "core", "dead", "median ms", "worst ms");
  for (const [file, units] of expectedRows(CORPUS, "large-cnf").filter(([file]) => ONLY.test(file))) {
    const { database } = compileOnce(join(CORPUS, file), ["--max-head", "2"]);
    const features = [...readFileSync(join(CORPUS, file), "utf8").matchAll(/^c \d+ (\S+)\s*$/gm)].map(
      ([, name]) => name,
    );
    if (features.length === 0) continue;
    const base = await open(database);
    const forced = (await base.implied({ limit: Infinity })).implied;
    check(forced.length === Number(units), file);
    const dead = forced.filter((item) => item.literal.startsWith("!")).length;
    const below = randomInts(1);
    await configure(base, features, below, []);
    const times = [];
    for (let n = 0; n < CONFIGURATIONS; n++) await configure(base, features, below, times);
    row(basename(file), forced.length - dead, dead, median(times).toFixed(1), Math.max(...times).toFixed(1));
    await base.close();
  }
}

const GATES = {
  AND: (inputs) => inputs.every(Boolean),
  NAND: (inputs) => !inputs.every(Boolean),
  OR: (inputs) => inputs.some(Boolean),
  NOR: (inputs) => !inputs.some(Boolean),
  XOR: (inputs) => inputs.filter(Boolean).length % 2 === 1,
  NOT: ([input]) => !input,
  BUFF: ([input]) => input,
};

function netlistOf(text) {
  const declared = (word) => [...text.matchAll(new RegExp(`^${word}\\((.*)\\)`, "gm"))].map(([, name]) => name);
  const gates = [...text.matchAll(/^(\S+) = (\w+)\((.*)\)/gm)];
  return {
    inputs: declared("INPUT"),
    outputs: declared("OUTPUT"),
    gates: new Map(gates.map(([, name, kind, inputs]) => [name, { kind, inputs: inputs.split(", ") }])),
  };
}

/** The value of each wire, when the gate `faulty` gives the opposite of what it should. */
function simulate({ gates }, inputs, faulty) {
  const value = (wire) =>
    inputs.get(wire) ?? GATES[gates.get(wire).kind](gates.get(wire).inputs.map(value)) !== (wire === faulty);
  return value;
}

/** How many inner wires `next` has observed when the faulty gate is the only smallest diagnosis. */
async function observations(base, { inputs, outputs, gates }, value, faulty, next) {
  const given = [...inputs, ...outputs].map((wire) => literal(wire, value(wire)));
  const unseen = new Set([...gates.keys()].filter((wire) => !outputs.includes(wire)));
  for (let count = 0; ; count++) {
    const { diagnoses } = await base.diagnose({ given, fields: ["diagnoses"], faults: true, smallest: true });
    if (diagnoses.count === "1") {
      check(String(diagnoses.items[0].literals) === `!ok_${faulty}`, `the diagnosis of ${faulty}`);
      return count;
    }
    const wire = await next(given, [...unseen]);
    unseen.delete(wire);
    given.push(literal(wire, value(wire)));
  }
}

export async function advice() {
  if (!CORPUS) return;
  const { load } = await library();
  const file = join(CORPUS, "circuits/74283.bench");
  const netlist = netlistOf(readFileSync(file, "utf8"));
  const gates = [...netlist.gates.keys()];
  const base = await load(file, { keep: ["*", "!*"], maxHead: 0 });
  const below = randomInts(1);
  const orders = {
    "as --tests advises": async (given, tests) =>
      (await base.diagnose({ given, tests, fields: ["conflict"] })).tests[0].proposition,
    "at random": (_, wires) => wires[below(wires.length)],
  };
  const faults = [];
  while (faults.length < FAULTS) {
    const inputs = new Map(netlist.inputs.map((wire) => [wire, below(2) === 1]));
    const faulty = gates[below(gates.length)];
    const [sound, value] = [undefined, faulty].map((gate) => simulate(netlist, inputs, gate));
    if (netlist.outputs.some((wire) => sound(wire) !== value(wire))) faults.push({ faulty, value });
  }
  table(`Inner wires of 74283 observed to find each of ${FAULTS} injected faults`, "order", "mean", "most", "s");
  for (const [name, next] of Object.entries(orders)) {
    const start = performance.now();
    const counts = [];
    for (const { faulty, value } of faults) counts.push(await observations(base, netlist, value, faulty, next));
    const mean = counts.reduce((a, b) => a + b) / FAULTS;
    row(name, mean.toFixed(2), Math.max(...counts), ((performance.now() - start) / 1000).toFixed(1));
  }
  await base.close();
}
