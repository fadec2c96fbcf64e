/** A page of supports, cut sets or diagnoses. */
import type { JSX } from "preact";
import { countText } from "../../cli/text.js";
import { spellLiteral } from "../../logic/names.js";
import type { Family, Item } from "../../query/lists.js";
import type { Described } from "../../questions/descriptions.js";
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
  readonly chosen?: readonly string[];
  readonly onChoose?: (literals: readonly string[] | undefined) => void;
}

export function SetList({ family, from, page, noun, ifEmpty, chosen, onChoose }: Props): JSX.Element {
  const row = ({ literals, probability }: Item): JSX.Element => {
    const spelt = literals.map(spellLiteral);
    const isChosen = chosen?.length === spelt.length && spelt.every((literal) => chosen.includes(literal));
    const cells = (
      <>
        <span class="number">{short(probability)}</span>
        <span class="set">
          {literals.length === 0
            ? ifEmpty
            : literals.map((literal) => <Literal key={literal} literal={literal} from={from} />)}
        </span>
      </>
    );
    return (
      <li key={spelt.join()}>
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
          <div class="row heading" aria-hidden="true">
            <span class="number">Probability</span>
            <span>All of these together</span>
          </div>
          <ol class="rows" aria-label={noun}>
            {family.items.slice(page.start, page.end).map(row)}
          </ol>
          <Pager page={page} count={family.count} of={noun} />
        </>
      )}
    </>
  );
}
