/** The ways in which a scrambler's key runs through a page, and keeping to one while the codewords change. */
import { rawPageSize } from '../layout';
import type { Layout, Range, Scrambler } from '../model';
import { byteRange, isByteAligned, joinAdjacent, storedRanges } from '../ranges';

export interface StreamPattern {
  readonly label: string;
  readonly streams: Scrambler['streams'];
}

/** Those that this layout allows, the commonest first. */
export function streamPatterns({ geometry, codewords }: Layout): StreamPattern[] {
  const pattern = (label: string, streams: Range[][]) => ({
    label,
    streams: streams.filter(({ length }) => length > 0),
  });
  return [
    pattern(
      'Each codeword',
      codewords.map(({ message, parity }) => [...storedRanges(message), ...parity]),
    ),
    pattern(
      'Each message',
      codewords.map(({ message }) => storedRanges(message)),
    ),
    pattern('The whole page', [[byteRange(0, rawPageSize(geometry))]]),
    pattern('The main area', [[byteRange(0, geometry.pageSize)]]),
  ].filter(({ streams }) => streams.length > 0 && streams.flat().every(isByteAligned));
}

/** The pattern that the layout's scrambler follows, if any. */
export function streamPatternOf(layout: Layout): StreamPattern | undefined {
  const spelling = (streams: Scrambler['streams']) => JSON.stringify(streams.map(joinAdjacent));
  const own = layout.scrambler && spelling(layout.scrambler.streams);
  return own ? streamPatterns(layout).find(({ streams }) => spelling(streams) === own) : undefined;
}

/** `edited`, with its key running through the codewords as it did `before`. */
export function withStreamsFollowing(before: Layout, edited: Layout): Layout {
  const label = streamPatternOf(before)?.label;
  const streams = label && streamPatterns(edited).find((each) => each.label === label)?.streams;
  return edited.scrambler && streams ? { ...edited, scrambler: { ...edited.scrambler, streams } } : edited;
}
