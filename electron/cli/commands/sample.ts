import { formatSize } from '../../../core/figures';
import sample from '../../engine/operations/sample';
import { defineCommand } from '../command';

export default defineCommand(sample, {
  summary: 'write a generated dump to practise on',
  examples: { 'Something to try the other commands on': 'sample -o dump.bin' },
  instant: true,
  show: (result, { output }, { terminal }) =>
    terminal.result(result, () => terminal.line('Wrote ', ['bold', output], `: ${formatSize(result.size)}.`)),
});
