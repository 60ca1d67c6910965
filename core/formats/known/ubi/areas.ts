/** Where UBI images lie on a chip. */
import type { SearchedChip, Sighting, TableFormat, WrittenRun } from '../../model/table';
import { LAYOUT_VOLUME, readEcHeader, readVidHeader } from './headers';

/** It has no finder: an area shows only once all blocks are searched. */
export const UBI_TABLE: TableFormat = {
  kind: 'ubi',
  title: 'UBI areas',
  trust: 15,
  isMeasured: true,
  finders: [],
};

/** What a block's headers say of the image that it belongs to. */
export function ubiMarks(block: Uint8Array): Pick<WrittenRun, 'ubiImage' | 'volumeTable'> {
  const header = readEcHeader(block);
  if (!header) return {};
  const owner = readVidHeader(block.subarray(header.vid_hdr_offset));
  if (owner?.vol_id !== LAYOUT_VOLUME) return { ubiImage: header.image_seq };
  return {
    ubiImage: header.image_seq,
    volumeTable: owner.lnum === 0 && owner.sqnum === 0 ? 'as built' : 'other',
  };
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

/** The areas as a table of their own. */
export function ubiSighting(areas: readonly WrittenRun[], chip: SearchedChip): Sighting[] {
  if (areas.length === 0) return [];
  const block = areas[0].startBlock;
  const description = 'extent of the UBI erase-counter headers';
  return [
    {
      place: {
        kind: UBI_TABLE.kind,
        block,
        offset: block * chip.blockSize,
        description,
        integrity: 'verified',
      },
      entries: areas.map(({ startBlock, endBlock }, index) => ({
        name: `ubi${index}`,
        startBlock,
        endBlock,
      })),
    },
  ];
}
