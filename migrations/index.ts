import type { Migration } from "kysely";
import * as compiledBase from "./001-compiled-base.js";
import * as boundedFields from "./002-bounded-fields.js";
import * as thirdFormat from "./003-third-format.js";

/** Format n is what the first n of these leave behind. A released migration never changes. */
export const MIGRATIONS: Readonly<Record<string, Migration>> = {
  "001-compiled-base": compiledBase,
  "002-bounded-fields": boundedFields,
  "003-third-format": thirdFormat,
};
