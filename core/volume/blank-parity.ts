/**
 * Pages that were written raw, so that their parity is still erased. A weak code "corrects" its share of such
 * codewords, Hamming half of them, and so spoils a good bit in each.
 */
import { popCount } from '../binary/bits';
import { isIrregular } from '../binary/texture';
import { codewordMask } from '../ecc/codeword-mask';
import { verdict, verdictKind } from '../ecc/verdict';
import { codeOf, rawPageSize } from '../layout/layout';
import type { Layout } from '../layout/model';
import { bitLength, storedRanges } from '../layout/ranges';

const [CORRECTED, ERASED, UNCORRECTABLE] = [
  verdict('corrected'),
  verdict('erased'),
  verdict('uncorrectable'),
];

const PARITY_BITS_PER_FLIP = 24;

export class BlankParity {
  private readonly pageBytes: number;
  private parities?: { bytes: { offset: number; mask: number }[]; allowed: number }[];

  constructor(private readonly layout: Layout) {
    this.pageBytes = rawPageSize(layout.geometry);
  }

  /** Whether all parity of the page at `start` is erased, give or take a few flips. */
  isBlank(pages: Uint8Array, start: number): boolean {
    this.parities ??= this.findParities();
    for (const { bytes, allowed } of this.parities) {
      let left = allowed;
      for (const { offset, mask } of bytes)
        if ((left -= popCount(mask & ~pages[start + offset])) < 0) return false;
    }
    return this.parities.length > 0;
  }

  /** Fails every written codeword of such pages among decoded ones, and has `restore` put them back as stored. */
  undoCorrections(
    pages: Uint8Array,
    verdicts: Uint16Array,
    restore: (index: number, page: Uint8Array) => void,
  ) {
    const perPage = this.layout.codewords.length;
    for (let i = 0; i < verdicts.length; i++) {
      if (verdicts[i] < CORRECTED || verdicts[i] >= ERASED) continue;
      const index = Math.floor(i / perPage);
      i = (index + 1) * perPage - 1;
      if (!this.isBlank(pages, index * this.pageBytes)) continue;
      const page = pages.subarray(index * this.pageBytes, (index + 1) * this.pageBytes);
      const ofPage = verdicts.subarray(index * perPage, (index + 1) * perPage);
      if (!this.wasWrittenRaw(page, ofPage)) continue;
      restore(index, page);
      ofPage.forEach((each, codeword) => each < ERASED && (ofPage[codeword] = UNCORRECTABLE));
    }
  }

  /**
   * Blank parity is right for many a fill pattern under Hamming, so only irregular messages have a say. One that is
   * clean speaks for real parity, and any other against it.
   */
  private wasWrittenRaw(page: Uint8Array, verdicts: Uint16Array): boolean {
    let against = 0;
    this.layout.codewords.forEach(({ message }, index) => {
      const parts = storedRanges(message).map(({ start, end }) => page.subarray(start >> 3, end >> 3));
      const kind = verdictKind(verdicts[index]);
      if (kind !== 'unchecked' && parts.some(isIrregular)) against += kind === 'clean' ? -1 : 1;
    });
    return against > 0;
  }

  /** Each codeword has its own allowance. In a page with one written codeword, a shared one would cover real parity. */
  private findParities() {
    const { layout } = this;
    return layout.codewords
      .filter((codeword) => codeOf(layout, codeword))
      .map(({ parity }) => {
        const masks = codewordMask(layout, { message: [], parity });
        const bytes = parity.flatMap(({ start, end }) =>
          Array.from({ length: Math.ceil(end / 8) - (start >> 3) }, (_, i) => (start >> 3) + i),
        );
        return {
          bytes: [...new Set(bytes)].map((offset) => ({ offset, mask: masks[offset] })),
          allowed: Math.ceil(bitLength(parity) / PARITY_BITS_PER_FLIP),
        };
      });
  }
}
