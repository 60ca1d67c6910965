import type { SearchQuery } from '../../../core/results/pages';
import { search } from '../jobs/find';
import { data } from '../options/kinds';
import { required } from '../options/option';
import { BAD_BLOCKS } from '../options/output';
import { defineOperation } from './operation';

const LONGEST_PATTERN = 65536;

const QUERY = data<SearchQuery>(({ z, bytes, direction }) =>
  z.strictObject({
    pattern: bytes(LONGEST_PATTERN),
    ignoreCase: z.boolean().optional(),
    from: z.strictObject({ page: z.int(), offset: z.int() }),
    direction,
  }),
);

/** The next match in the corrected user data. It may cross pages and blocks as an export does, but not partitions. */
export default defineOperation({
  reads: 'workspace',
  options: { query: required(QUERY), badBlocks: BAD_BLOCKS },
  run: ({ dump, config, query, badBlocks }, context) =>
    context.job(dump.size, (job) => search(job, dump, config, query, badBlocks)),
});
