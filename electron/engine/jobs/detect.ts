import type { Detection, DetectRequest } from '../../../core/detect/result';
import { detectLayout } from '../../../presets/detect';
import type { Runner } from '../../../presets/detect/steps';
import { formOf, inFormOf, type Reshaper, withKnownSizes } from '../form';
import type { Job } from '../pool/job';
import type { Dump } from '../source';
import { inBothOrders } from './block-numbers';

export async function detect(
  job: Job,
  dump: Dump,
  request: DetectRequest,
  context: Reshaper,
): Promise<Detection> {
  const runner: Runner = {
    threads: job.threads,
    step: (name, input) => job.task('detectStep', { dump, name, input }) as Promise<never>,
    progress: (stage, done, total) => job.progress(stage, done, total, 'steps'),
  };
  const found = await detectLayout(runner, withKnownSizes(dump, request));
  const candidates = found.candidates.map((candidate) => {
    const form = formOf(dump, candidate.config.form);
    return { ...candidate, config: { ...candidate.config, ...(form && { form }) } };
  });
  const [best, ...others] = candidates;
  if (candidates.length === 0) return found;
  const leaders = await inBothOrders(job, inFormOf(dump, best.config, context), best, request);
  const { geometry } = leaders[0].config.layouts[0];
  const isResized = geometry.pagesPerBlock !== best.config.layouts[0].geometry.pagesPerBlock;
  return {
    ...found,
    ...(isResized &&
      found.geometry && { geometry: { ...found.geometry, geometry, pagesPerBlockAssumed: false } }),
    candidates: [...leaders, ...others],
  };
}
