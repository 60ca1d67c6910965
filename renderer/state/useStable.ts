import { useState } from 'react';

/** Keeps a small plain value's identity for as long as its content stays the same. */
export function useStable<Value>(value: Value): Value {
  const [kept, keep] = useState(value);
  if (JSON.stringify(kept) === JSON.stringify(value)) return kept;
  keep(value);
  return value;
}
