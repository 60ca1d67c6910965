import { FILE_ADDRESS, LISTING, OFFSET } from '../options/files';
import { required } from '../options/option';
import { defineOperation } from './operation';

/** The offset in the dump of a listed file's byte, or of the packed unit that holds it. Null if it is stored nowhere. */
export default defineOperation({
  reads: 'workspace',
  options: { ...LISTING, at: required(FILE_ADDRESS), offset: required(OFFSET) },
  async run({ at, offset, ...request }, context) {
    const { catalogOf, fileAt } = await import('../jobs/files/catalog');
    return context.job(request.dump.size, async (job) =>
      job.task('traceFileByte', { ...fileAt(await catalogOf(job, request), at), offset }),
    );
  },
});
