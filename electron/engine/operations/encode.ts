import { encode } from '../jobs/image';
import { path, text, toggle } from '../options/kinds';
import { CONFIG, PRESET_PARAMETERS } from '../options/opening';
import { required } from '../options/option';
import { FORCE, RAW_IMAGE } from '../options/output';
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
    force: FORCE,
    ...PRESET_PARAMETERS,
  },
  async run(request, context) {
    const chosen = await configAsGiven(request, context);
    const file = inspectFile(resolvePath(request.data, 'read'), request.data);
    return context.job(file.size, (job) => encode(job, file, { ...request, ...chosen }));
  },
});
