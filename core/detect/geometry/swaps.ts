import { signatureAt } from '../../formats/identify';
import { rawPageSize } from '../../layout/layout';
import type { ByteSource } from '../../source';
import { samplePages } from '../evidence';
import { pagesOf, underEachSwap, withWordsSwapped, type Frame } from './frame';

const SAMPLE_PAGES = 48;
/** Controllers put up to this many bytes of their own before the data. */
const OPENING_BYTES = 48;

/** The frame under each swap of words that a reader may have made, and whether signatures show that swap. */
export function swappedFrames(source: ByteSource, frame: Frame): { frame: Frame; isSigned: boolean }[] {
  const size = rawPageSize(frame.geometry);
  const openings = samplePages(pagesOf(source, frame), size, { count: SAMPLE_PAGES }).map(({ bytes }) =>
    bytes.subarray(0, OPENING_BYTES),
  );
  const signed = (heads: readonly Uint8Array[]) =>
    heads.filter((head) => head.some((_, offset) => signatureAt(head, offset))).length;
  return underEachSwap(frame).map((swapped) => ({
    frame: swapped,
    isSigned:
      signed(openings.map((head) => withWordsSwapped(head, swapped.swap))) >= Math.max(1, signed(openings)),
  }));
}
