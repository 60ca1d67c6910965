/** A frame cuts a file into the pages that a layout applies to. */
import { rawBlockSize, rawPageSize } from '../../layout/layout';
import { readBytes, type ByteSource } from '../../source';
import type { GeometryGuess } from '../result';

export interface Frame extends GeometryGuess {
  /** Only every `count`-th block is seen, from block `index` on. The others read as erased. */
  readonly plane?: { readonly count: number; readonly index: number };
}

export const WORD_SWAPS = [32, 16] as const;

/** The frame under each swap whose words fill its raw page. */
export function underEachSwap(frame: Frame) {
  const size = rawPageSize(frame.geometry);
  return WORD_SWAPS.filter((bits) => size % (bits / 8) === 0).map((swap) => ({ ...frame, swap }));
}

/** The bytes with those of each word of `bits` reversed. */
export function withWordsSwapped(bytes: Uint8Array, bits: number): Uint8Array {
  const last = bits / 8 - 1;
  return bytes.map((byte, offset) => bytes[offset ^ last] ?? byte);
}

function swapped(source: ByteSource, bits: number): ByteSource {
  const word = bits / 8;
  return {
    size: source.size,
    read(offset, into) {
      const start = offset - (offset % word);
      const end = Math.min(source.size, Math.ceil((offset + into.length) / word) * word);
      const words = withWordsSwapped(readBytes(source, start, end - start), bits);
      into.set(words.subarray(offset - start, offset - start + into.length));
    },
  };
}

/** No read of a page crosses the end of a block. */
function onlyPlane(source: ByteSource, blockSize: number, count: number, index: number): ByteSource {
  return {
    size: source.size,
    read(offset, into) {
      if (Math.floor(offset / blockSize) % count === index) source.read(offset, into);
      else into.fill(0xff);
    },
  };
}

/** The dump's whole pages, without its header and trailer. */
export function pagesOf(
  source: ByteSource,
  { skip, trailer, swap, plane, geometry }: Pick<Frame, 'skip' | 'trailer'> & Partial<Frame>,
): ByteSource {
  const trimmed: ByteSource = {
    size: source.size - skip - trailer,
    read: (offset, into) => source.read(offset + skip, into),
  };
  const pages = swap ? swapped(trimmed, swap) : trimmed;
  return plane && geometry ? onlyPlane(pages, rawBlockSize(geometry), plane.count, plane.index) : pages;
}

/** Equal for frames that give the same pages. */
export function frameKey({ geometry, skip, swap }: Frame): string {
  return [geometry.pageSize, rawPageSize(geometry), skip, swap].join();
}
