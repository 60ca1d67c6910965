import { LIMITS } from '../../limits';
import type { Chip } from './chip';
import type { Sighting, TableEntry } from './types';

/** A partition in main bytes. Without a size, it runs to the end of the chip. */
export interface ByteEntry {
  readonly name: string;
  readonly offset: number;
  readonly size?: number;
  readonly readOnly?: boolean;
}

const MAX_CHIP_BYTES = 2 ** 44;
const MAX_NAME_LENGTH = 64;

/** Turns byte ranges into whole blocks. Gives no entries for a list that no chip could have. */
export function inBlocks(parts: readonly ByteEntry[], chip: Chip): Pick<Sighting, 'entries' | 'notes'> {
  const { blockSize, blockCount } = chip;
  const absurd =
    parts.length > LIMITS.partitions ||
    parts.some(({ offset, size = 0 }) => !(offset + size <= MAX_CHIP_BYTES));
  if (absurd) return { entries: [], notes: [] };

  const entries = parts.map(({ name, offset, size, readOnly }): TableEntry => {
    const startBlock = Math.floor(offset / blockSize);
    const end = size === undefined ? blockCount : Math.ceil((offset + size) / blockSize);
    return { name, startBlock, endBlock: Math.max(startBlock, end - 1), ...(readOnly && { readOnly }) };
  });
  const unaligned = parts.filter(
    ({ offset, size = 0 }) => offset % blockSize !== 0 || size % blockSize !== 0,
  );
  if (unaligned.length === 0) return { entries, notes: [] };
  const note =
    `${unaligned.length} partition(s), the first "${unaligned[0].name}", do not lie on the bounds of ` +
    `${blockSize}-byte blocks and are widened to them. The table may be for another chip, or the pages per ` +
    'block may be wrong.';
  return { entries, notes: [note] };
}

/** Names that can stand in a config: printable, not empty, and unlike each other and those `taken`. */
export function withUniqueNames<T extends { name: string }>(
  items: readonly T[],
  taken: readonly string[] = [],
): T[] {
  const used = new Set(taken.map((name) => name.toLowerCase()));
  return items.map((item, index) => {
    const base = [...printable(item.name).trim()].slice(0, MAX_NAME_LENGTH).join('') || `partition${index}`;
    let name = base;
    for (let suffix = 2; used.has(name.toLowerCase()); suffix++) name = `${base}_${suffix}`;
    used.add(name.toLowerCase());
    return { ...item, name };
  });
}

/**
 * Puts "_" for bytes that were not UTF-8, and for characters that steer a terminal or reorder a line. The two
 * joiners stay, since Persian and Indic words are spelt with them.
 */
export function printable(text: string): string {
  return text.replace(/(?!\p{Join_Control})[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\ufffd]/gu, '_');
}
