import { LISTING } from '../options/files';
import { path, texts, toggle } from '../options/kinds';
import { required } from '../options/option';
import { contentOptions, FORCE } from '../options/output';
import { RECORDS } from '../options/records';
import { defineOperation } from './operation';
import { repeating } from './repeat';

const CONTENT = {
  ...contentOptions('write'),
  keepGoing: toggle('--keep-going', 'write damaged files and partitions too'),
  deleted: LISTING.deleted,
  only: texts('--only <PATH>', 'write only this file or folder, and no image; may be repeated'),
  hash: toggle('--no-hash', 'leave the SHA-256 sums out, which is faster'),
  ...RECORDS,
};

/** Writes what an export writes, and the files of every file system. */
export default defineOperation({
  reads: 'workspace',
  options: {
    directory: required(
      path('exportFolder', '-o, --output <DIR>', 'the folder for files/, files.json and the report'),
    ),
    ...CONTENT,
    force: FORCE,
  },
  async run(request, context) {
    const { extractFiles } = await import('../jobs/files/extract');
    const repeat = repeating('extract', CONTENT, request);
    return context.job(request.dump.size, (job) => extractFiles(job, { ...request, repeat }));
  },
  reports: ({ reports }) => [reports.html],
});
