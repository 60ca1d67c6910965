/** Collects a codeword's corrections, so that the page changes only once all of them are known to be possible. */
import { Codeword, Segment } from './plan';
import { CLEAN, CORRECTED } from './verdict';
import { get, set } from './words';

/** Parity that a shift pushed out of the page: it may be wrong, and there is nothing to flip or count. */
const LOST = -1;

const MAX_FLIPS = 256;
const ADDRESSES = memory.data(4 * MAX_FLIPS, 16);
let count = 0;

export function beginFlips(): void {
  count = 0;
}

/** Notes an error at a place in the codeword's stream. False if that is a constant, which cannot be wrong. */
export function addFlip(codeword: Codeword, place: i32): bool {
  let at = codeword.segments;
  while (place >= changetype<Segment>(at).streamEnd) at += offsetof<Segment>();
  const segment = changetype<Segment>(at);
  if (segment.addressFlip < 0) return segment.addressFlip === LOST;
  set(ADDRESSES, count++, (place + segment.toPage) ^ segment.addressFlip);
  return true;
}

/** Returns the verdict. */
export function applyFlips(page: usize): i32 {
  for (let i = 0; i < count; i++) {
    const address = get(ADDRESSES, i);
    const byte = page + (address >> 3);
    store<u8>(byte, (load<u8>(byte) as i32) ^ (1 << (address & 7)));
  }
  return count === 0 ? CLEAN : CORRECTED | count;
}
