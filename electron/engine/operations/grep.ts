import { LISTING } from '../options/files';
import { count, text, toggle } from '../options/kinds';
import { required } from '../options/option';
import { defineOperation } from './operation';

/** Every place that holds a pattern: in files as they read, and in whatever belongs to no file. */
export default defineOperation({
  reads: 'workspace',
  options: {
    pattern: required(text('<PATTERN>', 'the text to find')),
    ignoreCase: toggle('-i, --ignore-case', 'let upper and lower case match each other'),
    regex: toggle('-E, --regex', 'PATTERN is a regular expression over bytes'),
    hex: toggle('--hex', 'PATTERN is bytes in hex'),
    most: count('-m, --max-count <N>', 'stop after this many hits (default: 100000)', 1),
    ...LISTING,
  },
  async run(request, context) {
    const { grepFiles } = await import('../jobs/files/grep');
    return context.job(request.dump.size, (job) => grepFiles(job, request));
  },
});
