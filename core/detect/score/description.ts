/** The bits that it takes to spell a hypothesis out. They decide between hypotheses that explain the same. */
import { keyPeriod, rawPageSize } from '../../layout/layout';
import type { Layout } from '../../layout/model';
import type { Frame } from '../geometry';
import { BLOCK_STRIDE } from '../evidence';

/** A lead of this many bits settles a choice: odds of 30,000 to 1. */
export const DECISIVE_BITS = 15;

/** Each is the logarithm of how many choices there are. */
export const BITS = {
  /** One of some 30,000 settings of presets. */
  preset: 15,
  /** Polynomial 12, strength 7, bit orders 3, mask 3, and the page's shape, which a preset brings along, 15. */
  coding: 40,
  /** Where a range starts in a page, and its length. */
  range: 24,
  /** A seed, or a row of a recovered key, whose other bytes are paid for by the blank content that they explain. */
  keyRow: 15,
  /** The length of a header or a tail. A tail takes a bit less, as any transfer that breaks off leaves one. */
  header: 13,
  tail: 12,
  /** Pages behind a header that are not whole blocks, unless that header has a round length. */
  oddPages: DECISIVE_BITS,
  /** Hardly one dump in a hundred has swapped words. */
  readerSwap: 7,
} as const;

export function spelledOutBits({ codewords, scrambler }: Layout): number {
  const ranges = codewords.reduce((sum, { message, parity }) => sum + message.length + parity.length, 0);
  return BITS.coding + BITS.range * ranges + (scrambler ? BITS.keyRow * keyPeriod(scrambler) : 0);
}

export function frameBits({ geometry, skip, trailer, swap }: Frame, fileSize: number): number {
  const pages = (fileSize - skip - trailer) / rawPageSize(geometry);
  const isOdd = skip > 0 && pages % BLOCK_STRIDE !== 0 && !Number.isInteger(Math.log2(skip));
  return (
    (skip > 0 ? BITS.header : 0) +
    (trailer > 0 ? BITS.tail : 0) +
    (isOdd ? BITS.oddPages : 0) +
    (swap ? BITS.readerSwap : 0)
  );
}
