/** A feature model's tree, with what is chosen, forced and open, and how many products remain. */

import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Feature } from "../../logic/feature-tree.js";
import { foldName, quoteName } from "../../logic/names.js";
import { descriptionOf } from "../../questions/descriptions.js";
import type { Features } from "../../questions/features.js";
import { counted, grouped } from "../../text.js";
import { SearchField, Select } from "../parts/controls.js";
import { Description, Name } from "../parts/literal.js";
import { Pager, usePage } from "../parts/pager.js";
import { Panel } from "../parts/panel.js";
import { TruthSwitch } from "../parts/truth-switch.js";
import { useAsking } from "../question.js";
import { useReply } from "../use-reply.js";

/** Only a page of rows is drawn, so the size of the tree does not slow the screen. */
const ROWS = 25;
const STATES = ["chosen", "forced", "open"];
const FILTERS = { "": "All", ...Object.fromEntries(STATES.map((state) => [state, state])) };

interface Row extends Feature {
  readonly depth: number;
  /** How many features are under it, at any depth. */
  below: number;
}

/** Depth first, so that the features under a row are the `below` rows after it. */
function rowsOf(tree: readonly Feature[]): Row[] {
  const children = new Map<string | null, Feature[]>([[null, []], ...tree.map(({ name }): [string, []] => [name, []])]);
  for (const feature of tree.toReversed()) children.get(feature.parent)?.push(feature);
  const rows = new Map<string | null, Row>();
  const stack = children.get(null) ?? [];
  for (let feature = stack.pop(); feature; feature = stack.pop()) {
    rows.set(feature.name, { ...feature, depth: (rows.get(feature.parent)?.depth ?? -1) + 1, below: 0 });
    for (const child of children.get(feature.name) ?? []) stack.push(child);
  }
  for (const { parent, below } of [...rows.values()].reverse()) {
    const above = rows.get(parent);
    if (above) above.below += below + 1;
  }
  return [...rows.values()];
}

/** How many levels are open at first: as many as fit on a page, and at least the root's. */
function openLevels(rows: readonly Row[]): number {
  return Math.max(1, (rows.map(({ depth }) => depth).sort((a, b) => a - b)[ROWS] ?? Number.POSITIVE_INFINITY) - 1);
}

/** A group is numbered where its parent has others of its kind. */
function roleOf({ parent, group, groupIndex, min, max }: Feature, all: readonly Feature[]): string {
  if (group === null || group === "mandatory" || group === "optional") return group ?? "root";
  const role = { or: "or", alternative: "alternative", cardinality: `${min} to ${max}` }[group];
  const hasRivals = all.some(
    (other) => other.parent === parent && other.group === group && other.groupIndex !== groupIndex,
  );
  return hasRivals ? `${role}, group ${groupIndex + 1}` : role;
}

function Products({ isRefused }: { isRefused: boolean }): JSX.Element {
  const { given } = useAsking();
  const { value, failure, isBusy } = useReply("count", { given });
  if (isBusy)
    return (
      <p class="products hint" aria-busy="true">
        Counting the products…
      </p>
    );
  if (!value)
    return <p class="products hint">{!isRefused && `The products could not be counted: ${failure?.message}`}</p>;
  const { count } = value;
  const text = count.length > 15 ? `about ${count[0]}.${count.slice(1, 4)}e${count.length - 1}` : grouped(count);
  return (
    <p class="products verdict" role="status" title={count}>
      <strong>{text}</strong> {count === "1" ? "product remains" : "products remain"}
    </p>
  );
}

export function FeatureTree({ model, isRefused }: { model: Features; isRefused: boolean }): JSX.Element {
  const { given, change } = useAsking();
  const reply = useReply("features", given.length > 0 && !isRefused ? { given } : undefined);
  const found = given.length > 0 ? reply.value : model;
  const all = useMemo(() => rowsOf(model.tree ?? []), [model]);
  const levels = useMemo(() => openLevels(all), [all]);
  const [toggled, setToggled] = useState<ReadonlyMap<string, boolean>>(new Map());
  const [search, setSearch] = useState("");
  const [only, setOnly] = useState("");
  const page = usePage(ROWS, [search, only, only && given]);
  const [core, dead] = [new Set(found?.core), new Set(found?.dead)];
  const stateOf = ({ name }: Row): string => {
    if (given.includes(quoteName(name)) || given.includes(`!${quoteName(name)}`)) return "chosen";
    return core.has(name) || dead.has(name) ? "forced" : found ? "open" : "";
  };
  const isOpen = ({ name, depth }: Row): boolean => toggled.get(name) ?? depth < levels;
  const words = foldName(search.trim());
  const isFiltered = words !== "" || only !== "";
  const matches = (row: Row): boolean =>
    (only === "" || stateOf(row) === only) &&
    foldName(`${row.name} ${descriptionOf(row.name, model) ?? ""}`).includes(words);
  const rows = isFiltered ? all.filter(matches) : [];
  if (!isFiltered) for (let at = 0; at < all.length; at += isOpen(all[at]) ? 1 : all[at].below + 1) rows.push(all[at]);
  const states = all.map(stateOf);
  const draw = (row: Row): JSX.Element => {
    const { name, depth, below, parent } = row;
    const state = stateOf(row);
    const why = (dead.has(name) ? "!" : "") + quoteName(name);
    return (
      <li key={name} class={`row ${state}`} style={{ "--depth": isFiltered ? 0 : depth }}>
        {!isFiltered && below > 0 ? (
          <button
            type="button"
            class="fold"
            aria-label={`${counted(below, "feature")} under ${name}`}
            aria-expanded={isOpen(row)}
            onClick={() => setToggled(new Map(toggled).set(name, !isOpen(row)))}
          >
            {isOpen(row) ? "▾" : "▸"}
          </button>
        ) : (
          <span class="fold" />
        )}
        <span class="grow">
          <Name name={name} />
          <span class="description small role">
            {roleOf(row, all)}
            {isFiltered
              ? parent !== null && `, under ${quoteName(parent)}`
              : below > 0 && !isOpen(row) && `, with ${grouped(below)} more`}
          </span>
          <span class="label" title={descriptionOf(name, model)}>
            <Description text={descriptionOf(name, model)} />
          </span>
        </span>
        {state === "forced" && (
          <button
            type="button"
            class={dead.has(name) ? "tag out" : "tag"}
            title="Ask why"
            onClick={() => change({ hypothesis: why })}
          >
            forced {dead.has(name) ? "out" : "in"}
          </button>
        )}
        <TruthSwitch name={name} />
      </li>
    );
  };
  return (
    <Panel title="Features" reply={reply}>
      <Products isRefused={isRefused} />
      <p class="hint tally">
        {found &&
          `${STATES.map((state) => `${grouped(states.filter((each) => each === state).length)} ${state}`).join(", ")}.`}
      </p>
      <div class="search">
        <SearchField label="Find a feature" onInput={setSearch} />
        <Select label="State of feature" options={FILTERS} onChange={setOnly} />
      </div>
      <ul class="rows tree" aria-label="Features">
        {rows.slice(page.start, page.end).map(draw)}
      </ul>
      {rows.length === 0 && <p class="empty">No feature matches.</p>}
      <Pager page={page} count={rows.length} of="features" />
    </Panel>
  );
}
