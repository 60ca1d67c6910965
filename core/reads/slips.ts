/**
 * Finds bytes that a read added or lost. Pages decode up to such a slip, and after it only when they are taken so many
 * bytes earlier or later. The ECC then tells where in the page between the two the slip lies.
 */
import { isIrregular, looksBlank } from '../binary/texture';
import { Decoder } from '../ecc/decoder';
import { verdictBits, verdictKind } from '../ecc/verdict';
import type { Slip } from '../input';
import { readBytes, spread } from '../source';
import type { PageReader } from '../volume';

const MOST_SLIPS = 64;
/** Written pages that must fail as they lie, and decode once they are shifted. */
const CONFIRMING_PAGES = 3;
/** Stretches of failing pages that no shift explains, such as bad blocks, before the search gives up. */
const MOST_VAIN_SEARCHES = 4;
/** A longer slip is found only if it is the last, from the size of the dump. */
const LONGEST_SOUGHT = 512;
const PROBED_PAGES = 512;

type Fit = 'decodes' | 'fails' | 'silent';

export class SlipFinder {
  private readonly pageBytes: number;
  /** Of the first codeword alone, which rules most shifts out sooner. */
  private readonly sieve: Decoder;

  constructor(private readonly reader: PageReader) {
    this.pageBytes = reader.pageBytes;
    this.sieve = new Decoder({ ...reader.layout, codewords: reader.layout.codewords.slice(0, 1) });
  }

  /** In ascending order. Where the last of some sampled pages decode, it looks no further. */
  find(): Slip[] {
    const { pageCount, layout } = this.reader;
    const { pagesPerBlock } = layout.geometry;
    const sampled = [...spread(pageCount, PROBED_PAGES)].sort((a, b) => b - a);
    if (!this.failsEarly(sampled)) return [];

    const slips: Slip[] = [];
    let [shift, vain, isAnchored] = [0, 0, false];
    for (
      let page = 0;
      this.has(page, shift) && vain < MOST_VAIN_SEARCHES && slips.length < MOST_SLIPS;
      page++
    ) {
      const fit = this.fit(page, shift);
      if (fit === 'decodes') isAnchored ||= isIrregular(this.read(page, shift));
      if (fit !== 'fails') continue;
      const later = this.writtenAfter(page, shift);
      if (later.filter((each) => this.fit(each, shift) === 'decodes').length > 1) continue;
      // With no sound page before it, a shift is a header, or no more than a guess.
      const bytes = isAnchored ? this.shiftOf(later, shift) : undefined;
      if (bytes === undefined) {
        vain++;
        page += pagesPerBlock - 1 - (page % pagesPerBlock);
        continue;
      }
      slips.push({ offset: this.locate(page, shift, bytes), bytes });
      shift += bytes;
    }
    return slips;
  }

  /** One page is no witness: under Hamming, a shifted page's tail passes with the erased parity after it. */
  private failsEarly(pages: readonly number[]): boolean {
    let sound = 0;
    for (const page of pages) {
      const fit = this.fit(page, 0);
      if (fit === 'fails') return true;
      if (fit === 'decodes' && ++sound === CONFIRMING_PAGES) break;
    }
    return false;
  }

  private has(page: number, shift: number): boolean {
    return (
      page * this.pageBytes + shift >= 0 && (page + 1) * this.pageBytes + shift <= this.reader.source.size
    );
  }

  private read(page: number, shift: number): Uint8Array {
    return readBytes(this.reader.source, page * this.pageBytes + shift, this.pageBytes);
  }

  /** The flips of a page, which it corrects in place. A failed codeword counts as more than any can have. */
  private damageIn(bytes: Uint8Array, page: number, decoder = this.reader.decoder): number {
    return Array.from(decoder.repair(bytes, page)).reduce(
      (sum, each) => sum + (verdictKind(each) === 'uncorrectable' ? this.pageBytes : verdictBits(each)),
      0,
    );
  }

  /** An erased page fits wherever it is taken. */
  private fit(page: number, shift: number, decoder?: Decoder): Fit {
    if (!this.has(page, shift)) return 'silent';
    const bytes = this.read(page, shift);
    if (this.damageIn(bytes, page, decoder) >= this.pageBytes) return 'fails';
    return looksBlank(bytes) ? 'silent' : 'decodes';
  }

  private writtenAfter(first: number, shift: number): number[] {
    const pages: number[] = [];
    for (let page = first + 1; this.has(page, shift) && pages.length < 2 * CONFIRMING_PAGES; page++) {
      if (!looksBlank(this.read(page, shift))) pages.push(page);
    }
    return pages;
  }

  /** The smallest further shift under which the pages decode. */
  private shiftOf(pages: readonly number[], shift: number): number | undefined {
    const probes = pages.filter((page) => isIrregular(this.read(page, shift)));
    const surplus = (this.reader.source.size - shift) % this.pageBytes;
    const shifts = Array.from(
      { length: 2 * LONGEST_SOUGHT },
      (_, i) => (i % 2 === 0 ? 1 : -1) * (1 + (i >> 1)),
    );
    const needed = Math.min(CONFIRMING_PAGES, Math.ceil(pages.length / 2));
    for (const probe of (probes.length > 0 ? probes : pages).slice(0, 2)) {
      for (const bytes of [...shifts, ...(surplus > 0 ? [surplus, surplus - this.pageBytes] : [])]) {
        if (this.fit(probe, shift + bytes, this.sieve) !== 'decodes') continue;
        if (pages.filter((page) => this.fit(page, shift + bytes) === 'decodes').length >= needed)
          return bytes;
      }
    }
    return undefined;
  }

  /**
   * The first page that fails has the old alignment before the slip and the new one after it, unless the slip lies in
   * erased bytes before the page. The place that leaves the fewest flips is the true one.
   */
  private locate(page: number, shift: number, bytes: number): number {
    const start = page * this.pageBytes + shift;
    const [before, after] = [this.read(page, shift), this.read(page, shift + bytes)];
    let best = { damage: this.damageIn(after.slice(), page), offset: start + Math.min(0, bytes) };
    for (let column = 0; column < this.pageBytes && best.damage > 0; column++) {
      const trial = after.slice().fill(0xff, column, column + Math.max(0, -bytes));
      trial.set(before.subarray(0, column));
      const damage = this.damageIn(trial, page);
      if (damage < best.damage) best = { damage, offset: start + column };
    }
    return best.offset;
  }
}
