import { InputError } from '../../../core/errors';
import { path, paths, toggle } from '../options/kinds';
import { CONFIG, FORM_OF_EACH, MARKS, PRESET_PARAMETERS } from '../options/opening';
import { notFromWindow, required, withFlag } from '../options/option';
import { FORCE, RAW_IMAGE } from '../options/output';
import { openEach } from '../workspace/open';
import { defineOperation } from './operation';

/** Makes one raw image out of several reads of a chip. */
export default defineOperation({
  reads: 'nothing',
  options: {
    paths: required(paths('read', '<DUMP...>', 'two or more reads of the same chip: raw, packed or as text')),
    config: withFlag(CONFIG, { help: `${CONFIG.flag?.help}; without one, the layout is detected` }),
    vote: toggle('--vote', 'look for no layout, and let the reads vote bit by bit'),
    output: RAW_IMAGE,
    sources: notFromWindow(
      path('saveImage', '--sources <FILE.csv>', 'also list where each codeword came from'),
    ),
    force: FORCE,
    ...MARKS,
    ...PRESET_PARAMETERS,
    ...FORM_OF_EACH,
  },
  async run({ output, sources, force, openFiles, vote, ...spec }, context) {
    if (vote && spec.config) throw new InputError('--vote uses no layout. Leave it out, or the config.');
    const opened = await openEach(spec, context);
    const { detectedOnReads } = await import('../workspace/reads');
    const { merge } = await import('../jobs/merge');
    const { dumps, ...chosen } =
      opened.config || vote ? opened : await detectedOnReads(opened.dumps, spec, context);
    const bytes = dumps.reduce((sum, { size }) => sum + size, 0);
    return context.job(bytes, (job) => merge(job, dumps, { ...chosen, output, sources, force, openFiles }));
  },
});
