import { rawPageSize } from '../../layout/layout';
import type { Layout } from '../../layout/model';
import { byteRange, subtract } from '../../layout/ranges';
import type { SamplePage } from '../evidence';
import { rangesOf } from '../sample/draft';
import { commonestValues } from '../sample/survey';

const LEAST_PAGES = 3;
/** A weak code "corrects" many of the pages that it cannot explain. */
const MOST_DECODING = 0.75;

/** Whether pages fail just where they use a byte that no codeword has. It may then be a protected spare byte. */
export function failsWithUnclaimedByte(
  layout: Layout,
  pages: readonly SamplePage[],
  shares: readonly number[],
): boolean {
  const size = rawPageSize(layout.geometry);
  const { usual } = commonestValues(
    pages.map(({ bytes }) => bytes),
    size,
  );
  for (const { start, end } of subtract([byteRange(0, size)], layout.codewords.flatMap(rangesOf))) {
    for (let column = Math.ceil(start / 8); column < end >> 3; column++) {
      const using = shares.filter((_, i) => pages[i].bytes[column] !== usual[column]);
      const isSeldom = using.length >= LEAST_PAGES && using.length < pages.length / 2;
      if (isSeldom && using.reduce((a, b) => a + b) <= MOST_DECODING * using.length) return true;
    }
  }
  return false;
}
