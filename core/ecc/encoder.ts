import { assertCompleteLayout } from '../layout/check';
import { codeOf, outputPageSize, outputParts, rawPageSize } from '../layout/layout';
import type { BitOrder, Layout, Range } from '../layout/model';
import { byteRange, intersect } from '../layout/ranges';
import { copyBits, xorInto } from '../binary/bits';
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

  /**
   * `userData` holds whole pages, as an export writes them. `firstPage` counts from the start of the dump. The bytes
   * that the data does not fill are FF, or those of the decoded pages `earlier`.
   */
  encode(userData: Uint8Array, firstPage: number, earlier?: Uint8Array): Uint8Array {
    const inputSize = outputPageSize(this.layout);
    const pageSize = rawPageSize(this.layout.geometry);
    if (userData.length % inputSize !== 0) throw new RangeError('The user data is not whole pages');

    const parts = outputParts(this.layout);
    const marker = freeMarkerBytes(this.layout, parts);
    const pageCount = userData.length / inputSize;
    const pages = earlier?.slice() ?? new Uint8Array(pageCount * pageSize).fill(0xff);
    for (let i = 0; i < pageCount; i++) {
      const page = pages.subarray(i * pageSize, (i + 1) * pageSize);
      const order = this.layout.messageOrder;
      for (const [a, b] of this.layout.swaps) [page[a], page[b]] = [page[b], page[a]];
      scatter(userData.subarray(i * inputSize, (i + 1) * inputSize), order, page, order, parts);
      if (page.some((byte) => byte !== 0xff)) this.program(page, firstPage + i, marker);
    }
    return pages;
  }

  private program(page: Uint8Array, pageNumber: number, marker: readonly number[]): void {
    const { swaps, scrambler, parityOrder } = this.layout;
    for (const [a, b] of swaps.toReversed()) [page[a], page[b]] = [page[b], page[a]];
    const key = scrambler && this.key.subarray((pageNumber * page.length) % this.key.length);
    // The key is XORed onto the marker here and again with the page, so the marker is stored as FF.
    for (const offset of marker) if (key?.[offset]) page[offset] = 0xff ^ key[offset];
    if (key && scrambler.stage === 'before-ecc') xorInto(page, key);
    for (const { ranges, compute } of this.writers) scatter(compute(page), 'msb', page, parityOrder, ranges);
    if (key && scrambler.stage === 'after-ecc') xorInto(page, key);
  }
}

/** The offsets of the bad-block marker's bytes, apart from those that the input fills. */
function freeMarkerBytes({ marker, swaps }: Layout, parts: readonly (Range | number)[]): number[] {
  const filled = parts.filter((part) => typeof part !== 'number');
  const offsets = marker ? Array.from({ length: marker.width }, (_, i) => marker.offset + i) : [];
  return offsets.filter((offset) => {
    const swapped = swaps.reduce((at, [a, b]) => (at === a ? b : at === b ? a : at), offset);
    return intersect([byteRange(swapped, swapped + 1)], filled).length === 0;
  });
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
