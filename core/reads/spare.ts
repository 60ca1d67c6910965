/** A reader that is set to a smaller spare than the chip's may pad each page to its full size. */
import { isIrregular } from '../binary/texture';
import { finding, type Finding } from '../findings';
import { rawPageSize } from '../layout/layout';
import type { Layout } from '../layout/model';
import { type ByteSource, readBytes, spread } from '../source';

const SAMPLED_PAGES = 512;
const FEWEST_PAGES = 8;

/** Ask only where the last codeword fails. Real parity differs from page to page, and padding does not. */
export function shortSpare(source: ByteSource, { geometry, codewords }: Layout): Finding | undefined {
  const pageBytes = rawPageSize(geometry);
  const pages = [...spread(Math.floor(source.size / pageBytes), SAMPLED_PAGES)]
    .map((page) => readBytes(source, page * pageBytes, pageBytes))
    .filter((page) => isIrregular(page.subarray(geometry.pageSize / 2, geometry.pageSize)));
  if (pages.length < FEWEST_PAGES) return undefined;
  const fill = pages[0][pageBytes - 1];
  let end = pageBytes;
  while (end > geometry.pageSize && pages.every((page) => page[end - 1] === fill)) end--;
  const parityEnd = Math.max(...codewords.flatMap(({ parity }) => parity.map((range) => range.end >> 3)));
  // The last byte of parity may be a constant pad. With no spare at all, the pages were simply written raw.
  if (parityEnd - end < 2 || end === geometry.pageSize) return undefined;
  return finding('short-spare', { readBytes: end - geometry.pageSize, oobSize: geometry.oobSize, fill });
}
