import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Encoder } from '../../../core/ecc/encoder';
import { Chip, rankTables, searchBlocks } from '../../../core/formats/partitions';
import { wholeChipConfig } from '../../../core/layout/layout';
import { memorySource } from '../../../core/source';
import { CorrectedChip } from '../../../core/volume';
import { resolvePreset } from '../../../presets';
import { bootCodings, bootVariants } from '../../../presets/boot-codings';

export const [PAGE, RAW_PAGE, BLOCK, RAW_BLOCK] = [2048, 2112, 64 * 2048, 64 * 2112];
export const [LINUX] = resolvePreset('linux_bch', { pageSize: PAGE, oobSize: 64, ecc: 'bch4' }).layouts;

export const image = (name: string) => readFileSync(join(import.meta.dirname, 'images', name));
export const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);

/** A raw chip that is erased but for `contents`, by their offsets in its main bytes. */
export function rawChip(contents: Record<number, Uint8Array | string>, blocks = 16, layout = LINUX) {
  const user = Buffer.alloc(blocks * layout.geometry.pagesPerBlock * PAGE, 0xff);
  for (const [offset, content] of Object.entries(contents)) user.set(Buffer.from(content), Number(offset));
  return new Encoder(layout).encode(user, 0);
}

export const chipOf = (raw: Uint8Array, config = wholeChipConfig(LINUX)) =>
  new Chip(new CorrectedChip(memorySource(raw)), config, { bootCodings, bootVariants });

export function tablesOf(raw: Uint8Array, config = wholeChipConfig(LINUX)) {
  const chip = chipOf(raw, config);
  return rankTables(chip, [searchBlocks(chip, 0, chip.blockCount)]);
}

/** A table as "boot 0-3, data 4-15". */
export const spans = ({ partitions }) =>
  partitions.map(({ name, startBlock, endBlock }) => `${name} ${startBlock}-${endBlock}`).join(', ');

/** A QNX startup program of 256 bytes, and then the image file system. */
export function qnxBootImage(compression: 'gz' | 'lzo' | 'ucl') {
  const packed = image(`imagefs.${compression}`);
  const startup = Buffer.alloc(256);
  startup.writeUInt32LE(0x00ff7eeb);
  startup[6] = { gz: 0x04, lzo: 0x08, ucl: 0x0c }[compression] | 1;
  startup.set(words(startup.length, startup.length + packed.length), 32);
  return Buffer.concat([startup, packed]);
}

/** Firmware in pages 256 to 355 and 640 to 739, and the DBBT from page 128. */
export function fcb() {
  const block = Buffer.alloc(1024);
  block.write('FCB ', 4);
  block.set(words(0x01000000), 8);
  block.set(words(PAGE, RAW_PAGE, 64), 20);
  block.set(words(256, 640, 100, 100, 128), 104);
  block.writeInt32LE(~block.reduce((sum, byte) => sum + byte));
  return block;
}
