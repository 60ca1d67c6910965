/** Where a probe looks for its missing run. A pass costs in proportion to its window, so each is kept tight. */
import type { Range } from '../../../layout/model';
import { intersect, sliceStream } from '../../../layout/ranges';
import { bytesFrom, endOf, oobOf, overheadOf, type Site } from '../../sample/site';

/** Where the run may start and end. Parity that ends inside a byte needs bits only if content follows at once. */
export type Grain = 'bytes' | 'bit ends' | 'bits';

export interface Window {
  readonly window: Range;
  readonly grain: Grain;
  /** The run's most bits. */
  readonly longest: number;
  readonly lastStart?: number;
}

/** Room for a codeword that differs, or for a few bytes that none protects. */
export const SLACK = 18;
const LONGEST_CODEWORD = 2400;

export function within(window: Range, grain: Grain): Window {
  return { window, grain, longest: Infinity };
}

export function after(site: Site, head: readonly Range[], step: number, grain: Grain): Window {
  return within(bytesFrom(endOf(head), overheadOf(site, step).stored + SLACK), grain);
}

export function inOob(site: Site, step: number, grain: Grain): Window {
  return { window: oobOf(site), grain, longest: 8 * (overheadOf(site, step).stored + SLACK) };
}

export function oobStretches(site: Site): Range[] {
  return intersect(site.free, [oobOf(site)]);
}

/** The span of the OOB's first varying bytes. */
export function amongVarying(site: Site, bytes: number): Window[] {
  const part = sliceStream(oobStretches(site), 0, 8 * bytes);
  return part.length > 0 ? [within({ start: part[0].start - 8, end: endOf(part) + 8 }, 'bytes')] : [];
}

/** A run of any length that starts within some bytes, and ends within some codewords of the site. */
export function onwards(
  site: Site,
  start: number,
  grain: Grain,
  startsWithin: number,
  codewords = 1,
): Window {
  const reach = Math.min(LONGEST_CODEWORD, 2048 + overheadOf(site, 2048).stored + 2 * SLACK);
  return {
    ...within({ start, end: site.start + 8 * codewords * reach }, grain),
    lastStart: start + 8 * startsWithin,
  };
}
