/** The i.MX boot ROM's configuration block, which says where the two copies of the firmware lie. */
import { hasSignature, u32 } from '../../bytes';
import type { Chip } from '../chip';
import type { Finder } from '../cursor';
import type { TableEntry } from '../types';

const FIELD = {
  signature: 4,
  version: 8,
  pagesPerBlock: 28,
  firmwareStart: 104,
  firmwarePages: 112,
  badBlockTable: 120,
};
const VERSION = 0x01000000;
const SEARCHED_BLOCKS = 16;
/** The checksum covers either. */
const [SHORT_BYTES, LONG_BYTES] = [512, 1024];

/** The FCB that starts a block, in the config's layout or in one of the boot ROM's own. */
export function readFcb(chip: Chip, block: number): Uint8Array | undefined {
  if (block >= SEARCHED_BLOCKS) return undefined;
  const forms = [chip.decoded(block).user.subarray(0, LONG_BYTES), ...chip.bootPages(block)].filter(
    (fcb) => hasSignature(fcb, FIELD.signature, 'FCB ') && u32(fcb, FIELD.version) === VERSION,
  );
  return forms.find(checksumHolds) ?? forms.at(0);
}

function checksumHolds(fcb: Uint8Array): boolean {
  const sumUpTo = (end: number) => fcb.subarray(FIELD.signature, end).reduce((sum, byte) => sum + byte, 0);
  return [SHORT_BYTES, fcb.length].some((end) => ~sumUpTo(end) >>> 0 === u32(fcb, 0));
}

function entriesOf(fcb: Uint8Array, chip: Chip): TableEntry[] {
  const { pagesPerBlock } = chip.geometry;
  const firmware = [0, 1].flatMap((copy) => {
    const first = u32(fcb, FIELD.firmwareStart + 4 * copy);
    const count = u32(fcb, FIELD.firmwarePages + 4 * copy);
    if (first === 0 || count === 0) return [];
    const startBlock = Math.floor(first / pagesPerBlock);
    // The ROM steps over bad blocks, so each of them moves the end.
    let endBlock = Math.floor((first + count - 1) / pagesPerBlock);
    for (let block = startBlock; block <= endBlock && block < chip.blockCount; block++) {
      if (!chip.isGood(block)) endBlock++;
    }
    return [{ name: `firmware${copy + 1}`, startBlock, endBlock }];
  });
  if (firmware.length === 0) return [];

  const firstFirmware = Math.min(...firmware.map(({ startBlock }) => startBlock));
  const table = Math.floor(u32(fcb, FIELD.badBlockTable) / pagesPerBlock);
  const hasTable = table > 0 && table < firstFirmware;
  const boot = [
    { name: 'fcb', startBlock: 0, endBlock: (hasTable ? table : firstFirmware) - 1 },
    ...(hasTable ? [{ name: 'dbbt', startBlock: table, endBlock: firstFirmware - 1 }] : []),
  ];
  return [...boot.filter(({ endBlock }) => endBlock >= 0), ...firmware];
}

export const fcbFinder: Finder = {
  at: 'block',
  find(cursor) {
    const { chip, block } = cursor;
    const fcb = readFcb(chip, block);
    if (!fcb) return [];
    const stated = u32(fcb, FIELD.pagesPerBlock);
    const differs = stated !== 0 && stated !== chip.geometry.pagesPerBlock;
    const notes = differs
      ? [`The FCB states ${stated} pages per block, and the config ${chip.geometry.pagesPerBlock}.`]
      : [];
    // The FCB's own coding often lies over the bad-block marker, so its checksum alone decides.
    const integrity = checksumHolds(fcb) ? 'verified' : 'damaged';
    const place = { ...cursor.place('fcb', 'i.MX FCB firmware ranges', 0), integrity } as const;
    return [{ place, entries: entriesOf(fcb, chip), notes }];
  },
};
