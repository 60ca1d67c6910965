import { DUMP_HASHES } from '../options/hashes';
import { path, paths } from '../options/kinds';
import { required } from '../options/option';
import { defineOperation } from './operation';

/** Checks every recorded file. With the dump at hand, it repeats the work and compares. It writes nothing. */
export default defineOperation({
  reads: 'nothing',
  options: {
    path: required(
      path('read', '<DIR|CASE>', 'an export or its report.json, a case file, or a dump with a hash'),
    ),
    dumps: paths('read', '--dump <FILE>', 'the dump, if it has moved; once for each of its files'),
    expectHash: DUMP_HASHES.expectHash,
  },
  async run(request, context) {
    const { verify } = await import('../jobs/verify');
    return context.job(Infinity, (job) => verify(job, request, context.prepare));
  },
});
