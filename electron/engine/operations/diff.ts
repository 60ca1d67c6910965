import { assess } from '../../../core/findings';
import { failureFindings } from '../../../core/results/decoding';
import { formOf } from '../form';
import { path } from '../options/kinds';
import { required } from '../options/option';
import { RESCUE } from '../options/output';
import type { Context } from '../context';
import type { Workspace } from '../workspace/types';
import { defineOperation } from './operation';

/** The second dump takes the first one's config. Where that was only detected, and does not fit, it gets its own. */
async function openOther({ dump: first, config, detectedWith }: Workspace, other: string, context: Context) {
  const { geometry } = config.layouts[0];
  const dump = await context.prepare({ ...formOf(first), paths: [other], geometry });
  for (const found of dump.findings) context.onFinding?.(found);
  if (!detectedWith) return { dump, config };
  const [{ estimate }, { openWorkspace }] = await Promise.all([
    import('../jobs/scan'),
    import('../workspace/open'),
  ]);
  const { totals } = await context.job(0, (job) => estimate(job, dump, config));
  const fits = assess(failureFindings(totals, config.layouts[0])).doubtedLayouts.length === 0;
  return fits ? { dump, config } : openWorkspace({ paths: [other], ...detectedWith }, context);
}

/** Compares the open dump with another after correction, and names what differs. */
export default defineOperation({
  reads: 'workspace',
  options: { other: required(path('read', '<OTHER>', 'the dump to compare it with')), rescue: RESCUE },
  async run(request, context) {
    const { diff } = await import('../jobs/diff');
    const other = await openOther(request, request.other, context);
    return context.job(request.dump.size + other.dump.size, (job) =>
      diff(job, [request, other], request.rescue),
    );
  },
});
