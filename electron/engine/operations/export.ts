import { path, toggle } from '../options/kinds';
import { required } from '../options/option';
import { contentOptions, FORCE } from '../options/output';
import { RECORDS } from '../options/records';
import { defineOperation } from './operation';
import { repeating } from './repeat';

const CONTENT = contentOptions('write');
const HASH = toggle('--no-hash', 'leave the SHA-256 sums out of the report, which is faster');

/** Writes each partition's corrected bytes, and a report. */
export default defineOperation({
  reads: 'workspace',
  options: {
    directory: required(
      path('exportFolder', '-o, --output <DIR>', 'the folder for <partition>.bin and report.json'),
    ),
    ...CONTENT,
    force: FORCE,
    hash: HASH,
    ...RECORDS,
  },
  async run(request, context) {
    const { exportPartitions } = await import('../jobs/export');
    const repeat = repeating('export', { ...CONTENT, hash: HASH, ...RECORDS }, request);
    return context.job(request.dump.size, (job) =>
      exportPartitions(job, request.dump, { ...request, repeat }),
    );
  },
  reports: ({ reports }) => [reports.html],
});
