import { rawPageSize } from '../../layout/layout';
import type { Layout } from '../../layout/model';
import { shapeOf, type PageShape } from './sizes';

/** The true page, if a layout is several of them in a row. Evenly spaced codewords would pass for any size. */
export function repeatedPage({ geometry, codewords }: Layout): PageShape | undefined {
  const starts = codewords.map(({ parity }) => parity[0].start);
  const size = rawPageSize(geometry);
  const times = [64, 32, 16, 8, 4, 2].find((count) => {
    const each = starts.length / count;
    return (
      Number.isInteger(each) &&
      starts.slice(each).every((start, i) => start - starts[i] === (8 * size) / count)
    );
  });
  const shape = times && times < starts.length && size % times === 0 ? shapeOf(size / times, {}) : undefined;
  return shape && shape.oobSize > 0 ? shape : undefined;
}
