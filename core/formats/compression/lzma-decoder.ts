/**
 * LZMA, after the specification in the LZMA SDK. It is written here because npm's decoders are asynchronous, native,
 * or put no bound on their output.
 *
 * A range coder gives bits, each with an adaptive probability of its own. They spell packets: a literal, a match, or
 * a match at one of the last four distances. The kinds of the last few packets are the `state`.
 */
import { Malformed } from '../../binary/malformed';
import type { Block } from './block';

/** How many bits choose a literal's probabilities, from the byte before and from the position; and a packet's. */
export interface LzmaProperties {
  readonly lc: number;
  readonly lp: number;
  readonly pb: number;
}

export function lzmaProperties(byte: number): LzmaProperties {
  if (byte >= 9 * 5 * 5) throw new Malformed('These are no LZMA properties.');
  return { lc: byte % 9, lp: Math.floor(byte / 9) % 5, pb: Math.floor(byte / 45) };
}

const [STATES, POSITIONS] = [12, 16];
/** From this state on, the last packet was not a literal. */
const AFTER_MATCH = 7;
const LENGTH = { choice: 0, choice2: 1, low: 2, mid: 2 + 8 * POSITIONS, high: 2 + 16 * POSITIONS, size: 514 };
/** Distances from this slot on have bits with no probability. */
const FIRST_FAR_SLOT = 14;
const END_MARK = 0xffffffff;
const CERTAIN = 2048;

// Where each table of probabilities starts.
const IS_MATCH = 0;
const IS_LONG_REP = IS_MATCH + STATES * POSITIONS;
const IS_REP = IS_LONG_REP + STATES * POSITIONS;
const WHICH_REP = IS_REP + STATES;
const SLOTS = WHICH_REP + 3 * STATES;
const NEAR_DISTANCES = SLOTS + 4 * 64;
const ALIGN = NEAR_DISTANCES + 128;
const MATCH_LENGTH = ALIGN + 16;
const REP_LENGTH = MATCH_LENGTH + LENGTH.size;
const LITERALS = REP_LENGTH + LENGTH.size;

export class LzmaDecoder {
  private readonly odds: Uint16Array;
  // The coder's two numbers are unsigned, but kept as signed 32-bit integers, which the engine handles best.
  private range = 0;
  private code = 0;
  private state = 0;
  /** The last four distances, each less 1. */
  private readonly recent = new Uint32Array(4);
  /** Whether the coder needs another byte before its next bit. */
  private isDry = false;

  /** The dictionary starts at `origin` in the block's output. */
  constructor(
    private readonly block: Block,
    private readonly properties: LzmaProperties,
    private readonly origin = 0,
  ) {
    this.odds = new Uint16Array(LITERALS + (0x300 << (properties.lc + properties.lp))).fill(CERTAIN / 2);
  }

  /**
   * Reads one range-coded stretch, until the output reaches `end`, the end mark comes, or the input runs out.
   * After `full`, `isFlushed` tells whether the encoder stopped there too.
   */
  decode(end: number): 'full' | 'marked' | 'dry' {
    const { block, recent } = this;
    if (block.byte() !== 0) throw new Malformed('LZMA data starts with a zero.');
    this.range = -1;
    this.code = block.take(4).reduce((code, byte) => (code << 8) | byte, 0);
    const positionMask = (1 << this.properties.pb) - 1;

    while (block.written < end) {
      const { state } = this;
      const position = (block.written - this.origin) & positionMask;
      if (!this.bit(IS_MATCH + state * POSITIONS + position)) {
        const literal = this.literal();
        if (this.isDry) return 'dry';
        block.put(literal);
        this.state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
        continue;
      }
      const length = this.bit(IS_REP + state) ? this.repeatedMatch(position) : this.newMatch(position);
      if (this.isDry) return 'dry';
      if (recent[0] === END_MARK) return 'marked';
      if (recent[0] >= block.written - this.origin) throw new Malformed('A match starts outside the output.');
      block.match(recent[0] + 1, length);
    }
    return 'full';
  }

  get isFlushed(): boolean {
    return this.code === 0;
  }

  private normalise(): void {
    if (this.range >>> 24 !== 0) return;
    const { block } = this;
    this.isDry = block.atEnd;
    this.range <<= 8;
    this.code = (this.code << 8) | (this.isDry ? 0 : block.input[block.read++]);
  }

  private bit(index: number): number {
    const odds = this.odds[index];
    const bound = Math.imul(this.range >>> 11, odds);
    const bit = this.code >>> 0 < bound >>> 0 ? 0 : 1;
    if (bit === 0) {
      this.range = bound;
      this.odds[index] = odds + ((CERTAIN - odds) >> 5);
    } else {
      this.range = (this.range - bound) | 0;
      this.code = (this.code - bound) | 0;
      this.odds[index] = odds - (odds >> 5);
    }
    this.normalise();
    return bit;
  }

  /** `count` bits, the highest first. Those read so far choose the next one's probability. */
  private tree(table: number, count: number): number {
    return this.descend(table, 1, 1 << count) - (1 << count);
  }

  /** Adds bits to `node` until it reaches `end`. They are too even to predict, so it has masks in place of branches. */
  private descend(table: number, node: number, end: number): number {
    const { odds, block } = this;
    let { range, code } = this;
    for (let chance = odds[table + node]; node < end;) {
      // Fetching both before the bit is known takes the wait for memory out of the chain.
      const afterZero = odds[table + 2 * node];
      const afterOne = odds[table + 2 * node + 1];
      const bound = Math.imul(range >>> 11, chance);
      const ones = (0 - Number(code >>> 0 >= bound >>> 0)) | 0;
      range = (bound + ((range - bound - bound) & ones)) | 0;
      code = (code - (bound & ones)) | 0;
      // A 32nd of the way to certainty or to zero, rounded towards where it was.
      odds[table + node] = chance + (((~ones & (CERTAIN - 31)) + 31 - chance) >> 5);
      node = (node << 1) - ones;
      chance = afterZero ^ ((afterZero ^ afterOne) & ones);
      if (range >>> 24 !== 0) continue;
      this.isDry = block.atEnd;
      range <<= 8;
      code = (code << 8) | (this.isDry ? 0 : block.input[block.read++]);
    }
    this.range = range;
    this.code = code;
    return node;
  }

  private treeLowestFirst(table: number, count: number): number {
    let value = 0;
    for (let i = 0, node = 1; i < count; i++) {
      const bit = this.bit(table + node);
      node = (node << 1) | bit;
      value |= bit << i;
    }
    return value;
  }

  private evenBits(count: number): number {
    let value = 0;
    for (let i = 0; i < count; i++) {
      this.range >>>= 1;
      const bit = Number(this.code >>> 0 >= this.range);
      this.code = (this.code - (this.range & -bit)) | 0;
      value = (value << 1) | bit;
      this.normalise();
    }
    return value;
  }

  private literal(): number {
    const { output, written } = this.block;
    const { lc, lp } = this.properties;
    const position = written - this.origin;
    const previous = position > 0 ? output[written - 1] : 0;
    const table = LITERALS + 0x300 * (((position & ((1 << lp) - 1)) << lc) + (previous >> (8 - lc)));
    let node = 1;
    if (this.state >= AFTER_MATCH) {
      // The byte with which the match would have gone on guides the bits, until one differs from it.
      for (let guide = output[written - this.recent[0] - 1]; node < 0x100; guide <<= 1) {
        const expected = (guide >> 7) & 1;
        const bit = this.bit(table + ((1 + expected) << 8) + node);
        node = (node << 1) | bit;
        if (bit !== expected) break;
      }
    }
    return this.descend(table, node, 0x100) - 0x100;
  }

  private length(table: number, position: number): number {
    if (!this.bit(table + LENGTH.choice)) return 2 + this.tree(table + LENGTH.low + 8 * position, 3);
    if (!this.bit(table + LENGTH.choice2)) return 10 + this.tree(table + LENGTH.mid + 8 * position, 3);
    return 18 + this.tree(table + LENGTH.high, 8);
  }

  private newMatch(position: number): number {
    const length = this.length(MATCH_LENGTH, position);
    this.state = this.state < AFTER_MATCH ? 7 : 10;
    // A slot holds a distance's bit length and its second bit.
    const slot = this.tree(SLOTS + 64 * Math.min(length - 2, 3), 6);
    const lowBits = (slot >> 1) - 1;
    let distance = slot < 4 ? slot : (2 | (slot & 1)) << lowBits;
    if (slot >= FIRST_FAR_SLOT)
      distance |= (this.evenBits(lowBits - 4) << 4) | this.treeLowestFirst(ALIGN, 4);
    else if (slot >= 4) distance |= this.treeLowestFirst(NEAR_DISTANCES + distance - slot, lowBits);
    this.promote(distance, 3);
    return length;
  }

  private repeatedMatch(position: number): number {
    const { state } = this;
    let which = 0;
    while (which < 3 && this.bit(WHICH_REP + which * STATES + state)) which++;
    if (which === 0 && !this.bit(IS_LONG_REP + state * POSITIONS + position)) {
      this.state = state < AFTER_MATCH ? 9 : 11;
      return 1;
    }
    this.promote(this.recent[which], which);
    this.state = state < AFTER_MATCH ? 8 : 11;
    return this.length(REP_LENGTH, position);
  }

  /** Makes `distance` the latest, in place of the one at `index`. */
  private promote(distance: number, index: number): void {
    const { recent } = this;
    for (let i = index; i > 0; i--) recent[i] = recent[i - 1];
    recent[0] = distance;
  }
}
