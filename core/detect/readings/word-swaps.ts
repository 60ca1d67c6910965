/** A bus of the other byte order reverses each word before the controller sees it, so the parity covers it reversed. */
import { signatureAt } from '../../formats/identify';
import type { Layout } from '../../layout/model';
import { bitLength, isByteAligned, sliceStream } from '../../layout/ranges';
import { LIMITS } from '../../limits';
import { decoderFor, type SamplePage } from '../evidence';
import { withWordsSwapped, WORD_SWAPS } from '../geometry/frame';
import { swapShownByText } from '../geometry/text-order';
import type { Hypothesis } from '../hypothesis';
import { rangesOf } from '../sample/draft';
import { DECISIVE_BITS } from '../score/description';
import { offsetsIn } from '../variants/columns';

const OPENING_BYTES = 64;
/** A stored file may be swapped in itself. So text pays for a swap but does not prove it, and one checksum outweighs it. */
const TEXT_BITS = 1.5 * DECISIVE_BITS;

/** Swaps name whole bytes. Where the data starts inside one, its bytes are listed in their true order instead. */
function unswapped(layout: Layout, bits: number): Layout {
  const { user, swaps } = layout;
  const count = bitLength(user) / 8;
  const partner = (i: number) => ((i ^ (bits / 8 - 1)) < count ? i ^ (bits / 8 - 1) : i);
  if (!user.every(isByteAligned)) {
    const bytes = Array.from({ length: count }, (_, i) =>
      sliceStream(user, 8 * partner(i), 8 * partner(i) + 8),
    );
    return { ...layout, user: bytes.flat() };
  }
  const offsets = offsetsIn(user);
  const pairs = offsets.flatMap((offset, i): [number, number][] =>
    i < partner(i) ? [[offset, offsets[partner(i)]]] : [],
  );
  return { ...layout, swaps: [...swaps, ...pairs] };
}

/**
 * One for each swap under which as many of `pages` open with a signature: swapped, JFFS2's is that of its other byte
 * order. The content's checksums then decide. Without those, its text does.
 */
export function withSwappedWords(hypothesis: Hypothesis, pages: readonly SamplePage[]): Hypothesis[] {
  const { layout, title, layoutBits, orderBits, inferred } = hypothesis;
  const ranges = layout.codewords.flatMap(rangesOf).length + layout.spare.length;
  if (bitLength(layout.user) / 8 + (layout.user.every(isByteAligned) ? 0 : ranges) > LIMITS.rangesPerLayout)
    return [];
  const decoder = decoderFor(layout);
  const exported = pages.map(({ index, bytes }) => {
    const page = bytes.slice();
    decoder.decode(page, index);
    return decoder.extract(page);
  });
  const byText = swapShownByText(exported);
  const signed = (bits: number) =>
    exported.filter((bytes) => signatureAt(withWordsSwapped(bytes.subarray(0, OPENING_BYTES), bits), 0))
      .length;
  return WORD_SWAPS.filter((bits) => bits === byText || signed(bits) >= Math.max(1, signed(8))).map(
    (bits) => ({
      ...hypothesis,
      title: `${title}, ${bits}-bit words reversed`,
      layout: unswapped(layout, bits),
      layoutBits: layoutBits + DECISIVE_BITS,
      orderBits: orderBits + (bits === byText ? TEXT_BITS : 0),
      inferred: [
        ...inferred,
        `The content shows that each ${bits}-bit word was reversed before its parity was made.`,
      ],
      preset: undefined,
    }),
  );
}
