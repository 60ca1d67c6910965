/**
 * Guesses at the shape of one codeword. A guess names up to two of its parts exactly, and only a window for the
 * last run: the scan finds where in the window that lies, and in which order the code takes them all.
 */
import type { Range } from '../../../layout/model';
import { joinAdjacent } from '../../../layout/ranges';
import { bytesFrom, isOpen, overheadOf, pageBits, sectors, upTo, type Site } from '../site';
import type { Window } from './windows';
import { wordOf, type Word } from './word';

export interface Probe extends Window {
  readonly parts: readonly Word[];
}

export const STEPS = [512, 1024, 2048];
export const USUAL_SPARE = 16;
export const LONGEST_SPARE = 32;

export function probes(windows: readonly Window[], ...parts: (readonly Range[])[]): Probe[] {
  return windows.map((window) => ({ ...window, parts: parts.map((part) => wordOf(joinAdjacent(part))) }));
}

export function spareLengths(site: Site, step: number, most: number): number[] {
  return upTo(Math.min(most, overheadOf(site, step).varying - 3));
}

export function runsFrom(site: Site, start: number, lengths: readonly number[]): Range[] {
  return lengths
    .map((bytes) => bytesFrom(start, bytes))
    .filter((run) => run.end <= pageBits(site) && isOpen(site, [run]));
}

/** Any codeword gives the code away, so the first search also tries the second and the last sector. */
export function laterSectors(site: Site, step: number): Range[][] {
  const { pageSize } = site.survey.geometry;
  if (site.claimed.length > 0 || pageSize < 2 * step) return [];
  return [...new Set([step, pageSize - step])].map((offset) => [bytesFrom(8 * offset, step)]);
}

/** Once codewords are known, any sector's spare bytes may end where a known one's begin. */
export function lastSector(site: Site, step: number): Range[][] {
  return site.claimed.length > 0
    ? sectors(site, step)
    : [[bytesFrom(8 * (site.survey.geometry.pageSize - step), step)]];
}
