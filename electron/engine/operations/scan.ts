import type { ScanUpdate } from '../../../core/results/scan';
import { scan } from '../jobs/scan';
import { toggle } from '../options/kinds';
import { partitionNames, RESCUE } from '../options/output';
import type { Context } from '../context';
import { defineOperation } from './operation';

/** Counts verdicts and flips. It takes a half-painted layout too, whose unfinished codewords count as unchecked. */
export default defineOperation({
  reads: 'workspace',
  options: {
    partitions: partitionNames('scan'),
    content: toggle('--no-content', 'count codewords alone, and not the checksums of the content'),
    rescue: RESCUE,
  },
  run: ({ dump, config, ...options }, context: Context<ScanUpdate>) =>
    context.job(dump.size, (job) => scan(job, dump, config, { ...options, onUpdate: context.onUpdate })),
});
