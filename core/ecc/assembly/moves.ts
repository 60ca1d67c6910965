/**
 * A move XORs a range of bits onto another, 16 bytes at a time, at any alignment and between any bit
 * orders. Each target byte draws on two source bytes; four look-ups by nibble shift and reorder them at once.
 */
import { Codeword, SIDE_BY_SIDE, MAX_MESSAGE_BYTES, VECTOR } from './plan';

@unmanaged
class Move {
  source!: usize;
  target!: usize;
  /** How far the last vector lies from the first. */
  span!: usize;
  /** Its length if it takes many whole bytes as they are, and else 0. */
  plainBytes!: usize;
  firstMask!: v128;
  lastMask!: v128;
  ownLow!: v128;
  ownHigh!: v128;
  nextLow!: v128;
  nextHigh!: v128;
}

function mapNibbles(bytes: v128, low: v128, high: v128): v128 {
  const nibble = i8x16.splat(15);
  return v128.or(
    i8x16.swizzle(low, v128.and(bytes, nibble)),
    i8x16.swizzle(high, v128.and(i16x8.shr_u(bytes, 4), nibble)),
  );
}

function moveVector(move: Move, source: usize, target: usize, mask: v128): void {
  const own = mapNibbles(v128.load(source), move.ownLow, move.ownHigh);
  const next = mapNibbles(v128.load(source, 1), move.nextLow, move.nextHigh);
  v128.store(target, v128.xor(v128.load(target), v128.and(v128.or(own, next), mask)));
}

function applyMove(move: Move, source: usize, target: usize): void {
  const span = move.span;
  let mask = move.firstMask;
  for (let offset: usize = 0; offset < span; offset += VECTOR) {
    moveVector(move, source + offset, target + offset, mask);
    mask = i8x16.splat(-1);
  }
  moveVector(move, source + span, target + span, v128.and(mask, move.lastMask));
}

export function applyMoves(moves: usize, movesEnd: usize, sourceBase: usize, targetBase: usize): void {
  for (let at = moves; at < movesEnd; at += offsetof<Move>()) {
    const move = changetype<Move>(at);
    applyMove(move, sourceBase + move.source, targetBase + move.target);
  }
}

/** The same where the moves' targets are zeros and do not overlap, so that whole bytes can be copied. */
export function applyMovesToZeros(moves: usize, movesEnd: usize, sourceBase: usize, targetBase: usize): void {
  for (let at = moves; at < movesEnd; at += offsetof<Move>()) {
    const move = changetype<Move>(at);
    if (move.plainBytes > 0) memory.copy(targetBase + move.target, sourceBase + move.source, move.plainBytes);
    else applyMove(move, sourceBase + move.source, targetBase + move.target);
  }
}

/** The odd size keeps the slots from competing for the same cache sets. */
const SLOT_BYTES = MAX_MESSAGE_BYTES + 1088;
const SLOTS = memory.data(SIDE_BY_SIDE * SLOT_BYTES, 64);

/** The address from which a codeword's runs count: its page, or the slot that it is gathered into. */
export function messageOf(codeword: Codeword, page: usize, slot: i32): usize {
  if (codeword.gather === codeword.gatherEnd) return page;
  const message = SLOTS + slot * SLOT_BYTES;
  for (let at: usize = 0; at < codeword.gatheredBytes; at += VECTOR) v128.store(message + at, i8x16.splat(0));
  applyMoves(codeword.gather, codeword.gatherEnd, page, message);
  return message;
}
