/**
 * Finds the sequences of a walk that no proposition stands for exactly.
 *
 * The standard multiplies the numbers along a path, and adds up the paths of a sequence. A disjunction has that
 * probability when the numbers are probabilities, and the paths exclude each other.
 */
import type { Expression } from "../../logic/expression/expression.js";
import { sum } from "../../logic/expression/operations.js";
import { Fault, mention } from "../fault.js";
import { LEAST_SLACK } from "../probability.js";
import type { Expressions } from "./expressions.js";
import type { Definition } from "./namespace.js";
import {
  areOpposed,
  expressionOf,
  type Fork,
  type Graph,
  isChoice,
  isFork,
  type Path,
  ROUNDING,
  totalOf,
  weighted,
} from "./paths.js";

/** What lies on a path and beyond it. */
interface Beyond {
  readonly sequences: ReadonlySet<string>;
  readonly events: ReadonlySet<Definition>;
  readonly hasNumbers: boolean;
}

/** Scales a fork's numbers to a sum of 1, if they are above it by no more than their rounding explains. */
export function undoRounding(fork: Fork, expressions: Expressions): void {
  const paths = weighted(fork.paths);
  const total = totalOf(paths);
  const allowed = Math.max(LEAST_SLACK, sum(paths.map(({ slack = 0 }) => slack)));
  if (isChoice(fork) || total > 1 + allowed + ROUNDING) return;
  // The numbers of opposed paths are independent events, which need not sum to 1.
  if (paths.every((a, i) => paths.slice(0, i).every((b) => areOpposed(a, b)))) return;
  const { expression: all } = expressions.shared(["add", ...paths.map(expressionOf)], fork.element);
  const isNear: Expression = ["and", ["geq", all, 1 - ROUNDING], ["leq", all, 1 + allowed + ROUNDING]];
  expressions.require(isNear, fork.element, `the sum of the numbers of ${mention(fork.event.name)}`);
  for (const path of paths) {
    if (typeof all !== "number") path.expression = ["div", expressionOf(path), all];
    path.weight = (path.weight ?? 0) / total;
  }
}

/** Two paths that collect the same formulas, or none, and no numbers, and yet lead to different places. */
export function indistinctPaths({ paths }: Fork): [Path, Path] | undefined {
  const seen = new Map<string, Path>();
  for (const path of paths) {
    if (path.weight !== undefined || path.refusal !== undefined) continue;
    const key = JSON.stringify(path.formulas);
    const twin = seen.get(key) ?? path;
    if (twin.ends[0] !== path.ends[0]) return [twin, path];
    seen.set(key, twin);
  }
  return undefined;
}

const merge = (parts: readonly Beyond[]): Beyond => ({
  sequences: new Set(parts.flatMap(({ sequences }) => [...sequences])),
  events: new Set(parts.flatMap(({ events }) => [...events])),
  hasNumbers: parts.some(({ hasNumbers }) => hasNumbers),
});

const shown = (value: number): number => Number(value.toPrecision(13));

/** By the key of a sequence, why it is left out. Sequences that share a key count as one. */
export function inexactSequences({ first, forks }: Graph, keyOf: (sequence: Definition) => string): Map<string, Fault> {
  const refused = new Map<string, Fault>();
  const refuse = (sequences: Iterable<string>, refusal: Fault): void => {
    for (const name of sequences) if (!refused.has(name)) refused.set(name, refusal);
  };
  const known = new Map<Fork, Beyond>();

  function check({ ends, weight, refusal, element }: Path): Beyond {
    const sequences = new Set(ends.flatMap((end) => (isFork(end) ? [] : keyOf(end))));
    const own = { sequences, events: new Set<Definition>(), hasNumbers: weight !== undefined };
    const beyond = merge([own, ...ends.filter(isFork).flatMap((fork) => known.get(fork) ?? [])]);
    if (refusal !== undefined) refuse(beyond.sequences, refusal);
    if (weight !== undefined && weight > 1 + ROUNDING)
      refuse(
        beyond.sequences,
        new Fault(element, `the numbers collected from here come to ${shown(weight)}, which is no probability`),
      );
    return beyond;
  }

  for (const fork of forks) {
    const { paths, event, element } = fork;
    const name = mention(event.name);
    const beyond = paths.map(check);
    const isOneChoice = isChoice(fork);
    paths.forEach((a, i) => {
      if (beyond[i].events.has(event))
        refuse(beyond[i].sequences, new Fault(a.element, `a path from here forks on ${name} a second time`));
      for (const [j, b] of paths.slice(0, i).entries()) {
        if (a.weight !== undefined && b.weight !== undefined) {
          if (isOneChoice || areOpposed(a, b)) continue;
          const message = `the numbers that the paths of ${name} collect sum to ${shown(totalOf(paths))}, which is above 1`;
          refuse([...beyond[i].sequences, ...beyond[j].sequences], new Fault(element, message));
        } else if (
          (beyond[i].hasNumbers || beyond[j].hasNumbers) &&
          (a.formulas.length === 0 || b.formulas.length === 0)
        ) {
          const message = `the paths ${mention(b.state)} and ${mention(a.state)} of ${name} do not exclude each other, so the numbers along them cannot be added`;
          const shared = [...beyond[i].sequences].filter((each) => beyond[j].sequences.has(each));
          refuse(shared, new Fault(element, message));
        }
      }
    });
    known.set(fork, merge([...beyond, { sequences: new Set(), events: new Set([event]), hasNumbers: false }]));
  }
  check(first);
  return refused;
}
