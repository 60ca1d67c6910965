import CRC32 from 'crc-32';
import { hasSignature, u32 } from '../bytes';
import type { Chip } from './chip';
import type { Sighting, WrittenRun } from './types';

const HEADER = { imageSequence: 24, crc: 60 };

/** The image sequence number in the erase-counter header that starts a UBI block, if its CRC holds. */
export function ubiImageOf(blockData: Uint8Array): number | undefined {
  if (!hasSignature(blockData, 0, 'UBI#')) return undefined;
  const crc = ~CRC32.buf(blockData.subarray(0, HEADER.crc)) >>> 0;
  return crc === u32(blockData, HEADER.crc, true) ? u32(blockData, HEADER.imageSequence, true) : undefined;
}

/**
 * From the first to the last block of each UBI image. Erased and bad blocks do not end an area, and neither does
 * a single block whose header is ruined.
 */
export function ubiAreas(written: readonly WrittenRun[]): WrittenRun[] {
  const areas: WrittenRun[] = [];
  let foreignBlocks = 0;
  for (const run of written) {
    if (run.ubiImage === undefined) {
      foreignBlocks += run.endBlock - run.startBlock + 1;
      continue;
    }
    const last = areas.at(-1);
    if (last?.ubiImage === run.ubiImage && foreignBlocks <= 1)
      areas[areas.length - 1] = { ...last, endBlock: run.endBlock };
    else areas.push(run);
    foreignBlocks = 0;
  }
  return areas;
}

/** The areas as a table of their own, for chips that hold no other. */
export function ubiSighting(areas: readonly WrittenRun[], chip: Chip): Sighting[] {
  if (areas.length === 0) return [];
  const block = areas[0].startBlock;
  const description = 'extent of the UBI erase-counter headers';
  return [
    {
      place: { kind: 'ubi', block, offset: block * chip.blockSize, description, integrity: 'verified' },
      entries: areas.map(({ startBlock, endBlock }, index) => ({
        name: `ubi${index}`,
        startBlock,
        endBlock,
      })),
      notes: [],
    },
  ];
}
