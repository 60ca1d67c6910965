/** For file systems that keep a tag with each page, which says whose page it is: YAFFS2 and ETFS. */
import { looksErased } from '../../binary/bytes';
import { firstIndexWhere } from '../../input/gaps';
import { isRuined, type Volume } from '../../volume';
import { bytesOf } from '../reader';
import type { Doubt, Metadata } from './files';
import { gapsIn } from './history';

/** Page n's data lies at `n * stride` of the volume, and its tag at `tagStart + n * tagStride` of `tags`. */
export interface TaggedPages {
  readonly dataBytes: number;
  readonly stride: number;
  readonly tags: Volume;
  readonly tagStart: number;
  readonly tagStride: number;
}

export const PAGE_SIZES = [512, 1024, 2048, 4096, 8192, 16384];

export const tagOffset = ({ tagStart, tagStride }: TaggedPages, page: number): number =>
  tagStart + page * tagStride;

/** Tags in the volume's spare, from `at` on. */
export function inSpare(volume: Volume, spare: Volume, at: number): TaggedPages {
  return {
    dataBytes: volume.pageSize,
    stride: volume.pageSize,
    tags: spare,
    tagStart: at,
    tagStride: spare.pageSize,
  };
}

/** Tags between the pages' data, `at` bytes after each. */
export function inStream(volume: Volume, dataBytes: number, stride: number, at = 0): TaggedPages {
  return { dataBytes, stride, tags: volume, tagStart: dataBytes + at, tagStride: stride };
}

const OPENING_BYTES = 16;

/** A tiny file has as few zero bits as a worn erased page, but has them all at its start. */
export function holdsData(volume: Volume, { stride, dataBytes }: TaggedPages, page: number): boolean {
  const data = bytesOf(volume, page * stride, dataBytes);
  return !looksErased(data) || !looksErased(data.subarray(0, OPENING_BYTES));
}

/** More than any block has, so that a place in the log is one number. */
const PAGES_PER_SEQUENCE = 2 ** 21;

/** Blocks are written in the order of their sequence numbers, and each from its first page to its last. */
export const orderOf = (sequence: number, page: number): number =>
  sequence * PAGES_PER_SEQUENCE + (page % PAGES_PER_SEQUENCE);
const sequenceOf = (order: number) => Math.floor(order / PAGES_PER_SEQUENCE);

/** A written page whose tag is lost. `order` is Infinity unless a neighbour shows its block's sequence number. */
export interface Scar {
  readonly order: number;
  readonly cause: Metadata;
}

/** The shortest block of any chip, for an image that does not say how long its blocks are. */
const LEAST_PAGES_PER_BLOCK = 32;

/** The pages `[start, end)` from a file system's first known block to its last. */
interface Span {
  readonly start: number;
  readonly end: number;
  readonly perBlock: number;
}

/**
 * Of the pages whose tags are lost, in order, those that may be the file system's. Its newest block may lie anywhere,
 * so they count on either side of its known blocks, as far as the first block that evidently holds other content.
 */
export function ownScars<Lost extends Scar & { readonly page: number }>(
  volume: Volume,
  place: TaggedPages,
  lost: readonly Lost[],
  { start, end, perBlock }: Span,
): Lost[] {
  if (lost.length === 0 || start >= end) return [];
  const size = perBlock > 1 ? perBlock : LEAST_PAGES_PER_BLOCK;
  const count = Math.floor(volume.size / place.stride);
  const lostPages = new Set(lost.map(({ page }) => page));
  const failsEcc = (page: number) =>
    isRuined(volume, page * place.stride, place.dataBytes) || isRuined(place.tags, tagOffset(place, page), 1);
  /** It has data that was never tagged, or it is full of pages without a tag in which the ECC sees no harm. */
  const isForeign = (first: number) => {
    const pages = Array.from({ length: size }, (_, i) => first + i).filter(
      (page) => page >= 0 && page < count,
    );
    return (
      pages.some((page) => !lostPages.has(page) && holdsData(volume, place, page)) ||
      (pages.length === size && pages.every((page) => lostPages.has(page) && !failsEcc(page)))
    );
  };
  let [from, to] = [start, end];
  while (from > lost[0].page && !isForeign(from - size)) from -= size;
  while (to <= lost[lost.length - 1].page && !isForeign(to)) to += size;
  return lost.filter(({ page }) => page >= from && page < to);
}

/** Gives the doubt over what was written at a place in the log, if a lost page came after it. */
export function doubtsAfter(scars: readonly Scar[]): (order: number) => Doubt | undefined {
  const sorted = scars.toSorted((a, b) => Math.sign(a.order - b.order) || 0);
  const doubts = sorted.map(({ cause }): Doubt => ({ reason: 'lost-newer', cause }));
  return (order) => doubts.at(firstIndexWhere(sorted, (scar) => scar.order > order));
}

/** Tells whether pages between two places in the log have been erased or lost. `pages` are in order. */
export function gapsAmong(
  pages: readonly { sequence: number }[],
  scars: readonly Scar[],
): (from: number, to: number) => boolean {
  const lacksSequence = gapsIn([...new Set(pages.map(({ sequence }) => sequence))]);
  const doubtSince = doubtsAfter(scars);
  return (from, to) => lacksSequence(sequenceOf(from) - 1, sequenceOf(to)) || doubtSince(from) !== undefined;
}
