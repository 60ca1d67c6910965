/** Arrays of 32-bit words at plain addresses. */

export function get(array: usize, index: i32): i32 {
  return load<i32>(array + ((index as usize) << 2));
}

export function set(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((index as usize) << 2), value);
}

/** For short arrays this beats `memory.fill`, which leaves WebAssembly. It writes up to 3 words too many. */
export function fill(array: usize, count: i32, value: i32): void {
  for (let i = 0; i < count; i += 4) v128.store(array + ((i as usize) << 2), i32x4.splat(value));
}

/** It copies up to 3 words too many. */
export function copy(target: usize, source: usize, count: i32): void {
  for (let at: usize = 0; at < (count as usize) << 2; at += 16)
    v128.store(target + at, v128.load(source + at));
}
