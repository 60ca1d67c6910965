import { LISTING } from '../options/files';
import { toggle } from '../options/kinds';
import { defineOperation } from './operation';

/** Every entry of every file system, with its verdict. */
export default defineOperation({
  reads: 'workspace',
  options: { ...LISTING, hash: toggle('--no-hash', 'leave the SHA-256 sums out, which is faster') },
  async run(request, context) {
    const { listFiles } = await import('../jobs/files/list');
    return context.job(request.dump.size, (job) => listFiles(job, request));
  },
});
