import { formatBlockRuns } from '../../../core/figures';

const MOST_LISTED = 40;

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
  return formatBlockRuns(sorted.slice(0, MOST_LISTED)) + (others > 0 ? ` and ${others} more` : '');
}
