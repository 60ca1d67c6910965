const SIZE_UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];
const MOST_LISTED = 40;

export function formatSize(bytes: number): string {
  const power = Math.min(SIZE_UNITS.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${SIZE_UNITS[power]}`;
}

/** Rounded down, so that 100% means all. */
export function formatShare(share: number): string {
  return `${Math.floor(share * 1000) / 10}%`;
}

export function formatSpan(first: number, last: number): string {
  return first === last ? String(first) : `${first}-${last}`;
}

export function formatBlocks(blocks: readonly number[]): string {
  const sorted = [...new Set(blocks)].sort((a, b) => a - b);
  const others = sorted.length - MOST_LISTED;
  return sorted.slice(0, MOST_LISTED).join(', ') + (others > 0 ? ` and ${others} more` : '');
}
