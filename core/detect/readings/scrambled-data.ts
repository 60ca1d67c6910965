/** A scrambler that runs before the ECC leaves the codewords valid, so a layout without it decodes all the same. */
import { concatUint8Arrays } from 'uint8array-extras';
import { looksErased } from '../../binary/bytes';
import { keyPeriod } from '../../layout/layout';
import { signatureAt } from '../../formats/identify';
import type { Layout } from '../../layout/model';
import { storedRanges } from '../../layout/ranges';
import type { SamplePage } from '../evidence';
import type { Hypothesis } from '../hypothesis';
import { gather } from '../sample/words';
import { DECISIVE_BITS } from '../score/description';
import { beforeEcc, descramble, type NamedScrambler, streamsOver } from '../scrambling/known';
import { describeMissingRows, recoverScrambler } from '../scrambling/seeds';
import { looksPlain, plainBits } from '../scrambling/texture';

/** Only the messages count, since a boot format leaves the rest of its page blank. No key touches an erased one. */
function messagesIn(
  codewords: Layout['codewords'],
  pages: readonly SamplePage[],
  stored = pages,
): Uint8Array[] {
  return codewords.flatMap(({ message, parity }) => {
    const ranges = storedRanges(message).filter(({ start, end }) => end - start >= 8 * 64);
    const isWritten = (i: number) => !looksErased(gather(stored[i].bytes, [...ranges, ...parity], 'msb'));
    return pages.filter((_, i) => isWritten(i)).map(({ bytes }) => gather(bytes, ranges, 'msb'));
  });
}

export function hasPlainMessages(codewords: Layout['codewords'], pages: readonly SamplePage[]): boolean {
  const bytes = concatUint8Arrays(messagesIn(codewords, pages));
  return looksPlain([{ index: 0, bytes }], bytes.length);
}

/**
 * Compressed tables can obey a recurrence too. Such a key spoils what little is stored plain, or leaves most of its
 * rows open. Scrambled data has nothing plain at all.
 */
export function isFalseKey(
  { scrambler, missingRows }: NamedScrambler,
  codewords: Layout['codewords'],
  pages: readonly SamplePage[],
): boolean {
  const [stored, plain] = [pages, descramble(pages, scrambler)].map((some) =>
    messagesIn(codewords, some, pages).reduce(
      (sum, bytes) => sum + plainBits(bytes) + Number(signatureAt(bytes, 0)),
      0,
    ),
  );
  return stored > plain || (stored > 0 && 2 * (missingRows ?? 0) > keyPeriod(scrambler));
}

/** The hypothesis with the shift register that its data shows, if that looks random and shows one. */
export function withScrambledData(
  hypothesis: Hypothesis,
  pages: readonly SamplePage[],
  morePages: () => readonly SamplePage[],
): Hypothesis[] {
  const { layout, title, inferred, notes, orderBits } = hypothesis;
  if (layout.scrambler || pages.length === 0 || hasPlainMessages(layout.codewords, pages)) return [];
  const found = recoverScrambler(
    layout.geometry,
    pages,
    morePages,
    streamsOver(layout.codewords, layout.geometry),
  );
  if (!found || isFalseKey(found, layout.codewords, pages)) return [];
  return [
    {
      ...hypothesis,
      title: `${title}, scrambled`,
      layout: { ...layout, scrambler: beforeEcc(found.scrambler, layout.codewords) },
      // Each seed has predicted more bits than it has, in several pages.
      orderBits: orderBits + 2 * DECISIVE_BITS,
      doubtful: true,
      stillScrambled: Boolean(found.missingRows),
      inferred: [...inferred, `The data is taken to be scrambled by ${found.name}.`],
      notes: [...notes, ...describeMissingRows(found)],
      preset: undefined,
    },
  ];
}
