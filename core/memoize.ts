import QuickLRU from 'quick-lru';

/** Remembers the results for at least the `limit` keys used last, and for at most twice as many. */
export function memoize<Args extends unknown[], Result>(
  limit: number,
  keyOf: (...args: Args) => string | number,
  compute: (...args: Args) => Result,
): (...args: Args) => Result {
  const results = new QuickLRU<string | number, Result>({ maxSize: limit });
  return (...args) => {
    const key = keyOf(...args);
    if (results.has(key)) return results.get(key) as Result;
    const result = compute(...args);
    results.set(key, result);
    return result;
  };
}
