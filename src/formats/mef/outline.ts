/** What the file keeps of a walk for people: the paths to each sequence, and the trees' functional events. */

import type { EventTreeOutline, Labelled, Sequence, Step } from "../../logic/risk.js";
import { cached } from "../../once.js";
import { labelOf } from "./element.js";
import type { EventTree } from "./event-trees.js";
import type { Definition } from "./namespace.js";
import { areOpposed, type Fork, type Graph, isChoice, isFork, type Path } from "./paths.js";
import type { Named } from "./writer.js";

/** Named branches can make the paths to one sequence exponentially many. */
const KEPT_PATHS = 100;

/** A path from the start, with the place of each step among the paths of its fork. */
type Route = readonly { readonly step: Step; readonly place: number }[];

interface Routes {
  readonly first: readonly Route[];
  readonly count: bigint;
}

export function labelled({ name, element }: Named): Labelled {
  const description = labelOf(element);
  return description === undefined ? { name } : { name, description };
}

function inTreeOrder(a: Route, b: Route): number {
  const at = a.findIndex(({ place }, i) => place !== b[i]?.place);
  return at < 0 ? 0 : a[at].place - b[at].place;
}

const joined = (parts: readonly Routes[]): Routes => ({
  first: parts
    .flatMap(({ first }) => first)
    .sort(inTreeOrder)
    .slice(0, KEPT_PATHS),
  count: parts.reduce((sum, { count }) => sum + count, 0n),
});

/** Gives the paths that end in any of some sequences. */
export function pathsIn(graph: Graph): (ends: readonly Definition[]) => Pick<Sequence, "paths" | "pathCount"> {
  const arriving = new Map<Fork | Definition, Routes[]>();
  const arrive = ({ ends }: Path, routes: Routes): void => {
    for (const end of ends) cached(arriving, end, () => []).push(routes);
  };
  arrive(graph.first, { first: [[]], count: 1n });
  for (const fork of graph.forks.toReversed()) {
    const before = joined(arriving.get(fork) ?? []);
    for (const [place, path] of fork.paths.entries()) {
      const step = { eventTree: fork.tree.name, functionalEvent: fork.event.name, state: path.state };
      arrive(path, { first: before.first.map((route) => [...route, { step, place }]), count: before.count });
    }
  }
  return (ends) => {
    const routes = joined(ends.flatMap((end) => arriving.get(end) ?? []));
    return { paths: routes.first.map((route) => route.map(({ step }) => step)), pathCount: String(routes.count) };
  };
}

/** The sequences beyond two paths of a fork that are not plainly exclusive. Any other sequence excludes all the rest. */
export function overlappingIn({ forks }: Graph): ReadonlySet<Fork | Definition> {
  const beyond = new Set<Fork | Definition>();
  for (const fork of forks.toReversed()) {
    const isOneChoice = isChoice(fork);
    const excludes = (a: Path, b: Path): boolean =>
      a === b ||
      (isOneChoice && a.weight !== undefined && b.weight !== undefined) ||
      areOpposed(a, b) ||
      areOpposed(b, a);
    for (const path of fork.paths)
      if (beyond.has(fork) || !fork.paths.every((other) => excludes(path, other)))
        for (const end of path.ends) beyond.add(end);
  }
  return new Set([...beyond].filter((end) => !isFork(end)));
}

export function outlinesOf(trees: Iterable<EventTree>, walks: readonly Graph[]): EventTreeOutline[] {
  const states = new Map<Definition, Set<string>>();
  // A fork with all the states shows their order best.
  for (const { event, paths } of walks.flatMap(({ forks }) => forks).sort((a, b) => b.paths.length - a.paths.length))
    states.set(event, new Set([...(states.get(event) ?? []), ...paths.map(({ state }) => state)]));
  return Array.from(trees, (tree) => ({
    ...labelled(tree),
    functionalEvents: Array.from(tree.functionalEvents.all(), (event) => ({
      ...labelled(event),
      states: [...(states.get(event) ?? [])],
    })),
  }));
}
