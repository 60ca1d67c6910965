import merge from '../../engine/operations/merge';
import { defineCommand } from '../command';
import { showMerge } from '../views/merge';

export default defineCommand(merge, {
  summary: 'make one dump out of several reads of a chip',
  examples: {
    'Codeword by codeword': 'merge read1.bin read2.bin -c layout.toml -o merged.bin',
    'By the layout that the reads show': 'merge read1.bin read2.bin -o merged.bin',
    'By a bitwise vote alone': 'merge read1.bin read2.bin read3.bin --vote -o voted.bin',
  },
  show(result, { paths, output }, { terminal }) {
    terminal.result(result, () => showMerge(terminal, result, paths, output));
  },
});
