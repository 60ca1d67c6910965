import { FILE_ADDRESS, LISTING, OFFSET } from '../options/files';
import { data } from '../options/kinds';
import { required } from '../options/option';
import { defineOperation } from './operation';

const LONGEST_READ = 64 * 1024 * 1024;

/** Some bytes of a listed file, for a preview. What is lost reads as zeros, and its entry says where. */
export default defineOperation({
  reads: 'workspace',
  options: {
    ...LISTING,
    at: required(FILE_ADDRESS),
    offset: required(OFFSET),
    length: required(data(({ count }) => count.max(LONGEST_READ))),
  },
  async run({ at, offset, length, ...request }, context) {
    const { catalogOf, fileAt } = await import('../jobs/files/catalog');
    return context.job(request.dump.size, async (job) =>
      job.task('readFilePart', { ...fileAt(await catalogOf(job, request), at), offset, length }),
    );
  },
});
