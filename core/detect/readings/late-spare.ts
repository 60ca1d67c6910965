/**
 * A file system may write to protected spare bytes without their parity, as JFFS2 does with its clean marker. The
 * parity, which comes with the page's data, is then that of FF bytes.
 */
import type { Layout, MessagePart, Range } from '../../layout/model';
import { intersect, isByteAligned, isFill, subtract } from '../../layout/ranges';
import { listRanges } from '../describe';
import { measureEvidence, type SamplePage } from '../evidence';
import type { Hypothesis } from '../hypothesis';

function withFills(part: MessagePart, spare: readonly Range[]): MessagePart[] {
  if (isFill(part)) return [part];
  const filled = intersect([part], spare);
  return [...subtract([part], spare), ...filled]
    .sort((a, b) => a.start - b.start)
    .map((range) => (filled.includes(range) ? { fill: 0xff, bytes: (range.end - range.start) / 8 } : range));
}

function failures(layout: Layout, pages: readonly SamplePage[]): number[] {
  return measureEvidence(layout, pages).perCodeword.map(({ written, decoded }) => written - decoded);
}

/** The hypothesis with FF in place of the spare bytes of those codewords that then fail less often. */
export function withLateSpare(hypothesis: Hypothesis, pages: readonly SamplePage[]): Hypothesis[] {
  const { layout } = hypothesis;
  const before = failures(layout, pages);
  if (layout.scrambler || before.every((count) => count === 0)) return [];

  const spares = layout.codewords.map(({ message }) => {
    const stored = message.filter((part): part is Range => !isFill(part));
    const whole = subtract(stored, layout.user).map(({ start, end }) => ({
      start: (start + 7) & ~7,
      end: end & ~7,
    }));
    return whole.filter((range) => range.end > range.start && isByteAligned(range));
  });
  const filled = layout.codewords.map((codeword, i) => ({
    ...codeword,
    message: codeword.message.flatMap((part) => withFills(part, spares[i])),
  }));
  const gains = failures({ ...layout, codewords: filled }, pages).map((count, i) => count < before[i]);
  if (!gains.includes(true)) return [];

  const codewords = layout.codewords.map((codeword, i) => (gains[i] ? filled[i] : codeword));
  const bytes = listRanges(spares.filter((_, i) => gains[i]).flat());
  return [
    {
      ...hypothesis,
      layout: { ...layout, codewords },
      proven: [
        ...hypothesis.proven,
        `Some pages decode only with FF in place of bytes ${bytes}. Those were written apart from the parity, as JFFS2 writes its clean marker.`,
      ],
      preset: undefined,
    },
  ];
}
