/** Reads in which some bits of the address never reached the chip, so that one page stands in for others. */
import { differByFlips, isIrregular } from '../binary/texture';
import { finding, type Finding } from '../findings';
import { rawPageSize } from '../layout/layout';
import type { Geometry } from '../layout/model';
import { type ByteSource, readBytes, spread } from '../source';
import { windowsOf } from './windows';

/** Pages among which one is sought that could not equal another by chance. */
const PROBED_PAGES = 256;
/** A pattern that this page fits is then tried on so many more. */
const COMPARED_PAGES = 4096;
const FEWEST_MATCHES = 16;
/** A dump of a boot area alone may well be a few copies of one loader. */
const FEWEST_BLOCKS = 8;

/** The page that another is a copy of, or that is a copy of it. */
type Twin = (page: number) => number;

/** Fills repeat within a page, and so from page to page. */
export function isDistinctive(page: Uint8Array, pageSize: number): boolean {
  const half = pageSize >> 1;
  const main = page.subarray(0, pageSize);
  return isIrregular(main) && !differByFlips(main.subarray(0, half), main.subarray(half));
}

/** In pages, shortest first: where a counter would wrap, and what divides the dump into equal runs of blocks. */
function likelyPeriods(pageCount: number, pagesPerBlock: number): number[] {
  const periods = new Set<number>();
  for (let period = 1; period < pageCount; period *= 2) periods.add(period);
  const blocks = pageCount / pagesPerBlock;
  for (let divisor = 1; divisor * divisor <= blocks; divisor++) {
    if (blocks % divisor === 0) periods.add(divisor * pagesPerBlock).add(pageCount / divisor);
  }
  return [...periods].filter((period) => 2 * period <= pageCount).sort((a, b) => a - b);
}

export function repeatedRead(source: ByteSource, geometry: Geometry): Finding | undefined {
  const { pageSize, pagesPerBlock } = geometry;
  const pageBytes = rawPageSize(geometry);
  const pageCount = Math.floor(source.size / pageBytes);
  const read = (page: number) => readBytes(source, page * pageBytes, pageBytes);
  const probe = [...spread(pageCount, PROBED_PAGES)].find((page) => isDistinctive(read(page), pageSize));
  if (probe === undefined) return undefined;

  /** Undefined unless every page equals its twin. Then whether most do so to the bit. */
  function compare(twinOf: Twin, distance: number): { isExact: boolean } | undefined {
    if (pageCount < (distance < pagesPerBlock ? 2 : FEWEST_BLOCKS) * pagesPerBlock) return undefined;
    let [matches, exact] = [0, 0];
    for (const pages of [[probe as number], spread(pageCount, COMPARED_PAGES)]) {
      for (const page of pages) {
        if (twinOf(page) >= pageCount) continue;
        const [bytes, twin] = [read(page), read(twinOf(page))];
        if (!differByFlips(bytes, twin)) return undefined;
        if (!isDistinctive(bytes, pageSize)) continue;
        matches++;
        if (bytes.every((byte, at) => byte === twin[at])) exact++;
      }
    }
    return matches >= FEWEST_MATCHES ? { isExact: 2 * exact > matches } : undefined;
  }

  for (const period of likelyPeriods(pageCount, pagesPerBlock)) {
    const found = compare((page) => (page < period ? page + period : page % period), period);
    if (!found) continue;
    const facts = { pages: period, pagesPerBlock, copies: Math.ceil(pageCount / period) };
    // Many copies of a long run are a small chip read as a large one. With flips of their own, they are a test pattern.
    const mayBeWhole = facts.copies > 2 && period > 1 && (period > pagesPerBlock || !found.isExact);
    return finding(mayBeWhole ? 'repeated-content' : 'repeated-start', facts);
  }
  for (let bit = 1; bit < pageCount; bit *= 2) {
    const twinOf: Twin = (page) => (Math.floor(page / bit) % 2 === 0 ? page + bit : page - bit);
    if (compare(twinOf, bit)) return finding('dead-address-bit', { pages: bit, pagesPerBlock });
  }
  return undefined;
}

/** Whether nearly all that is written in two files of one size differs by flips alone. */
export function areReadsOfOneChip(first: ByteSource, second: ByteSource): boolean {
  if (first.size !== second.size) return false;
  const others = windowsOf(second);
  let [same, different] = [0, 0];
  for (const window of windowsOf(first)) {
    const other = others.next().value as Uint8Array;
    if (![window, other].some((bytes) => isDistinctive(bytes, bytes.length & ~1))) continue;
    if (differByFlips(window, other)) same++;
    else different++;
  }
  return same > 4 * different + 1;
}
