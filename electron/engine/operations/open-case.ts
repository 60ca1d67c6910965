import { filesOf } from '../../../core/input';
import { path } from '../options/kinds';
import { required } from '../options/option';
import { defineOperation } from './operation';

/** Reads a case file. To restore the work, open `evidence.dump` under `config`. The findings tell of a missing dump. */
export default defineOperation({
  reads: 'nothing',
  options: { path: required(path('read', '<CASE>', 'the case file')) },
  async run(request) {
    const [{ readCase }, { glanceAt }] = await Promise.all([
      import('../case-file'),
      import('../case/evidence'),
    ]);
    const opened = await readCase(request.path);
    return { case: opened, findings: await glanceAt(opened.evidence) };
  },
  leadsTo: (result) => filesOf(result.case.evidence.dump),
});
