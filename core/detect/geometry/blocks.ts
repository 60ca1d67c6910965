import { hasSignature } from '../../binary/bytes';
import { EC_MAGIC } from '../../formats/known/ubi/headers';
import { DEFAULT_PAGES_PER_BLOCK } from '../../layout/layout';
import { type ByteSource } from '../../source';

const BLOCK_SIZES = [16, 32, 64, 96, 128, 192, 256, 384, 512, 576, 768, 1024];
const STRETCH_PAGES = 1024;
const MOST_STRETCHES = 8;
const HEAD_BYTES = 512;
/** So many flips an erased page may have in as many bytes. */
const FLIPPED_WORDS = 3;

/**
 * Pages per block, if the dump shows it. A block is written from its first page on, so writing resumes after
 * erased pages only where a block starts.
 */
export function findPagesPerBlock(pages: ByteSource, rawSize: number): number | undefined {
  const { resumptions, magics } = findBlockStarts(pages, rawSize);
  return commonDivisor(magics, 3) ?? commonDivisor(resumptions, 5);
}

/** Whether all but a few words are FF. */
function isBlank(words: Int32Array): boolean {
  let written = 0;
  for (let i = 0; i < words.length; i++) if (words[i] !== -1 && ++written > FLIPPED_WORDS) return false;
  return true;
}

function findBlockStarts(pages: ByteSource, rawSize: number) {
  const pageCount = Math.floor(pages.size / rawSize);
  const [head, tail] = [Math.min(HEAD_BYTES, rawSize), rawSize / 7].map(
    (bytes) => new Uint8Array(bytes & ~3),
  );
  const [headWords, tailWords] = [head, tail].map(({ buffer }) => new Int32Array(buffer));
  const hasBlankTail = (page: number) => {
    pages.read((page + 1) * rawSize - tail.length, tail);
    return isBlank(tailWords);
  };
  const resumptions: number[] = [];
  const magics: number[] = [];
  for (const first of stretchStarts(pageCount)) {
    let erasedBefore = 0;
    for (let page = first; page < Math.min(first + STRETCH_PAGES, pageCount); page++) {
      pages.read(page * rawSize, head);
      // Padding is FF too, but a written page has parity near its end.
      const isErased = isBlank(headWords) && hasBlankTail(page);
      // One erased page is too little: images hold lone all-FF pages that writers leave out.
      if (!isErased && erasedBefore >= 2) resumptions.push(page);
      if (page > 0 && hasSignature(head, 0, EC_MAGIC)) magics.push(page);
      erasedBefore = isErased ? erasedBefore + 1 : 0;
    }
  }
  return { resumptions, magics };
}

/** The first half of the stretches lie back to back at the start, and the rest are spread over the chip. */
function stretchStarts(pageCount: number): number[] {
  const all = Math.ceil(pageCount / STRETCH_PAGES);
  const half = MOST_STRETCHES / 2;
  const leading = Array.from({ length: Math.min(half, all) }, (_, i) => i);
  const later = Array.from({ length: half }, (_, i) => half + Math.floor((i * (all - half)) / half));
  return [...new Set([...leading, ...(all > half ? later : [])])].map((i) => i * STRETCH_PAGES);
}

/**
 * The largest block size that nearly all `starts` are multiples of. Partitions often start at even blocks, so
 * an unusual size needs `enough` of them.
 */
function commonDivisor(starts: readonly number[], enough: number): number | undefined {
  const size = BLOCK_SIZES.findLast(
    (size) => starts.filter((start) => start % size === 0).length >= 0.85 * starts.length,
  );
  return starts.length >= (size === DEFAULT_PAGES_PER_BLOCK ? 2 : enough) ? size : undefined;
}
