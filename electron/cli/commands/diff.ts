import { formatHex } from '../../../core/binary/hex';
import type { DiffResult, PartitionComparison } from '../../../core/results/diff';
import diff from '../../engine/operations/diff';
import { defineCommand } from '../command';
import type { Terminal } from '../terminal/terminal';
import type { Span, Tone } from '../terminal/text';
import { formatBlocks } from '../views/figures';

const TONES: Readonly<Record<PartitionComparison['state'], Tone>> = {
  equal: 'dim',
  rearranged: 'dim',
  added: 'green',
  removed: 'red',
  changed: 'yellow',
  undecided: 'cyan',
};

const toned = (state: PartitionComparison['state']): Span => [TONES[state], state];

function showDiff(terminal: Terminal, { equal, partitions, volumes, files, variables }: DiffResult): void {
  const blocksOf = ({ blocks, undecidedBlocks }: PartitionComparison, side: number) =>
    formatBlocks([...blocks[side], ...undecidedBlocks[side]]);
  terminal.table(
    partitions.map((each) => [['bold', each.name], toned(each.state), blocksOf(each, 0), blocksOf(each, 1)]),
    ['Partition', '', equal ? '' : 'Blocks of the first', equal ? '' : 'Of the second'],
  );
  const section = (rows: readonly Span[][], header: readonly string[]) => {
    if (rows.length === 0) return;
    terminal.line();
    terminal.table(rows, header);
  };
  section(
    volumes.map(({ partition, name, change }) => [`${partition}/${name}`, toned(change)]),
    ['Volume', ''],
  );
  section(
    files.map(({ fileSystem, path, change, fields }) => [
      fileSystem + path,
      toned(change),
      ['dim', fields.join(', ')],
    ]),
    ['File', '', ''],
  );
  section(
    variables.map(({ partition, volume, offset, name, values }) => [
      ['bold', name],
      ['dim', `${partition}${volume === null ? '' : `/${volume}`} at ${formatHex(offset)}`],
      ...values.map((value): Span => value ?? ['dim', '(not set)']),
    ]),
    ['Variable', '', 'First', 'Second'],
  );
  if (!equal) return;
  terminal.line();
  terminal.line(['green', 'The dumps are equal after correction.']);
}

export default defineCommand(diff, {
  summary: 'compare two dumps after correction, down to files and variables',
  examples: {
    'Before and after an update': 'diff before.bin after.bin',
    'With a config, for a script': 'diff before.bin after.bin -c chip.toml --json',
  },
  show: (result, _, { terminal }) => terminal.result(result, () => showDiff(terminal, result)),
});
