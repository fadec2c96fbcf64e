/**
 * Finds the name of which another may be a typo: one edit in one of its words, or a wrong separator.
 *
 * Names in a series, such as `pc1` and `pc2` or `pumpA` and `pumpB`, are meant to differ. So digits and short words must
 * match. Two words one edit apart are equal once each has lost at most one letter, which makes the search a few lookups.
 */
import { isOneEditApart } from "../../logic/names.js";

/** From three to forty letters, up to the next capital or sign. */
const WORD = /\p{Lu}?\p{Ll}{2,40}|\p{Lu}{3,40}(?!\p{Ll})|\p{Lo}{3,40}/gu;
const SEPARATOR = /(?<=\p{L})[_. -]+(?=\p{L})/gu;
const SHORTEST = 4;

const keyOf = (name: string): string => name.replace(SEPARATOR, "").toLowerCase();
const shortenings = (word: string): string[] => [
  word,
  ...Array.from(word, (_, i) => word.slice(0, i) + word.slice(i + 1)),
];

export class Resemblance {
  readonly #names = new Map<string, string>();
  /** By each of their shortenings. */
  readonly #words = new Map<string, string[]>();

  constructor(names: readonly string[]) {
    const words = new Set<string>();
    for (const name of names) {
      this.#names.set(keyOf(name), name);
      for (const word of name.match(WORD) ?? []) words.add(word.toLowerCase());
    }
    for (const word of words)
      for (const key of shortenings(word))
        if (this.#words.get(key)?.push(word) === undefined) this.#words.set(key, [word]);
  }

  find(name: string): string | undefined {
    const twin = this.#names.get(keyOf(name));
    if (twin !== undefined) return twin;
    for (const { 0: written, index } of name.matchAll(WORD)) {
      const word = written.toLowerCase();
      for (const other of shortenings(word).flatMap((key) => this.#words.get(key) ?? [])) {
        // Another initial makes another word: `night` and `light`.
        if (Math.max(word.length, other.length) < SHORTEST || word.slice(1) === other.slice(1)) continue;
        if (!isOneEditApart(word, other)) continue;
        const found = this.#names.get(keyOf(name.slice(0, index) + other + name.slice(index + written.length)));
        if (found !== undefined) return found;
      }
    }
    return undefined;
  }
}
