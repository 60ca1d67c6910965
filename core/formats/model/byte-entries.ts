import { finding } from '../../findings';
import { LIMITS } from '../../limits';
import { printable } from './names';
import type { SearchedChip, Sighting, TableEntry } from './table';

/** A partition in main bytes. Without a size, it runs to the end of the chip. */
export interface ByteEntry extends Pick<TableEntry, 'name' | 'id' | 'isFirmware'> {
  readonly offset: number;
  readonly size?: number;
  readonly readOnly?: boolean;
}

export type BlockEntries = Required<Pick<Sighting, 'entries' | 'findings'>>;

const MAX_CHIP_BYTES = 2 ** 44;

/** Turns byte ranges into whole blocks. Gives no entries for a list that no chip could have. */
export function inBlocks(
  parts: readonly ByteEntry[],
  { blockSize, usableBlocks }: SearchedChip,
): BlockEntries {
  const absurd =
    parts.length > LIMITS.partitions ||
    parts.some(({ offset, size = 0 }) => !(offset + size <= MAX_CHIP_BYTES));
  if (absurd) return { entries: [], findings: [] };

  const entries = parts.map(({ offset, size, readOnly, ...rest }): TableEntry => {
    const startBlock = Math.floor(offset / blockSize);
    const end = size === undefined ? usableBlocks : Math.ceil((offset + size) / blockSize);
    return { ...rest, startBlock, endBlock: Math.max(startBlock, end - 1), ...(readOnly && { readOnly }) };
  });
  const unaligned = parts.filter(
    ({ offset, size = 0 }) => offset % blockSize !== 0 || size % blockSize !== 0,
  );
  if (unaligned.length === 0) return { entries, findings: [] };
  return {
    entries,
    findings: [
      finding('table-unaligned', { count: unaligned.length, first: printable(unaligned[0].name), blockSize }),
    ],
  };
}
