import { path, paths } from '../options/kinds';
import { CONFIG, FORM_OF_EACH, MARKS, PRESET_PARAMETERS } from '../options/opening';
import { notFromWindow, required, withFlag } from '../options/option';
import { FORCE, RAW_IMAGE } from '../options/output';
import { openEach } from '../workspace/open';
import { defineOperation } from './operation';

/** Makes one raw image out of several reads of a chip. */
export default defineOperation({
  reads: 'nothing',
  options: {
    paths: required(
      paths('read', '<DUMP...>', 'two or more reads of the same chip: raw, gzip or text captures'),
    ),
    config: withFlag(CONFIG, { help: `${CONFIG.flag?.help}; without one, the reads vote` }),
    output: RAW_IMAGE,
    sources: notFromWindow(
      path('saveImage', '--sources <FILE.csv>', 'also list where each codeword came from'),
    ),
    force: FORCE,
    ...MARKS,
    ...PRESET_PARAMETERS,
    ...FORM_OF_EACH,
  },
  async run({ output, sources, force, openFiles, ...spec }, context) {
    const { dumps, ...chosen } = await openEach(spec, context);
    const { merge } = await import('../jobs/merge');
    const bytes = dumps.reduce((sum, { size }) => sum + size, 0);
    return context.job(bytes, (job) => merge(job, dumps, { ...chosen, output, sources, force, openFiles }));
  },
});
