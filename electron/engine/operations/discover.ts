import type { DiscoveryStep } from '../../../core/results/discovery';
import { SIZES } from '../options/opening';
import { valuesIn } from '../options/option';
import type { Context } from '../context';
import { defineOperation } from './operation';

/** The config of an unknown dump: its layout, then its partitions. Each step's result is an update. */
export default defineOperation({
  reads: 'dump',
  options: SIZES,
  async run({ dump, ...hints }, context: Context<DiscoveryStep>) {
    const { discover } = await import('../workspace/discover');
    const { config, findings } = await discover(dump, valuesIn(SIZES, hints), context);
    return { config, findings };
  },
});
