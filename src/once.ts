/** Work that is done once, and then remembered. */

/** A function that does the work at its first call only. If the work throws, the next call tries again. */
export function once<Value>(work: () => Value): () => Value {
  let done: { readonly value: Value } | undefined;
  return () => {
    done ??= { value: work() };
    return done.value;
  };
}

/** The value under the key, which `make` gives the first time. Beyond `most` entries, the oldest is dropped. */
export function cached<Key, Value>(
  cache: Map<Key, Value>,
  key: Key,
  make: () => Value,
  most: number = Number.POSITIVE_INFINITY,
): Value {
  const known = cache.get(key);
  if (known !== undefined || cache.has(key)) return known as Value;
  const value = make();
  if (cache.set(key, value).size > most) cache.delete(cache.keys().next().value as Key);
  return value;
}
