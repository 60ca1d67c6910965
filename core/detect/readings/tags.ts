/** YAFFS2's readers want each page's tags in one run, but a controller may put parity between their bytes. */
import { identify } from '../../formats/identify';
import { rawPageSize } from '../../layout/layout';
import { byteRange, intersect, isByteAligned, sliceStream, subtract } from '../../layout/ranges';
import { memoryVolume } from '../../volume';
import { listRanges } from '../describe';
import type { SamplePage } from '../evidence';
import type { Hypothesis } from '../hypothesis';
import { columnsWhere, commonestValues } from '../sample/survey';

/** Sequence number, object, chunk and length. */
const TAG_BITS = 8 * 16;

/** `blocks` is some exported user data. The pages must be corrected. */
export function withJoinedTags<H extends Hypothesis>(
  hypothesis: H,
  blocks: readonly Uint8Array[],
  pages: readonly SamplePage[],
): H {
  const { layout } = hypothesis;
  const { pageSize } = layout.geometry;
  const format = blocks
    .map((block) => identify(memoryVolume(block, { pageSize })))
    .find((each) => each?.name === 'YAFFS2');
  if (!format || layout.spareFields.length > 0) return hypothesis;

  const size = rawPageSize(layout.geometry);
  const parity = layout.codewords.flatMap((codeword) => codeword.parity);
  const touched = parity.map(({ start, end }) => ({ start: start & ~7, end: (end + 7) & ~7 }));
  const free = subtract([byteRange(0, size)], [...layout.user, ...touched]).filter(isByteAligned);
  const { usual } = commonestValues(
    pages.map(({ bytes }) => bytes),
    size,
  );
  const written = intersect(
    free,
    columnsWhere(size, (column) => usual[column] !== 0xff),
  );
  const spare = intersect(free, [{ start: written.at(0)?.start ?? 0, end: 8 * size }]);
  const tags = sliceStream(spare, 0, TAG_BITS);
  if (written.length === 0 || tags.length < 2) return hypothesis;

  const note = `It holds ${format.name}, whose tags lie in slices at ${listRanges(tags)}. The config joins them at the start of the exported spare.`;
  return {
    ...hypothesis,
    layout: { ...layout, spare },
    notes: [...hypothesis.notes, note],
    preset: undefined,
  };
}
