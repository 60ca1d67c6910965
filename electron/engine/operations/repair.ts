import { FORCE, RAW_IMAGE, RESCUE } from '../options/output';
import { defineOperation } from './operation';

/** Writes the dump's raw pages with their flips undone, and all else as it is. */
export default defineOperation({
  reads: 'workspace',
  options: { output: RAW_IMAGE, rescue: RESCUE, force: FORCE },
  async run({ dump, ...request }, context) {
    const { repair } = await import('../jobs/image/repair');
    return context.job(dump.size, (job) => repair(job, dump, request));
  },
});
