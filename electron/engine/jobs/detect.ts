import type { Detection, DetectRequest } from '../../../core/detect/result';
import { formOf, withKnownSizes } from '../form';
import type { Job } from '../pool/job';
import type { Dump } from '../source';

export async function detect(job: Job, dump: Dump, request: DetectRequest): Promise<Detection> {
  const found = await job.task('detectByPresets', { dump, hints: withKnownSizes(dump, request) });
  const candidates = found.candidates.map((candidate) => {
    const form = formOf(dump, candidate.config.form);
    return { ...candidate, config: { ...candidate.config, ...(form && { form }) } };
  });
  return { ...found, candidates };
}
