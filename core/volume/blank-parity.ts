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
import { storedRanges } from '../layout/ranges';

const [CORRECTED, ERASED, UNCORRECTABLE] = [
  verdict('corrected'),
  verdict('erased'),
  verdict('uncorrectable'),
];

export class BlankParity {
  private readonly pageBytes: number;
  private parity?: { mask: Uint8Array; offsets: number[] };

  constructor(private readonly layout: Layout) {
    this.pageBytes = rawPageSize(layout.geometry);
  }

  /** Whether all parity of the page at `start` is erased, give or take a flip for each codeword. */
  isBlank(pages: Uint8Array, start: number): boolean {
    const { mask, offsets } = (this.parity ??= this.findParity());
    let allowed = this.layout.codewords.length;
    for (const offset of offsets) {
      if ((allowed -= popCount(mask[offset] & ~pages[start + offset])) < 0) return false;
    }
    return offsets.length > 0;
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

  private findParity() {
    const { layout } = this;
    const parity = layout.codewords.flatMap((codeword) => (codeOf(layout, codeword) ? codeword.parity : []));
    const mask = codewordMask(layout, { message: [], parity });
    return { mask, offsets: [...mask.keys()].filter((offset) => mask[offset] !== 0) };
  }
}
