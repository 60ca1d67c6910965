/** Figures for people. They do not follow the machine's locale, so that a report reads the same anywhere. */
import { format } from 'd3-format';

/** "1,234". `toLocaleString` would add the start-up of ICU, some 15 ms, to every command. */
export const formatCount: (count: number) => string = format(',~f');

export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

const SIZE_UNITS = ['bytes', 'KiB', 'MiB', 'GiB', 'TiB'];

export function formatSize(bytes: number): string {
  if (bytes < 1024) return countOf(bytes, 'byte');
  const unit = Math.min(SIZE_UNITS.length - 1, Math.floor(Math.log2(bytes) / 10));
  return `${Number((bytes / 1024 ** unit).toFixed(1))} ${SIZE_UNITS[unit]}`;
}

/** A probability as "1 in 370", or as "1 in 10^42" once it is tiny. */
export function formatOdds(probability: number): string {
  const digits = -Math.log10(probability);
  if (digits >= 9) return `1 in 10^${Math.floor(digits)}`;
  return `1 in ${formatCount(Math.round(Number((1 / probability).toPrecision(2))))}`;
}

/** Block numbers in ascending order, with runs as "508-511". */
export function formatBlockRuns(blocks: readonly number[], separator = ', '): string {
  const sorted = [...new Set(blocks)].sort((a, b) => a - b);
  const pieces = sorted.map((block, i) => {
    if (sorted[i - 1] !== block - 1) return i === 0 ? `${block}` : `${separator}${block}`;
    return sorted[i + 1] === block + 1 ? '' : `-${block}`;
  });
  return pieces.join('');
}

/** The low 12 bits of a file's mode, as in "rwxr-sr-x". */
export function formatPermissions(mode: number): string {
  const triples = [6, 3, 0].map((shift, i) => {
    const [read, write, run] = [4, 2, 1].map((bit) => (mode >> shift) & bit);
    const special = mode & (0o4000 >> i) ? (run ? 'sst' : 'SST')[i] : undefined;
    return `${read ? 'r' : '-'}${write ? 'w' : '-'}${special ?? (run ? 'x' : '-')}`;
  });
  return triples.join('');
}
