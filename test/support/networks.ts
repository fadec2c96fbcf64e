/** Networks and Bayesian networks as `.kb`. */

/** `csv` has the columns from, to and probability. Node `x` becomes the proposition `"n x"`. */
export function networkKb(csv, source) {
  const links = csv
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.trim().split(","));
  const lines = links.flatMap(([from, to, probability], i) => [
    `assume "e ${i}" ${probability}`,
    `"e ${i}" -> ("n ${from}" <-> "n ${to}")`,
  ]);
  const nodes = [...new Set(links.flatMap((link) => link.slice(0, 2)))].map((node) => `"n ${node}"`);
  return { text: [...lines, `"n ${source}"`].join("\n"), nodes };
}

/** State `s` of node `X` becomes the proposition `"X=s"`, and each row of a table a choice. */
export function bayesianKb(bif) {
  const words = (text) => text.split(",").map((word) => word.trim());
  const states = new Map(
    Array.from(bif.matchAll(/variable (\S+) \{\s*type discrete \[ \d+ \] \{([^}]*)\}/g), ([, node, all]) => [
      node,
      words(all),
    ]),
  );
  const lines = [...states].map(([node, all]) => `exactly(1, ${all.map((state) => `"${node}=${state}"`).join(", ")})`);
  let rows = 0;
  for (const [, node, parents, body] of bif.matchAll(/probability \( (\S+) (?:\| ([^)]*))?\) \{([^}]*)\}/g)) {
    for (const [, given, numbers] of body.matchAll(/(?:table|\((.*)\)) ([^;()]*);/g)) {
      const row = `r${rows++}`;
      const conditions = given === undefined ? [] : words(given).map((state, i) => `"${words(parents)[i]}=${state}"`);
      lines.push(
        `choose "${row}": ${words(numbers)
          .map((number, i) => `s${i} ${number}`)
          .join(", ")}`,
      );
      for (const [i, state] of states.get(node).entries())
        lines.push(`${[...conditions, `"${row}.s${i}"`].join(" & ")} -> "${node}=${state}"`);
    }
  }
  return lines.join("\n");
}

/** `X=s & Y=t` as a formula of that base. */
export const bayesianFormula = (text) =>
  text
    .split(" & ")
    .map((state) => `"${state}"`)
    .join(" & ");
