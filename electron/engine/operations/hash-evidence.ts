import type { Case } from '../../../core/case';
import { DUMP_HASHES } from '../options/hashes';
import { data } from '../options/kinds';
import { required } from '../options/option';
import { defineOperation } from './operation';

/** The case's record of the open dump, with any hashes that it lacked. Nothing is written. */
export default defineOperation({
  reads: 'dump',
  options: { case: required(data<Case>((schemas) => schemas.case)), ...DUMP_HASHES },
  async run({ dump, ...request }, context) {
    const { recordEvidence } = await import('../case/evidence');
    return context.job(dump.size, (job) => recordEvidence(job, dump, request.case.evidence, request));
  },
});
