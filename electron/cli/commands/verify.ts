import { countOf } from '../../../core/figures';
import { assess } from '../../../core/findings';
import verify from '../../engine/operations/verify';
import { defineCommand } from '../command';

const DUMP_STATES = { matches: 'as recorded', differs: 'differs', absent: 'not at hand' } as const;

export default defineCommand(verify, {
  summary: 'check an export or a case against its record, and against the dump',
  examples: {
    'An export': 'verify out',
    'With a dump that has moved': 'verify out --dump /evidence/dump.bin',
    'A case, with all that its steps wrote': 'verify router.nandcase',
  },
  show(result, _, { terminal }) {
    const { path, sha256, checked, dump, repeated, findings } = result;
    terminal.result(result, () => {
      terminal.line(['bold', path], ['dim', `  SHA-256 ${sha256}`]);
      if (checked > 0) terminal.line(`Checked ${countOf(checked, 'recorded file')}.`);
      terminal.line(
        `Dump: ${DUMP_STATES[dump]}.`,
        repeated > 0 ? ' The work was repeated and compared.' : '',
      );
      const faults = findings.filter(({ severity }) => severity === 'fault').length;
      terminal.line(
        assess(findings).status === 0
          ? ['green', 'All is as recorded.']
          : ['red', `${countOf(faults, 'difference')}:`],
      );
    });
  },
});
