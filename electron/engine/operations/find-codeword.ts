import type { CodewordQuery } from '../../../core/results/pages';
import { findCodeword } from '../jobs/find';
import { RESCUES } from '../options/data';
import { data } from '../options/kinds';
import { required } from '../options/option';
import { defineOperation } from './operation';

const QUERY = data<CodewordQuery>(({ z, direction }) =>
  z.strictObject({
    kind: z.enum(['corrected', 'uncorrectable']),
    from: z.strictObject({ page: z.int(), codeword: z.int() }),
    direction,
  }),
);

/** The next codeword that has a given verdict. */
export default defineOperation({
  reads: 'workspace',
  options: { query: required(QUERY), rescues: RESCUES },
  run: ({ dump, config, query, rescues }, context) =>
    context.job(dump.size, (job) => findCodeword(job, { ...dump, rescues }, config, query)),
});
