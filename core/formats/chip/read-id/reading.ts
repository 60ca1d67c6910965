import type { ChipIdentity } from '../types';

export const KiB = 1024;
export const MiB = KiB * KiB;

/** What some rule takes from a READ ID. Whatever it leaves out stays unknown. */
export type Reading = Partial<ChipIdentity>;

export const needs = (strength: number, step = 512): Reading => ({ ecc: { strength, step } });

export function organisation(chipSize: number, blockSize: number, pagesize: number): Reading {
  return { pagesize, pagesPerBlock: blockSize / pagesize, blocks: Math.floor(chipSize / blockSize) };
}

/** How many bytes are the ID's own. Asked for more, a chip starts again, or gives 00 or FF. */
export function lengthOf(id: Uint8Array): number {
  for (let period = 2; period < id.length; period++) {
    if (id.every((byte, i) => byte === id[i % period])) return period;
  }
  return id.findLastIndex((byte) => byte !== 0 && byte !== 0xff) + 1;
}
