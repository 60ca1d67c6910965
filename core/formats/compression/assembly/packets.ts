/**
 * The coder's bits spell packets: a literal, a match, or a match at one of the last four distances. The kinds of the
 * last few packets are the `state`.
 */
import { DICTIONARY, ODDS } from './memory';
import { bit, CERTAIN, descend, evenBits, read, tree, treeLowestFirst } from './range-coder';

/** Why `unpackPackets` returns. `../lzma-decoder.ts` lists them in this order. */
enum Stop {
  Paused,
  Marked,
  Dry,
  Outside,
}

const STATES: u32 = 12;
const POSITIONS: u32 = 16;
/** From this state on, the last packet was not a literal. */
const AFTER_MATCH: u32 = 7;
/** Distances from this slot on have bits with no probability. */
const FIRST_FAR_SLOT: u32 = 14;
const END_MARK: u32 = 0xffffffff;

// The parts of a table of lengths, after its two bits of choice.
const LOW_LENGTHS: u32 = 2;
const MID_LENGTHS = LOW_LENGTHS + 8 * POSITIONS;
const HIGH_LENGTHS = MID_LENGTHS + 8 * POSITIONS;
const LENGTH_TABLE = HIGH_LENGTHS + 256;
const LITERAL_TABLE: u32 = 0x300;

// Where each table of probabilities starts.
const IS_MATCH: u32 = 0;
const IS_LONG_REP = IS_MATCH + STATES * POSITIONS;
const IS_REP = IS_LONG_REP + STATES * POSITIONS;
const WHICH_REP = IS_REP + STATES;
const SLOTS = WHICH_REP + 3 * STATES;
const NEAR_DISTANCES = SLOTS + 4 * 64;
const ALIGN = NEAR_DISTANCES + 128;
const MATCH_LENGTH = ALIGN + 16;
const REP_LENGTH = MATCH_LENGTH + LENGTH_TABLE;
const LITERALS = REP_LENGTH + LENGTH_TABLE;

/** The last four distances, each less 1. */
const RECENT = memory.data(16, 16);

let contextBits: u32 = 0;
let literalPositionMask: u32 = 0;
let positionMask: u32 = 0;
let state: u32 = 0;
/** How many bytes the dictionary holds. */
export let written: u32 = 0;

export function resetState(lc: u32, lp: u32, pb: u32): void {
  contextBits = lc;
  literalPositionMask = (1 << lp) - 1;
  positionMask = (1 << pb) - 1;
  state = 0;
  v128.store(RECENT, i32x4.splat(0));
  const bytes: u32 = 2 * (LITERALS + (LITERAL_TABLE << (lc + lp)));
  for (let at: u32 = 0; at < bytes; at += 16) v128.store(at, i16x8.splat((CERTAIN / 2) as i16), ODDS);
}

function recent(index: u32): u32 {
  return load<u32>(index << 2, RECENT);
}

/** Makes `distance` the latest, in place of the one at `index`. */
function promote(distance: u32, index: u32): void {
  for (let i = index; i > 0; i--) store<u32>(i << 2, recent(i - 1), RECENT);
  store<u32>(RECENT, distance);
}

function literal(): u32 {
  const previous: u32 = written > 0 ? load<u8>(written - 1, DICTIONARY) : 0;
  const context = ((written & literalPositionMask) << contextBits) + (previous >> (8 - contextBits));
  const table = LITERALS + LITERAL_TABLE * context;
  let node: u32 = 1;
  if (state >= AFTER_MATCH) {
    // The byte with which the match would have gone on guides the bits, until one differs from it.
    for (let guide: u32 = load<u8>(written - recent(0) - 1, DICTIONARY); node < 0x100; guide <<= 1) {
      const expected = (guide >> 7) & 1;
      const found = u32(bit(table + ((1 + expected) << 8) + node));
      node = 2 * node + found;
      if (found !== expected) break;
    }
  }
  state = select<u32>(0, state - select<u32>(3, 6, state < 10), state < 4);
  return descend(table, node, 0x100) - 0x100;
}

function matchLength(table: u32, position: u32): u32 {
  if (!bit(table)) return 2 + tree(table + LOW_LENGTHS + 8 * position, 3);
  if (!bit(table + 1)) return 10 + tree(table + MID_LENGTHS + 8 * position, 3);
  return 18 + tree(table + HIGH_LENGTHS, 8);
}

function newMatch(position: u32): u32 {
  const length = matchLength(MATCH_LENGTH, position);
  state = select<u32>(7, 10, state < AFTER_MATCH);
  // A slot holds a distance's bit length and its second bit.
  const slot = tree(SLOTS + 64 * min<u32>(length - 2, 3), 6);
  const lowBits = (slot >> 1) - 1;
  let distance = slot < 4 ? slot : (2 | (slot & 1)) << lowBits;
  if (slot >= FIRST_FAR_SLOT) {
    distance |= evenBits(lowBits - 4) << 4;
    distance |= treeLowestFirst(ALIGN, 4);
  } else if (slot >= 4) distance |= treeLowestFirst(NEAR_DISTANCES + distance - slot, lowBits);
  promote(distance, 3);
  return length;
}

function repeatedMatch(position: u32): u32 {
  let which: u32 = 0;
  while (which < 3 && bit(WHICH_REP + which * STATES + state)) which++;
  if (which === 0 && !bit(IS_LONG_REP + state * POSITIONS + position)) {
    state = select<u32>(9, 11, state < AFTER_MATCH);
    return 1;
  }
  promote(recent(which), which);
  state = select<u32>(8, 11, state < AFTER_MATCH);
  return matchLength(REP_LENGTH, position);
}

/** It may write up to 15 bytes too many. */
function copyMatch(distance: u32, length: u32): void {
  const end = written + length;
  if (distance >= 16) {
    for (let at = written; at < end; at += 16)
      v128.store(at, v128.load(at - distance, DICTIONARY), DICTIONARY);
  } else {
    for (let at = written; at < end; at++) store<u8>(at, load<u8>(at - distance, DICTIONARY), DICTIONARY);
  }
  written = end;
}

/**
 * Adds to the `start` bytes of the dictionary until it holds `end`, which a match may overshoot, or until the coder has
 * read past `pauseAt`. A packet that needs bytes past `inputEnd` is dropped.
 */
export function unpackPackets(start: u32, end: u32, pauseAt: usize, inputEnd: usize): Stop {
  written = start;
  while (written < end && read <= pauseAt) {
    const position = written & positionMask;
    if (!bit(IS_MATCH + state * POSITIONS + position)) {
      const byte = literal();
      if (read > inputEnd) return Stop.Dry;
      store<u8>(written++, byte, DICTIONARY);
      continue;
    }
    const length = bit(IS_REP + state) ? repeatedMatch(position) : newMatch(position);
    if (read > inputEnd) return Stop.Dry;
    if (recent(0) === END_MARK) return Stop.Marked;
    if (recent(0) >= written) return Stop.Outside;
    copyMatch(recent(0) + 1, length);
  }
  return Stop.Paused;
}
