/** Remembers the results for the `limit` keys used last. */
export function memoize<Args extends unknown[], Result>(
  limit: number,
  keyOf: (...args: Args) => string | number,
  compute: (...args: Args) => Result,
): (...args: Args) => Result {
  const results = new Map<string | number, Result>();
  return (...args) => {
    const key = keyOf(...args);
    const result = results.has(key) ? (results.get(key) as Result) : compute(...args);
    results.delete(key);
    results.set(key, result);
    if (results.size > limit) results.delete(results.keys().next().value as string | number);
    return result;
  };
}
