/**
 * Finds the name of which another may be a typo: one edit in one of its words, or a wrong separator.
 *
 * Names in a series, such as `pc1` and `pc2` or `pumpA` and `pumpB`, are meant to differ. So digits and short words must
 * match. Two words one edit apart are equal once each has lost at most one letter, which makes the search a few lookups.
 */

import { isOneEditApart } from "../../logic/names.js";
import { cached } from "../../once.js";

/** From three to forty letters, up to the next capital or sign. */
const WORD = /\p{Lu}?\p{Ll}{2,40}|\p{Lu}{3,40}(?!\p{Ll})|\p{Lo}{3,40}/gu;
const SEPARATOR = /(?<=\p{L})[_. -]+(?=\p{L})/gu;
const SHORTEST = 4;

const keyOf = (name: string): string => name.replace(SEPARATOR, "").toLowerCase();
const shortenings = (word: string): string[] => [
  word,
  ...Array.from(word, (_, i) => word.slice(0, i) + word.slice(i + 1)),
];

/** Gives, for a name, the one among these of which it may be a typo. */
export function resemblanceTo(names: readonly string[]): (name: string) => string | undefined {
  const byKey = new Map(names.map((name) => [keyOf(name), name]));
  const words = new Set(names.flatMap((name) => name.match(WORD) ?? []).map((word) => word.toLowerCase()));
  const byShortening = new Map<string, string[]>();
  for (const word of words) for (const key of shortenings(word)) cached(byShortening, key, () => []).push(word);

  return (name) => {
    const twin = byKey.get(keyOf(name));
    if (twin !== undefined) return twin;
    for (const { 0: written, index } of name.matchAll(WORD)) {
      const word = written.toLowerCase();
      for (const other of shortenings(word).flatMap((key) => byShortening.get(key) ?? [])) {
        // Another initial makes another word: `night` and `light`.
        if (Math.max(word.length, other.length) < SHORTEST || word.slice(1) === other.slice(1)) continue;
        if (!isOneEditApart(word, other)) continue;
        const found = byKey.get(keyOf(name.slice(0, index) + other + name.slice(index + written.length)));
        if (found !== undefined) return found;
      }
    }
    return undefined;
  };
}
