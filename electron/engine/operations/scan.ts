import type { ScanUpdate } from '../../../core/results/scan';
import { scan } from '../jobs/scan';
import { partitionNames } from '../options/output';
import type { Context } from '../workspace/types';
import { defineOperation } from './operation';

/** Counts verdicts and flips. It takes a half-painted layout too, whose unfinished codewords count as unchecked. */
export default defineOperation({
  reads: 'workspace',
  options: { partitions: partitionNames('scan') },
  run: ({ dump, config, partitions }, context: Context<ScanUpdate>) =>
    context.job(dump.size, (job) => scan(job, dump, config, { partitions, onUpdate: context.onUpdate })),
});
