import type { JSX } from "preact";
import { percent } from "../figures.js";

/** It repeats a number that stands beside it, so a screen reader skips it. */
export const Bar = ({ share }: { share: number | null }): JSX.Element => (
  <span class="bar" aria-hidden="true">
    {share ? <span class={share < 0 ? "negative" : undefined} style={{ width: percent(Math.abs(share)) }} /> : null}
  </span>
);
