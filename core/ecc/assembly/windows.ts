/** A set of a page's bits, as 16-byte windows with a mask each. The erased test works on these. */

@unmanaged
class Window {
  mask!: v128;
  offset!: usize;
}

const WINDOW_BYTES: usize = 32;

/** Stops counting once past `limit`, which for a written codeword is at once. */
export function countZeros(windows: usize, windowsEnd: usize, page: usize, limit: i32): i32 {
  let count = 0;
  for (let at = windows; at < windowsEnd; at += WINDOW_BYTES) {
    const window = changetype<Window>(at);
    const zeros = v128.andnot(window.mask, v128.load(page + window.offset));
    if (!v128.any_true(zeros)) continue;
    count += (popcnt(i64x2.extract_lane(zeros, 0)) + popcnt(i64x2.extract_lane(zeros, 1))) as i32;
    if (count > limit) break;
  }
  return count;
}

export function setToOnes(windows: usize, windowsEnd: usize, page: usize): void {
  for (let at = windows; at < windowsEnd; at += WINDOW_BYTES) {
    const window = changetype<Window>(at);
    v128.store(page + window.offset, v128.or(window.mask, v128.load(page + window.offset)));
  }
}

function onesOf64(at: usize): v128 {
  return v128.and(v128.and(v128.load(at), v128.load(at, 16)), v128.and(v128.load(at, 32), v128.load(at, 48)));
}

/** Most pages of most chips are erased and have no flip, which this tells quicker. It may say no of a tiny page. */
export function isAllOnes(page: usize, bytes: usize): bool {
  if (bytes < 64) return false;
  let ones = onesOf64(page + bytes - 64);
  for (let at = page; at + 64 <= page + bytes; at += 64) {
    if (v128.any_true(v128.not(ones))) return false;
    ones = onesOf64(at);
  }
  return !v128.any_true(v128.not(ones));
}
