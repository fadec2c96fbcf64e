/** What is taken as given, and a searchable list of the symbols to give. */

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { jsonLiteral, quoteName } from "../../logic/names.js";
import type { Implied } from "../../questions/implied.js";
import type { Summary } from "../../questions/info.js";
import type { ListedSymbol } from "../../questions/symbols.js";
import { printable } from "../../text.js";
import { Link, SearchField, Select } from "../parts/controls.js";
import { isMistake } from "../parts/failure.js";
import { Description } from "../parts/literal.js";
import { Pager, usePage } from "../parts/pager.js";
import { Panel } from "../parts/panel.js";
import { ProbabilityField } from "../parts/probability-field.js";
import { TruthSwitch } from "../parts/truth-switch.js";
import { useAsking } from "../question.js";
import { useReply } from "../use-reply.js";

const KINDS = { "": "All", proposition: "Propositions", assumption: "Assumptions" };
type Kind = keyof typeof KINDS;

function Chip({ text, kind, onRemove }: { text: string; kind: string; onRemove: () => void }): JSX.Element {
  return (
    <li class={kind}>
      <code>{printable(text)}</code>
      <button type="button" aria-label={`Remove ${text}`} onClick={onRemove}>
        ×
      </button>
    </li>
  );
}

function Premises(): JSX.Element {
  const { given, probabilities, change } = useAsking();
  const withdraw = (formula: string): void => change({ given: given.filter((other) => other !== formula) });
  const restore = (name: string): void =>
    change({ probabilities: new Map([...probabilities].filter(([other]) => other !== name)) });
  return (
    <ul class="chips" aria-label="Given">
      {given.map((formula) => (
        <Chip key={formula} kind="given" text={formula.replace(/^!/, "not ")} onRemove={() => withdraw(formula)} />
      ))}
      {[...probabilities].map(([name, value]) => (
        <Chip
          key={`=${name}`}
          kind="changed"
          text={`P(${quoteName(name)}) = ${value}`}
          onRemove={() => restore(name)}
        />
      ))}
    </ul>
  );
}

function SymbolRow({ symbol, implied }: { symbol: ListedSymbol; implied?: Implied }): JSX.Element {
  const { name, formula, kind, probability, description } = symbol;
  const { given } = useAsking();
  const isForced = (value: boolean): boolean =>
    !given.includes(value ? formula : `!${formula}`) &&
    (implied?.implied.some(({ literal, support }) => support === 1 && literal === jsonLiteral(name, !value)) ?? false);
  const forced = [true, false].find(isForced);
  return (
    <li class="row">
      <span class="literal grow">
        <code>{formula}</code> {forced !== undefined && <span class="tag">forced {String(forced)}</span>}
      </span>
      {kind === "assumption" && <ProbabilityField name={name} probability={probability} />}
      <TruthSwitch name={name} />
      <Description text={description} />
    </li>
  );
}

export function Evidence({ info, implied }: { info: Summary; implied?: Implied }): JSX.Element {
  const { given, probabilities, premises, change } = useAsking();
  const [search, setSearch] = useState("");
  const [kind, setKind] = useState<Kind>("");
  const page = usePage(matchMedia("(max-width: 860px)").matches ? 5 : 10, [search, kind]);
  const wanted = { search, kind: kind || undefined, offset: page.start, limit: page.end - page.start };
  const changed = useReply("symbols", { ...wanted, probabilities: premises.probabilities });
  // A probability that is refused is reported elsewhere, and must not take away the field to mend it in.
  const isRefused = changed.failure !== undefined && isMistake(changed.failure);
  const stored = useReply("symbols", isRefused ? wanted : undefined);
  const reply = isRefused ? stored : changed;
  const found = reply.value ?? changed.last;
  const clear = given.length + probabilities.size > 0 && (
    <Link onClick={() => change({ given: [], probabilities: new Map() })}>Clear</Link>
  );
  return (
    <Panel title="Evidence" hint="Set what you have observed." reply={reply} actions={clear}>
      <div class="search">
        <SearchField label="Find a symbol" placeholder="Find by name or description" onInput={setSearch} />
        {info.assumptions > 0 && <Select<Kind> label="Kind of symbol" options={KINDS} onChange={setKind} />}
      </div>
      <ul class="rows symbols" aria-label="Symbols">
        {found?.symbols.map((symbol) => (
          <SymbolRow key={symbol.name} symbol={symbol} implied={implied} />
        ))}
      </ul>
      <div role="status">{found?.count === 0 && <p class="empty">No symbol matches.</p>}</div>
      {found && <Pager page={page} count={found.count} of="symbols" />}
      <Premises />
      {info.facts.length > 0 && <StoredFacts facts={info.facts} />}
    </Panel>
  );
}

function StoredFacts({ facts }: { facts: readonly string[] }): JSX.Element {
  const page = usePage(10, facts.length);
  return (
    <details>
      <summary>Facts stored in the file: {facts.length}</summary>
      <ul class="rows">
        {facts.slice(page.start, page.end).map((fact, index) => (
          <li key={page.start + index} class="row">
            <code>{fact}</code>
          </li>
        ))}
      </ul>
      <Pager page={page} count={facts.length} of="facts" />
    </details>
  );
}
