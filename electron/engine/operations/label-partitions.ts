import { labelPartitions } from '../jobs/tables';
import { defineOperation } from './operation';

/** What each of the config's partitions holds. */
export default defineOperation({
  reads: 'workspace',
  options: {},
  run: ({ dump, config }, context) => context.job(dump.size, (job) => labelPartitions(job, dump, config)),
});
