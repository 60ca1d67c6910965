import { InputError } from '../../../core/errors';
import { contentOptions } from '../options/output';
import { RECORDS } from '../options/records';
import type { Context } from '../context';
import { defineOperation } from './operation';

/** Gives one partition's corrected bytes, piece by piece in the updates. */
export default defineOperation({
  reads: 'workspace',
  options: { ...contentOptions('write'), ...RECORDS },
  async run(request, context: Context<Uint8Array>) {
    const asked = (['md5', 'sha1', 'flips'] as const).find((key) => request[key]);
    if (asked)
      throw new InputError(`--${asked} needs a report, and standard output has none. Name a folder with -o.`);
    const { streamPartition } = await import('../jobs/export/stream');
    return context.job(request.dump.size, (job) =>
      streamPartition(job, request.dump, request, (bytes) => context.onUpdate?.(bytes)),
    );
  },
});
