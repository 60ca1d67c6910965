/** Which unclaimed bits of a page vary, for asking about many runs quickly. */
import { firstIndexWhere } from '../../../input/gaps';
import type { Range } from '../../../layout/model';
import { subtract } from '../../../layout/ranges';
import { oobOf, pageBits, pagesAt, type Site } from '../../sample/site';
import { commonestValues } from '../../sample/survey';

/** One bit of parity changes its byte in half of the pages. Spare bytes that fewer use are best taken for constant. */
const LEAST_CHANGING = 0.28;
/** A bit that differs in fewer pages is constant but for flips. */
const MOST_FLIPPED = 0.11;
/** So many varying bits in a row are more than text or a counter has, and no parity has fewer. */
const NOISE = 13;

export class Terrain {
  /** How many bits vary before each bit, and how many of the bytes before each byte are free. */
  private readonly bitsBefore: Int32Array;
  private readonly freeBefore: Int32Array;
  private readonly nextBits: Int32Array;
  private readonly nextFreeBytes: Int32Array;
  readonly end: number;
  /** The first bytes of the OOB, as far as they are kept free for the bad-block marker. */
  readonly marker: Range;
  /** The site's free bits, without those in which only a key varies. */
  readonly free: readonly Range[];
  /** The widths of the padding that shows anywhere. */
  readonly paddings = new Set<number>();

  constructor(site: Site) {
    const end = (this.end = pageBits(site));
    const pages = pagesAt(site);
    const { usual, agreeing } = commonestValues(pages, end / 8);
    const [varies, isFree] = [new Uint8Array(end), new Uint8Array(end / 8)];
    this.free = subtract(site.free, site.survey.keyOnly);
    for (const range of this.free) {
      isFree.fill(1, range.start >> 3, (range.end + 7) >> 3);
      for (let bit = range.start; bit < range.end; bit++) {
        const column = bit >> 3;
        if (pages.length - agreeing[column] < LEAST_CHANGING * pages.length) continue;
        let differing = 0;
        for (const page of pages) differing += ((page[column] ^ usual[column]) >> (7 - (bit & 7))) & 1;
        varies[bit] = Number(differing > MOST_FLIPPED * pages.length);
      }
    }
    [this.bitsBefore, this.freeBefore] = [varies, isFree].map(countsBefore);
    [this.nextBits, this.nextFreeBytes] = [varies, isFree].map(nextSet);
    const { start } = oobOf(site);
    const width = this.nextFree(start) - start;
    this.marker = { start, end: start + (width <= 16 && isFree[(start >> 3) - 1] ? width : 0) };
    for (let bit = 0; bit < end; bit++) {
      if (varies[bit] === varies[bit - 1]) continue;
      if (this.isPaddedBefore(bit)) this.paddings.add(bit & 7);
      if (this.isPaddedBehind(bit)) this.paddings.add(-bit & 7);
    }
  }

  /** Whether noise starts inside a byte, as a parity does behind its padding. */
  isPaddedBefore(bit: number): boolean {
    return bit % 8 !== 0 && this.varyingIn(bit & ~7, bit) === 0 && this.varyingIn(bit, bit + NOISE) === NOISE;
  }

  /** Whether noise ends here, and leaves the rest of its byte or the next one constant. */
  isPaddedBehind(bit: number): boolean {
    return this.varyingIn(bit, (bit + 8) & ~7) === 0 && this.varyingIn(bit - NOISE, bit) === NOISE;
  }

  varyingIn(start: number, end: number): number {
    return this.bitsBefore[Math.min(end, this.end)] - this.bitsBefore[Math.min(start, this.end)];
  }

  /** In whole bytes, how much of a run is not free. */
  idleIn(start: number, end: number): number {
    const [first, last] = [(start + 7) >> 3, end >> 3];
    return last - first - (this.freeBefore[last] - this.freeBefore[first]);
  }

  /** Where so many free bytes end. */
  afterFree(start: number, bytes: number): number {
    const wanted = this.freeBefore[start >> 3] + bytes;
    return (
      8 *
      Math.min(
        this.end >> 3,
        firstIndexWhere(this.freeBefore, (count) => count >= wanted),
      )
    );
  }

  /** The first bit from here on that varies, or the page's end. */
  nextVarying(bit: number): number {
    return bit < this.end ? this.nextBits[bit] : this.end;
  }

  /** The start of the next free byte. Data may be blank in most pages. */
  nextFree(bit: number): number {
    return bit + 7 < this.end ? 8 * this.nextFreeBytes[(bit + 7) >> 3] : this.end;
  }
}

function countsBefore(flags: Uint8Array): Int32Array {
  const counts = new Int32Array(flags.length + 1);
  for (let i = 0; i < flags.length; i++) counts[i + 1] = counts[i] + flags[i];
  return counts;
}

function nextSet(flags: Uint8Array): Int32Array {
  const next = new Int32Array(flags.length);
  for (let i = flags.length - 1, found = flags.length; i >= 0; i--) next[i] = found = flags[i] ? i : found;
  return next;
}
