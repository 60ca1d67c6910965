import { finding } from '../../../core/findings';
import type { Config } from '../../../core/layout/model';
import { LIMITS } from '../../../core/limits';
import { SIZES } from '../options/opening';
import { valuesIn } from '../options/option';
import type { Dump } from '../source';
import { withMarkedBlocks } from './open';
import type { Context } from '../context';
import type { ConfigSpec } from './types';

/** The first read may be the poor one. A layout that two do not show is not there. */
const READS_TRIED = 2;

/** The reads with the config that they show, in its form. Without one, they can only vote. */
export async function detectedOnReads(
  dumps: Dump[],
  spec: Omit<ConfigSpec, 'config'>,
  context: Context,
): Promise<{ dumps: Dump[]; config?: Config }> {
  if (dumps.length < 2 || dumps.length > LIMITS.mergedReads) return { dumps };
  const { detect } = await import('../jobs/detect');
  for (const dump of dumps.slice(0, READS_TRIED)) {
    const { candidates } = await context.job(Infinity, (job) =>
      detect(job, dump, valuesIn(SIZES, spec), context),
    );
    const found = candidates.find(({ confidence }) => confidence !== 'unchecked');
    if (!found) continue;
    context.onFinding?.(finding('merge-layout', { description: found.title }));
    return {
      dumps: dumps.map((read) => context.reshape(read, { ...read.spec, ...found.config.form })),
      config: withMarkedBlocks(found.config, spec),
    };
  }
  return { dumps };
}
