import { countOf } from '../../../core/results/format';
import merge from '../../engine/operations/merge';
import { defineCommand } from '../command';
import { EXIT } from '../session';
import { showMerge } from '../views/merge';

export default defineCommand(merge, {
  summary: 'make one dump out of several reads of a chip',
  examples: {
    'Codeword by codeword': 'merge read1.bin read2.bin -c layout.toml -o merged.bin',
    'By a bitwise vote alone': 'merge read1.bin read2.bin read3.bin -o voted.bin',
  },
  show(result, { paths, output }, session) {
    const { terminal } = session;
    terminal.warn(result.warnings);
    terminal.result(result, () => showMerge(terminal, result, paths, output));
    if (result.strictFailures === 0) return;
    terminal.alert(
      `${countOf(result.strictFailures, 'codeword')} of strict partitions could not be recovered from these reads.`,
    );
    session.status = EXIT.lacking;
  },
});
