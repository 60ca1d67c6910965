/** A bus of the other byte order reverses each word before the controller sees it, so the parity covers it reversed. */
import { signatureAt } from '../../formats/identify';
import type { Layout } from '../../layout/model';
import { bitLength, isByteAligned } from '../../layout/ranges';
import { LIMITS } from '../../limits';
import { decoderFor, type SamplePage } from '../evidence';
import { withWordsSwapped, WORD_SWAPS } from '../geometry/frame';
import type { Hypothesis } from '../hypothesis';
import { DECISIVE_BITS } from '../score/description';
import { offsetsIn } from '../variants/columns';

const OPENING_BYTES = 64;

function swapsOf({ user }: Layout, bits: number): [number, number][] {
  const offsets = offsetsIn(user);
  return offsets.flatMap((offset, i): [number, number][] => {
    const other = i ^ (bits / 8 - 1);
    return i < other && other < offsets.length ? [[offset, offsets[other]]] : [];
  });
}

/** One for each swap under which more of `pages` open with a signature. The content's checksums then decide. */
export function withSwappedWords(hypothesis: Hypothesis, pages: readonly SamplePage[]): Hypothesis[] {
  const { layout, title, layoutBits, inferred } = hypothesis;
  if (!layout.user.every(isByteAligned) || bitLength(layout.user) / 8 > LIMITS.rangesPerLayout) return [];
  const decoder = decoderFor(layout);
  const openings = pages.map(({ index, bytes }) => {
    const page = bytes.slice();
    decoder.decode(page, index);
    return decoder.extract(page).subarray(0, OPENING_BYTES);
  });
  const signed = (bits: number) =>
    openings.filter((bytes) => signatureAt(withWordsSwapped(bytes, bits), 0)).length;
  return WORD_SWAPS.filter((bits) => signed(bits) > signed(8)).map((bits) => ({
    ...hypothesis,
    title: `${title}, ${bits}-bit words reversed`,
    layout: { ...layout, swaps: [...layout.swaps, ...swapsOf(layout, bits)] },
    layoutBits: layoutBits + DECISIVE_BITS,
    inferred: [
      ...inferred,
      `The content shows that each ${bits}-bit word was reversed before its parity was made.`,
    ],
    preset: undefined,
  }));
}
