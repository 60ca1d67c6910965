import { paint } from '../../../core/layout/edits/paint';
import { makeLayout } from '../../../core/layout/layout';
import { byteRange, isFill } from '../../../core/layout/ranges';

export const blank = (pageSize = 2048, oobSize = 64) => makeLayout({ pageSize, oobSize, pagesPerBlock: 64 });

/** Applies strokes of the form `[role, startByte, endByte, codeword?]`. */
export const painted = (layout, ...strokes) =>
  strokes.reduce(
    (each, [role, start, end, codeword]) => paint(each, byteRange(start, end), role, codeword),
    layout,
  );

export const inBytes = (parts) => parts.map((part) => (isFill(part) ? part : [part.start / 8, part.end / 8]));
