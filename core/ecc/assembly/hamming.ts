/**
 * Hamming keeps two parities for each bit of a message bit's address: over the bits where it is set, and
 * over those where it is clear. One flip in the message upsets exactly one of each pair, and the upset "set"
 * parities spell its address.
 */
import { setVerdict, writtenCount, writtenPage } from './batch';
import { addFlip, applyFlips, beginFlips } from './flips';
import { messageOf } from './moves';
import { gatherParity, syndromesOf } from './parity';
import { Code, Codeword, VECTOR } from './plan';
import { CLEAN, UNCORRECTABLE } from './verdict';

const PARITY = memory.data(32, 16);

function parity(word: u64): i32 {
  return (popcnt(word) as i32) & 1;
}

/** The "set" parities in the low half, the "clear" ones in the high half. */
function messageParities(message: usize, bytes: usize, addressMask: i32): i32 {
  let columns: u64 = 0;
  let set = 0;
  for (let at: usize = 0; at < bytes; at += 8) {
    const word = load<u64>(message + at);
    columns ^= word;
    set ^= -parity(word) & ((at as i32) << 3);
  }
  set |=
    parity(columns & 0xaaaaaaaaaaaaaaaa) |
    (parity(columns & 0xcccccccccccccccc) << 1) |
    (parity(columns & 0xf0f0f0f0f0f0f0f0) << 2) |
    (parity(columns & 0xff00ff00ff00ff00) << 3) |
    (parity(columns & 0xffff0000ffff0000) << 4) |
    (parity(columns & 0xffffffff00000000) << 5);
  return set | ((set ^ (-parity(columns) & addressMask)) << 16);
}

function decodeOne(codeword: Codeword, code: Code, page: usize): i32 {
  const addressMask = (1 << code.m) - 1;
  gatherParity(codeword, page, PARITY, VECTOR);
  const upset =
    i32x4.extract_lane(syndromesOf(code, 0, PARITY, (code.parityBits + 7) >> 3), 0) ^
    messageParities(messageOf(codeword, page, 0), codeword.gatheredBytes, addressMask);
  if (upset === 0) return CLEAN;

  let place = (upset & 0xffff) ^ 7;
  if (popcnt(upset) === 1) place = codeword.messageBits + load<u16>(code.parityIndexes + 2 * ctz(upset));
  else if (((upset ^ (upset >>> 16)) & 0xffff) !== addressMask || place >= codeword.messageBits)
    return UNCORRECTABLE;
  beginFlips();
  return addFlip(codeword, place) ? applyFlips(page) : UNCORRECTABLE;
}

export function decodeHamming(codeword: Codeword, code: Code): void {
  for (let i = 0; i < writtenCount; i++) setVerdict(i, decodeOne(codeword, code, writtenPage(i)));
}
