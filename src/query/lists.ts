/** A list of sets as a reply gives it, and the options that select from it. */

export const DEFAULT_LIMIT = 20;

export interface Selection {
  readonly limit?: number;
  readonly maxSize?: number;
  readonly containing?: string | readonly string[];
}

/** A conjunction of assumption literals, each `name` or `!name`. */
export interface Item {
  readonly literals: readonly string[];
  /** Before conditioning on the knowledge; `null` if an assumption in it has no probability. */
  readonly probability: number | null;
  /** For a set of a total: the initiating event that it follows, and its probability times that event's frequency. */
  readonly initiatingEvent?: string;
  readonly frequency?: number | null;
}

/** A set of conjunctions: most probable first, then shorter, then by name. */
export interface Family<Entry extends Item = Item> {
  /** Exact, whatever `limit` is; but if `complete` is false, of the sets that were found. */
  readonly count: string;
  readonly items: readonly Entry[];
  /** Present if `limit` or `maxSize` left something out, or if sets above `maxSize` were not looked for. */
  readonly cut?: true;
  /** The count without `maxSize`, if that differs and is known. */
  readonly total?: string;
  /** Present if a bound of the file, or the time, may have left some sets unfound. */
  readonly complete?: false;
}
