/** For each field element, the latest number that was noted under it. Starting afresh costs nothing. */
import { MOST_ELEMENTS } from './field';

const LATEST = memory.data(4 * MOST_ELEMENTS, 16);
let epoch = 1;

/** Forgets all. Gives the base for numbers below `count`. */
export function startNotes(count: i32): i32 {
  if (epoch > 1 << 30) {
    memory.fill(LATEST, 0, 4 * MOST_ELEMENTS);
    epoch = 1;
  }
  epoch += count;
  return epoch - count;
}

/** Negative if there is none. */
export function noted(base: i32, key: i32): i32 {
  return load<i32>(key << 2, LATEST) - base;
}

export function note(base: i32, key: i32, number: i32): void {
  store<i32>(key << 2, base + number, LATEST);
}
