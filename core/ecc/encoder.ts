import { assertCompleteLayout } from '../layout/check';
import { codeOf, outputPageSize, outputParts, rawPageSize } from '../layout/layout';
import type { BitOrder, Layout, Range } from '../layout/model';
import { copyBits, xorInto } from './bits';
import { keyPages } from './keystream';
import { storedParityOf } from './stored-parity';

interface ParityWriter {
  readonly ranges: readonly Range[];
  readonly compute: (page: Uint8Array) => Uint8Array;
}

/** Turns user data into raw pages: the decoder's steps, backwards. */
export class Encoder {
  private readonly writers: readonly ParityWriter[];
  private readonly key: Uint8Array;

  constructor(readonly layout: Layout) {
    assertCompleteLayout(layout);
    this.writers = layout.codewords.flatMap((codeword) => {
      const code = codeOf(layout, codeword);
      return code ? [{ ranges: codeword.parity, compute: storedParityOf(layout, codeword, code) }] : [];
    });
    this.key = layout.scrambler ? keyPages(layout.scrambler, rawPageSize(layout.geometry)) : new Uint8Array();
  }

  /** `userData` holds whole pages, as an export writes them. `firstPage` counts from the start of the dump. */
  encode(userData: Uint8Array, firstPage: number, withSpare = false): Uint8Array {
    const inputSize = outputPageSize(this.layout, withSpare);
    const pageSize = rawPageSize(this.layout.geometry);
    if (userData.length % inputSize !== 0) throw new RangeError('The user data is not whole pages');

    const parts = outputParts(this.layout, withSpare);
    const pageCount = userData.length / inputSize;
    const pages = new Uint8Array(pageCount * pageSize).fill(0xff);
    for (let i = 0; i < pageCount; i++) {
      const page = pages.subarray(i * pageSize, (i + 1) * pageSize);
      const order = this.layout.messageOrder;
      scatter(userData.subarray(i * inputSize, (i + 1) * inputSize), order, page, order, parts);
      if (page.some((byte) => byte !== 0xff)) this.program(page, firstPage + i);
    }
    return pages;
  }

  private program(page: Uint8Array, pageNumber: number): void {
    const { swaps, scrambler, parityOrder } = this.layout;
    for (const [a, b] of swaps.toReversed()) [page[a], page[b]] = [page[b], page[a]];
    if (scrambler?.stage === 'before-ecc') this.scramble(page, pageNumber);
    for (const { ranges, compute } of this.writers) scatter(compute(page), 'msb', page, parityOrder, ranges);
    if (scrambler?.stage === 'after-ecc') this.scramble(page, pageNumber);
  }

  private scramble(page: Uint8Array, pageNumber: number): void {
    xorInto(page, this.key.subarray((pageNumber * page.length) % this.key.length));
  }
}

/** Spreads a stream over ranges of a page. A number skips that many of the stream's bytes. */
function scatter(
  stream: Uint8Array,
  streamOrder: BitOrder,
  page: Uint8Array,
  pageOrder: BitOrder,
  parts: readonly (Range | number)[],
): void {
  let bit = 0;
  for (const part of parts) {
    if (typeof part === 'number') {
      bit += part * 8;
      continue;
    }
    const length = part.end - part.start;
    copyBits(
      { bytes: stream, bit, order: streamOrder },
      { bytes: page, bit: part.start, order: pageOrder },
      length,
    );
    bit += length;
  }
}
