import { overviewOf } from '../../../core/order/overview';
import { type BlockMapResult, orderFindings } from '../../../core/results/block-map';
import { orderRegions } from '../jobs/plan';
import { decodableRegions } from '../jobs/scan';
import { BAD_BLOCKS } from '../options/output';
import { defineOperation } from './operation';

/** Each partition's blocks in the order in which an export reads them, and what became of every physical block. */
export default defineOperation({
  reads: 'workspace',
  options: { badBlocks: BAD_BLOCKS },
  run: ({ dump, config, badBlocks }, context) =>
    context.job(dump.size, async (job): Promise<BlockMapResult> => {
      const regions = await orderRegions(job, dump, { config, badBlocks }, decodableRegions(dump, config));
      return {
        isReordered: regions.some(({ order }) => order.hasLogicalBounds || order.scheme === 'block-numbers'),
        partitions: regions.map(overviewOf),
        findings: orderFindings(regions),
      };
    }),
});
