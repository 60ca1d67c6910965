import { wholePages } from '../../../core/volume';
import { GEOMETRY, PAGE_RANGE } from '../options/data';
import { defineOperation } from './operation';

/** How each byte of the page behaves over a sample of the pages in `range`, or of all. */
export default defineOperation({
  reads: 'dump',
  options: { geometry: GEOMETRY, range: PAGE_RANGE },
  run: ({ dump, geometry, range = wholePages(geometry, dump.size) }, context) =>
    context.task('columnStats', { dump, geometry, range }),
});
