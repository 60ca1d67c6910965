/** A bus of the other byte order reverses each word before the controller sees it, so the parity covers it reversed. */
import type { Layout } from '../../layout/model';
import { isByteAligned } from '../../layout/ranges';
import { WORD_SWAPS } from '../geometry';
import type { Hypothesis } from '../hypothesis';
import { DECISIVE_BITS } from '../score/description';
import { offsetsIn } from '../variants/columns';

function swapsOf({ user }: Layout, bits: number): [number, number][] {
  const offsets = offsetsIn(user);
  return offsets.flatMap((offset, i): [number, number][] => {
    const other = i ^ (bits / 8 - 1);
    return i < other && other < offsets.length ? [[offset, offsets[other]]] : [];
  });
}

/** They cost enough that only a signature or a checksum can make them win, or stand in the way of a proof. */
export function withSwappedWords(hypothesis: Hypothesis): Hypothesis[] {
  const { layout, title, layoutBits, inferred } = hypothesis;
  if (!layout.user.every(isByteAligned)) return [];
  return WORD_SWAPS.map((bits) => ({
    ...hypothesis,
    title: `${title}, ${bits}-bit words reversed`,
    layout: { ...layout, swaps: [...layout.swaps, ...swapsOf(layout, bits)] },
    layoutBits: layoutBits + DECISIVE_BITS,
    inferred: [...inferred, `The content shows that each ${bits}-bit word was reversed before its parity was made.`],
    preset: undefined,
  }));
}
