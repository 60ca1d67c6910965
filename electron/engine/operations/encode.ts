import { path, text, toggle } from '../options/kinds';
import { CONFIG, PRESET_PARAMETERS } from '../options/opening';
import { required, withFlag } from '../options/option';
import { BAD_BLOCKS, FORCE, RAW_IMAGE } from '../options/output';
import { FOLLOW_REPORT } from '../options/provenance';
import { resolvePath } from '../paths';
import { inspectFile } from '../source/file';
import { configAsGiven } from '../workspace/whole-config';
import { defineOperation } from './operation';

/** Turns user data into a raw image, with parity. */
export default defineOperation({
  reads: 'nothing',
  options: {
    data: required(
      path('read', '<DATA>', 'user data, which fills the partitions in the order of their blocks'),
    ),
    config: required(CONFIG),
    output: RAW_IMAGE,
    partition: text('-p, --partition <NAME>', 'encode for this partition alone'),
    withSpare: toggle(
      '--with-spare',
      "DATA has each page's spare bytes after it, as from export --with-spare",
    ),
    badBlocks: withFlag(BAD_BLOCKS, {
      help: "whether DATA keeps a place for the config's bad_blocks (default: skip them)",
    }),
    report: FOLLOW_REPORT,
    force: FORCE,
    ...PRESET_PARAMETERS,
  },
  async run(request, context) {
    const { encode } = await import('../jobs/image/encode');
    const chosen = await configAsGiven(request, context);
    const file = inspectFile(resolvePath(request.data, 'read'), request.data);
    return context.job(file.size, (job) => encode(job, file, { ...request, ...chosen }));
  },
});
