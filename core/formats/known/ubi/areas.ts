/** Where UBI images lie on a chip. That stands in for a partition table, and is a check on the others. */
import type { SearchedChip, Sighting, TableFormat } from '../../model/table';
import { readEcHeader } from './headers';

/** It has no finder: an area shows only once all blocks are searched. */
export const UBI_TABLE: TableFormat = {
  kind: 'ubi',
  title: 'UBI areas',
  trust: 15,
  isMeasured: true,
  finders: [],
};

/** Consecutive written blocks: those of one UBI image, or those that are not UBI. */
export interface WrittenRun {
  readonly startBlock: number;
  readonly endBlock: number;
  /** The `image_seq` of their headers. */
  readonly ubiImage?: number;
}

/** Adds a written block to `runs`. Blocks come in ascending order. */
export function addWritten(runs: WrittenRun[], block: number, data: Uint8Array): void {
  const ubiImage = readEcHeader(data)?.image_seq;
  const last = runs.at(-1);
  if (last?.endBlock === block - 1 && last.ubiImage === ubiImage)
    runs[runs.length - 1] = { ...last, endBlock: block };
  else runs.push({ startBlock: block, endBlock: block, ubiImage });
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
