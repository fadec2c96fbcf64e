/** A page of supports, cut sets or diagnoses. */
import type { JSX } from "preact";
import { spellLiteral } from "../../logic/names.js";
import type { Family, Item } from "../../query/lists.js";
import type { Described } from "../../questions/descriptions.js";
import { countText, printable } from "../../text.js";
import { short } from "../figures.js";
import { Literal } from "./literal.js";
import { type Page, Pager } from "./pager.js";

interface Props {
  readonly family: Family;
  readonly from: Described;
  readonly page: Page;
  /** What the sets are called, and what the empty set means. */
  readonly noun: string;
  readonly ifEmpty: string;
  /** The heading of the probabilities, and a second column of figures. */
  readonly head?: string;
  readonly beside?: { readonly head: string; of(item: Item, index: number): string };
  readonly chosen?: readonly string[];
  readonly onChoose?: (literals: readonly string[] | undefined) => void;
}

export function SetList(props: Props): JSX.Element {
  const { family, from, page, noun, ifEmpty, beside, chosen, onChoose } = props;
  const { head = family.items[0]?.frequency === undefined ? "Probability" : "Frequency" } = props;
  const row = (item: Item, index: number): JSX.Element => {
    const { literals, probability, frequency = probability, initiatingEvent } = item;
    const spelt = literals.map(spellLiteral);
    const isChosen = chosen?.length === spelt.length && spelt.every((literal) => chosen.includes(literal));
    const cells = (
      <>
        <span class="number">{short(frequency)}</span>
        {beside && <span class="number">{beside.of(item, page.start + index)}</span>}
        <span class="set">
          {initiatingEvent && <span class="description">{printable(initiatingEvent)} ›</span>}
          {literals.length === 0
            ? ifEmpty
            : literals.map((literal) => <Literal key={literal} literal={literal} from={from} />)}
        </span>
      </>
    );
    return (
      <li key={[initiatingEvent, ...spelt].join()}>
        {onChoose ? (
          <button
            type="button"
            class="row"
            aria-pressed={isChosen}
            onClick={() => onChoose(isChosen ? undefined : spelt)}
          >
            {cells}
            <span class="why">{isChosen ? "Hide" : "Why?"}</span>
          </button>
        ) : (
          <div class="row">{cells}</div>
        )}
      </li>
    );
  };
  return (
    <>
      {family.complete === false && (
        <p class="note">
          Incomplete list ({countText(family)}): a bound of the file, or the time, may have left {noun} unfound.
        </p>
      )}
      {family.count === "0" ? (
        family.complete !== false && <p class="empty">There are no {noun}.</p>
      ) : (
        <>
          <div class="row heading small sets" aria-hidden="true">
            <span class="number">{head}</span>
            {beside && <span class="number">{beside.head}</span>}
            <span>All of these together</span>
          </div>
          <ol class="rows sets" aria-label={noun}>
            {family.items.slice(page.start, page.end).map(row)}
          </ol>
          <Pager page={page} count={family.count} of={noun} />
        </>
      )}
    </>
  );
}
