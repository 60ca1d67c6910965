/**
 * The i.MX boot ROM's configuration block, which says where the two copies of the firmware lie.
 *
 * Reference: U-Boot, arch/arm/include/asm/mach-imx/imx-nandbcb.h.
 * Limits: tables are taken from the first 16 blocks. They cover the firmware, and not the rest of the chip.
 */
import { hasSignature } from '../../binary/bytes';
import { padding, type Parsed, struct, u32 } from '../../binary/struct';
import { finding } from '../../findings';
import { type Format, magicsAt } from '../model/format';
import type { Cursor, SearchedChip, Sighting, TableEntry } from '../model/table';

/** Its first fields. Starts and lengths count pages. */
const FCB_BLOCK = struct('fcb_block', {
  checksum: u32,
  fingerprint: u32,
  version: u32,
  timings: padding(8),
  pagesize: u32,
  oob_pagesize: u32,
  /** Pages in a block. */
  sectors: u32,
  ecc_and_patch: padding(72),
  fw1_start: u32,
  fw2_start: u32,
  fw1_pages: u32,
  fw2_pages: u32,
  dbbt_start: u32,
});

const FINGERPRINT = 'FCB ';
const FINGERPRINT_OFFSET = FCB_BLOCK.offsetOf('fingerprint');
const VERSION = 0x01000000;
const SEARCHED_BLOCKS = 16;
/** The checksum covers either. */
const [SHORT_BYTES, LONG_BYTES] = [512, 1024];

function isFcb(bytes: Uint8Array): boolean {
  return hasSignature(bytes, FINGERPRINT_OFFSET, FINGERPRINT) && FCB_BLOCK.read(bytes).version === VERSION;
}

function checksumHolds(bytes: Uint8Array): boolean {
  const sumUpTo = (end: number) =>
    bytes.subarray(FINGERPRINT_OFFSET, end).reduce((sum, byte) => sum + byte, 0);
  return [SHORT_BYTES, bytes.length].some((end) => ~sumUpTo(end) >>> 0 === FCB_BLOCK.read(bytes).checksum);
}

function entriesOf(fields: Parsed<typeof FCB_BLOCK>, chip: SearchedChip): TableEntry[] {
  const { pagesPerBlock } = chip.geometry;
  const copies = [
    { name: 'firmware1', first: fields.fw1_start, count: fields.fw1_pages },
    { name: 'firmware2', first: fields.fw2_start, count: fields.fw2_pages },
  ];
  const firmware = copies.flatMap(({ name, first, count }) => {
    if (first === 0 || count === 0) return [];
    const startBlock = Math.floor(first / pagesPerBlock);
    // The ROM steps over bad blocks, so each of them moves the end.
    let endBlock = Math.floor((first + count - 1) / pagesPerBlock);
    for (let block = startBlock; block <= endBlock && block < chip.blockCount; block++) {
      if (!chip.isGood(block)) endBlock++;
    }
    return [{ name, startBlock, endBlock }];
  });
  if (firmware.length === 0) return [];

  const firstFirmware = Math.min(...firmware.map(({ startBlock }) => startBlock));
  const table = Math.floor(fields.dbbt_start / pagesPerBlock);
  const hasTable = table > 0 && table < firstFirmware;
  const boot = [
    { name: 'fcb', startBlock: 0, endBlock: (hasTable ? table : firstFirmware) - 1 },
    ...(hasTable ? [{ name: 'dbbt', startBlock: table, endBlock: firstFirmware - 1 }] : []),
  ];
  return [...boot.filter(({ endBlock }) => endBlock >= 0), ...firmware];
}

/** The FCB that starts a block, in the config's layout or in one of the boot ROM's own. */
function findFirmware(cursor: Cursor): Sighting[] {
  const { chip, block } = cursor;
  if (block >= SEARCHED_BLOCKS) return [];
  const readings = [cursor.read(0, LONG_BYTES), ...chip.bootPages(block)].filter(isFcb);
  if (readings.length === 0) return [];
  const intact = readings.find(checksumHolds);
  const fields = FCB_BLOCK.read(intact ?? readings[0]);
  const [statedPages, configuredPages] = [fields.sectors, chip.geometry.pagesPerBlock];
  const differs = statedPages !== 0 && statedPages !== configuredPages;
  return [
    {
      // The FCB's own coding often lies over the bad-block marker, so its checksum alone decides.
      place: { ...cursor.place('i.MX FCB firmware ranges', 0), integrity: intact ? 'verified' : 'damaged' },
      entries: entriesOf(fields, chip),
      findings: differs ? [finding('table-other-block-size', { statedPages, configuredPages })] : [],
    },
  ];
}

export const fcb: Format = {
  name: 'FCB',
  magics: magicsAt(FINGERPRINT_OFFSET, FINGERPRINT),
  confirm: isFcb,
  hasBootCoding: true,
  table: {
    kind: 'fcb',
    title: 'FCB firmware ranges',
    trust: 20,
    isMeasured: true,
    finders: [{ at: 'block', find: findFirmware }],
  },
};
