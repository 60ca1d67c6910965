import type { Case } from '../../../core/case';
import { inputsOf } from '../jobs/inputs';
import { DUMP_HASHES } from '../options/hashes';
import { data, path } from '../options/kinds';
import { required } from '../options/option';
import { FORCE } from '../options/output';
import { defineOperation } from './operation';

/** Writes the case of the open dump, and gives it back with its evidence. The first save hashes the dump. */
export default defineOperation({
  reads: 'dump',
  options: {
    path: required(path('saveCase', '<CASE>', 'the case file')),
    case: required(data<Case>((schemas) => schemas.case)),
    ...DUMP_HASHES,
    force: FORCE,
  },
  async run({ dump, ...request }, context) {
    const [{ writeCase }, { recordEvidence }] = await Promise.all([
      import('../case-file'),
      import('../case/evidence'),
    ]);
    const { evidence, findings } = await context.job(dump.size, (job) =>
      recordEvidence(job, dump, request.case.evidence, request),
    );
    const saved = { ...request.case, evidence };
    const rules = { force: request.force, inputs: inputsOf(request, dump) };
    return { path: await writeCase(request.path, saved, rules), case: saved, findings };
  },
});
