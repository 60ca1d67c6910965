/** Where a partition's blocks go on another chip, whose bad blocks lie elsewhere. */
import { InputError } from '../errors';
import { formatBlockRuns, formatCount } from '../figures';
import { identify } from '../formats/identify';
import type { Die } from '../volume/bad-blocks/dies';
import { sliceVolume, type Volume } from '../volume';
import { type BlockUse, blockUse } from './block-use';
import { type Edit, put } from './edits';

/** Blocks of the new chip that no move names stay erased. */
export interface Move {
  readonly from: number;
  readonly to: number;
  /** With offsets from the start of the block's data. */
  readonly edits?: readonly Edit[];
}

export interface Room {
  readonly partition: string;
  /** The partition's good blocks on the old chip and on the new one, in ascending order. */
  readonly from: readonly number[];
  readonly to: readonly number[];
  /**
   * `skip` closes up round bad blocks, and `keep` leaves each block at its number. With `unknown` the device may do
   * either, as on a chip whose partitions are not known.
   */
  readonly reading: 'skip' | 'keep' | 'unknown';
}

/** From the end, since leaving out a block shifts all those after it. */
function closeUp(
  { partition, from, to }: Room,
  useOf: (block: number) => BlockUse,
  blockSize: number,
): Move[] {
  const kept = [...from];
  for (let i = kept.length - 1; i >= 0 && kept.length > to.length && useOf(kept[i]) !== 'fixed'; i--) {
    if (useOf(kept[i]) !== 'movable') kept.splice(i, 1);
  }
  if (kept.length > to.length) {
    const [needed, room] = [kept, to].map(({ length }) => formatCount(length * blockSize));
    throw new InputError(
      `Partition "${partition}" needs ${needed} bytes, but its good blocks on the new chip hold only ${room}.`,
    );
  }
  return kept.map((block, i) => ({ from: block, to: to[i] }));
}

function stayInPlace({ partition, from, to, reading }: Room, useOf: (block: number) => BlockUse): Move[] {
  const [old, usable] = [new Set(from), new Set(to)];
  const lost = from.filter((block) => !usable.has(block));
  const changed = [...lost, ...to.filter((block) => !old.has(block))];
  const firstChanged = changed.reduce((least, block) => Math.min(least, block), Infinity);
  const atRisk = reading === 'keep' ? lost : from.filter((block) => block >= firstChanged);
  if (atRisk.some((block) => useOf(block) !== 'empty')) {
    throw new InputError(
      reading === 'keep'
        ? `Partition "${partition}" keeps its offsets, and has data in blocks that are bad on the new chip: ${formatBlockRuns(lost)}.`
        : `The chips differ in the bad blocks ${formatBlockRuns(changed)}, and it is not known where the partitions in ` +
            `"${partition}" start. Find them with "nandscope partitions", or choose with --bad-blocks.`,
    );
  }
  return from.filter((block) => usable.has(block)).map((block) => ({ from: block, to: block }));
}

/** `chip` is the old chip's data in physical order. */
export function placeBlocks(chip: Volume, room: Room): Move[] {
  const { from, to, reading } = room;
  if (from.join() === to.join()) return from.map((block) => ({ from: block, to: block }));
  const uses = new Map(from.map((block) => [block, blockUse(chip, block * chip.blockSize)]));
  // YAFFS2 says in each page's tags where it belongs, so only the partition as a whole shows it.
  const first = from.find((block) => uses.get(block) === 'fixed');
  const isAllMovable =
    reading === 'skip' &&
    first !== undefined &&
    identify(sliceVolume(chip, first * chip.blockSize, chip.size - first * chip.blockSize))?.needsSpare;
  const useOf = (block: number) => {
    const use = uses.get(block) as BlockUse;
    return use === 'fixed' && isAllMovable ? 'movable' : use;
  };
  const shifts =
    reading === 'skip' || (reading === 'unknown' && !from.some((block) => useOf(block) === 'fixed'));
  const moves = shifts ? closeUp(room, useOf, chip.blockSize) : stayInPlace(room, useOf);
  return moves.filter((move) => useOf(move.from) !== 'index');
}

const BLOCKS_PER_TABLE_BYTE = 4;

/** Moves each copy of a die's on-flash table to one of its last good blocks, and has it list the new chip's bad ones. */
export function placeTables({ start, end, firstReserved, copies }: Die, bad: ReadonlySet<number>): Move[] {
  const entries = new Uint8Array(Math.ceil((end - start) / BLOCKS_PER_TABLE_BYTE)).fill(0xff);
  for (const block of bad) {
    const entry = block - start;
    if (entry >= 0 && block < end) entries[entry >> 2] &= ~(0b11 << (2 * (entry % BLOCKS_PER_TABLE_BYTE)));
  }
  const reserved = Array.from({ length: end - firstReserved }, (_, i) => end - 1 - i);
  const good = reserved.filter((block) => !bad.has(block));
  // Linux writes a missing copy anew, from the other or from the markers.
  return copies
    .filter((copy) => copy.entries)
    .toSorted((a, b) => b.block - a.block)
    .slice(0, good.length)
    .map(({ block, tableOffset }, i) => ({ from: block, to: good[i], edits: [put(tableOffset, entries)] }));
}
