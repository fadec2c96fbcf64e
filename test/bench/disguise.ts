/** The same model with its lines in another order and other names. `rename` translates a formula about it. */

export const asWritten = (text) => ({ text, rename: (formula) => formula });

function shuffle(items, random) {
  return items
    .map((item) => [random(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}

/** Gives each name a number from 1, in a random order. */
const numbered = (names, random) => new Map(shuffle([...new Set(names)], random).map((name, i) => [name, i + 1]));

/** For the bases of `support/networks.ts`, which quote every name. A choice's value keeps its ending, such as `.s0`. */
export function disguisedKb(text, random) {
  const quoted = /"([^"]*?)(\.s\d+)?"/g;
  const numbers = numbered(
    Array.from(text.matchAll(quoted), ([, name]) => name),
    random,
  );
  const rename = (formula) => formula.replace(quoted, (_, name, value = "") => `"x${numbers.get(name)}${value}"`);
  return { text: shuffle(rename(text).split("\n"), random).join("\n"), rename };
}

/** For DIMACS with a clause on each line, and weights on `w` lines or in `c p weight` comments. Other comments go. */
export function disguisedDimacs(text, random) {
  const lines = text.split("\n").map((line) => line.trim());
  const header = lines.find((line) => line.startsWith("p "));
  const numbers = numbered(
    Array.from({ length: Number(header.split(/\s+/)[2]) }, (_, i) => i + 1),
    random,
  );
  const renumber = (digits) => numbers.get(Number(digits)) ?? digits;
  const weights = lines.filter((line) => /^(w|c p weight)\s/.test(line)).map((line) => line.replace(/\d+/, renumber));
  const clauses = lines.filter((line) => /^-?\d/.test(line)).map((line) => line.replace(/\d+/g, renumber));
  return { text: [header, ...shuffle(weights, random), ...shuffle(clauses, random), ""].join("\n") };
}

export function disguisedBench(text, random) {
  const lines = text
    .replace(/#.*/g, "")
    .split("\n")
    .filter((line) => line.trim() !== "");
  // A word before a bracket is a keyword or the kind of a gate.
  const wire = /\b\w+\b(?!\s*\()/g;
  const numbers = numbered(lines.join("\n").match(wire), random);
  const rename = (formula) => formula.replace(wire, (name) => `x${numbers.get(name)}`);
  return { text: shuffle(lines.map(rename), random).join("\n"), rename };
}
