import { rawPageSize } from '../../layout/layout';
import { type ByteSource, readBytes } from '../../source';
import { samplePages } from '../evidence';
import { LEAD_BYTES, opensWithSignature } from '../evidence/opening';
import { pagesOf, underEachSwap, withWordsSwapped, type Frame } from './frame';
import { swapShownByText } from './text-order';

const SAMPLE_PAGES = 48;

/** The frame under each swap of words that a reader may have made, and whether signatures or text show that swap. */
export function swappedFrames(source: ByteSource, frame: Frame): { frame: Frame; isSigned: boolean }[] {
  const size = rawPageSize(frame.geometry);
  const pages = pagesOf(source, frame);
  const sample = samplePages(pages, size, { count: SAMPLE_PAGES });
  const indices = sample.map(({ index }) => index);
  const byText = swapShownByText(sample.map(({ bytes }) => bytes));
  // Most signatures open a block.
  const starts = [0, ...indices].map((index) => index - (index % frame.geometry.pagesPerBlock));
  const openings = [...new Set([...indices, ...starts])].map((index) =>
    readBytes(pages, index * size, LEAD_BYTES),
  );
  const signed = (heads: readonly Uint8Array[]) => heads.filter(opensWithSignature).length;
  return underEachSwap(frame).map((swapped) => ({
    frame: swapped,
    isSigned:
      swapped.swap === byText ||
      signed(openings.map((head) => withWordsSwapped(head, swapped.swap))) > signed(openings),
  }));
}
