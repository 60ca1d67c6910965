import { fitsInView, GEOMETRY, PAGE_RANGE } from '../options/data';
import { required } from '../options/option';
import { defineOperation } from './operation';

/** Pages as they are stored. */
export default defineOperation({
  reads: 'dump',
  options: { geometry: GEOMETRY, range: required(PAGE_RANGE) },
  accepts: ({ range, geometry }) => fitsInView(range, geometry),
  run: ({ dump, geometry, range }, context) => context.task('readRaw', { dump, geometry, range }),
});
