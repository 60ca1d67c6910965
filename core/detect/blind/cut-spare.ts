/** A reader that takes the chip for one with a smaller spare saves every page without its end. */
import { rawPageSize } from '../../layout/layout';
import type { Codeword, Layout } from '../../layout/model';
import { bitLength, intersect, storedRanges } from '../../layout/ranges';
import { rangesOf, type Draft } from '../sample/draft';
import { endOf, stepOf } from '../sample/site';
import type { Survey } from '../sample/survey';
import { carryOn, shapeOf } from './pattern';

export interface CutSpare {
  /** What is left of their messages. They have no parity. */
  readonly codewords: readonly Codeword[];
  readonly note: string;
}

/** The codewords that a page's last sectors would have, if the pattern of the others runs past the page's end. */
export function findCutSpare(
  { code, codewords, geometry }: Layout,
  { varying }: Survey,
): CutSpare | undefined {
  if (!code || codewords.length < 2) return undefined;
  const [before, last] = codewords.slice(-2).map((codeword): Draft => ({ code, ...codeword }));
  const missing = geometry.pageSize / stepOf(bitLength(last.message)) - codewords.length;
  if (missing < 1 || shapeOf(before) !== shapeOf(last)) return undefined;

  const page = { start: 0, end: 8 * rawPageSize(geometry) };
  const lost = Array.from({ length: missing }, (_, i) => carryOn(before, last, i + 1));
  const messages = lost.map(({ message }) =>
    storedRanges(message).flatMap((range) => intersect([range], [page])),
  );
  const isWritten = 2 * bitLength(intersect(messages[0], varying)) > bitLength(last.message);
  if (endOf(lost[0].parity) <= page.end || !isWritten) return undefined;

  const needed = Math.ceil(Math.max(...lost.flatMap(rangesOf).map(({ end }) => end)) / 8) - geometry.pageSize;
  return {
    codewords: messages.filter(({ length }) => length > 0).map((message) => ({ message, parity: [] })),
    note: `The spare is cut short: the codewords need ${needed} bytes of it, and the dump has ${geometry.oobSize}. From codeword ${codewords.length + 1} on the parity is lost, so flips there stay in the data. Read the chip again with its whole spare.`,
  };
}
