import type { Layout } from '../../../core/layout/model';
import { fitsInView, PAGE_RANGE, RESCUES } from '../options/data';
import { data } from '../options/kinds';
import { required } from '../options/option';
import { shareLayout } from '../worker/shared-layout';
import { defineOperation } from './operation';

/** Pages as a layout corrects them, with each codeword's verdict. */
export default defineOperation({
  reads: 'dump',
  options: {
    layout: required(data<Layout>(({ layout }) => layout)),
    range: required(PAGE_RANGE),
    rescues: RESCUES,
  },
  accepts: ({ range, layout }) => fitsInView(range, layout.geometry),
  run: ({ dump, layout, range, rescues }, context) =>
    context.task('readPages', { dump: { ...dump, rescues }, shared: shareLayout(layout), range }),
});
