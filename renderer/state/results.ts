import { create } from 'zustand';
import type { Counts } from '../../core/ecc/verdict';
import type { BlockMapResult } from '../../core/results/block-map';
import { BLOCK_HEALTHS, healthCode, type BlockHealth, type ChipMap } from '../../core/results/chip-map';
import type { Estimate, ScanSummary } from '../../core/results/scan';
import { endPage, type PageRange, type Rescue } from '../../core/volume';

/** What is known of the shown config. An edit empties it at once, so nothing here is ever stale. */
export interface Results {
  /** The three steps of an answer, each more complete than the one before. */
  readonly inView?: Counts;
  readonly estimate?: Estimate;
  readonly exact?: ScanSummary;
  /** The content's checksums are read after that, and what they rescue changes the counts. */
  readonly checking?: { readonly stage?: string };
  readonly rescues?: readonly Rescue[];
  /** It fills in while the scan runs, and is a new object each time. */
  readonly map?: ChipMap;
  /** The order in which the device reads the blocks. It follows the scan. */
  readonly order?: BlockMapResult;
  /** How much of the scan is done, from 0 to 1. */
  readonly share?: number;
  /** Why there will be no counts: the layout cannot be decoded, or the dump cannot be read. */
  readonly problem?: { readonly with: 'config' | 'dump'; readonly message: string };
}

export const useResults = create<Results>(() => ({}));

/** The best figures so far for the whole dump, or undefined. They are an estimate until `exact` is there. */
export const bestFigures = ({ exact, estimate }: Results) => exact ?? estimate;

export function healthOf(map: ChipMap | undefined, block: number): BlockHealth {
  return BLOCK_HEALTHS[map?.health[block] ?? healthCode('pending')];
}

/** For a request that reads these pages. */
export function rescuesIn(
  range: PageRange,
  rescues = useResults.getState().rescues,
): readonly Rescue[] | undefined {
  return rescues?.filter(({ page }) => page >= range.firstPage && page < endPage(range));
}
