import { estimate } from '../jobs/scan';
import { defineOperation } from './operation';

/** The counts of a scan, from a sample of each partition. */
export default defineOperation({
  reads: 'workspace',
  options: {},
  run: ({ dump, config }, context) => context.job(0, (job) => estimate(job, dump, config)),
});
