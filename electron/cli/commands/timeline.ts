import { countOf } from '../../../core/figures';
import timeline from '../../engine/operations/timeline';
import { defineCommand } from '../command';

export default defineCommand(timeline, {
  summary: 'write the files and their times as a Sleuth Kit body file',
  examples: {
    'With what was deleted': 'timeline dump.bin --deleted -o dump.body',
    'Straight into mactime': 'timeline dump.bin -o - | mactime -z UTC',
  },
  writesText: true,
  show: (result, { output }, { terminal }) =>
    terminal.result(result, () =>
      terminal.line('Wrote ', ['bold', output], `: ${countOf(result.lines, 'line')}.`),
    ),
});
