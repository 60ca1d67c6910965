import { LISTING, OFFSET } from '../options/files';
import { required } from '../options/option';
import { defineOperation } from './operation';

/** The listed file that a byte of the dump belongs to, if any. */
export default defineOperation({
  reads: 'workspace',
  options: { ...LISTING, offset: required(OFFSET) },
  async run({ offset, ...request }, context) {
    const { catalogOf } = await import('../jobs/files/catalog');
    const { fileAtDumpOffset } = await import('../jobs/files/owners');
    return context.job(request.dump.size, async (job) =>
      fileAtDumpOffset(job, await catalogOf(job, request), offset),
    );
  },
});
