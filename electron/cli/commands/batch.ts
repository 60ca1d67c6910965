import { join, relative } from 'node:path';
import { formatCount } from '../../../core/figures';
import type { BatchResult } from '../../../core/results/batch';
import batch from '../../engine/operations/batch';
import { defineCommand } from '../command';
import type { Terminal } from '../terminal/terminal';
import type { Span } from '../terminal/text';

function showTable(terminal: Terminal, { directory, dumps }: BatchResult): void {
  const nameOf = (dump: string) => relative('.', join(directory, dump));
  const figure = (count: number | null) => (count === null ? '-' : formatCount(count));
  terminal.table(
    dumps.map((row): Span[] => [
      ['bold', nameOf(row.dump)],
      [row.status === 0 ? 'green' : 'red', row.verdict],
      ...[row.correctedBits, row.uncorrectable, row.files, row.unsoundFiles].map(figure),
      row.folder,
      ['dim', row.resumed ? 'done earlier' : ''],
    ]),
    ['Dump', 'Verdict', 'Corrected bits', 'Uncorrectable', 'Files', 'Unsound', 'Folder', ''],
  );
  terminal.line();
  for (const { dump, message } of dumps)
    if (message) terminal.paragraph(['red', `${nameOf(dump)}: `], message);
}

export default defineCommand(batch, {
  summary: 'extract many dumps, each on its own, with one table of verdicts',
  examples: {
    'Run it again to resume': 'batch dumps/*.bin -o out',
    'With one config for all': 'batch dumps/*.bin -c chip.toml -o out --deleted',
  },
  showUpdate: ({ folder, verdict }, _, { terminal }) => terminal.aside(`${folder}: ${verdict}`),
  show: (result, { directory }, { terminal }) =>
    terminal.result(result, () => {
      showTable(terminal, result);
      terminal.line(
        'Table: ',
        ['txt', 'csv', 'json'].map((kind) => join(directory, `batch.${kind}`)).join(', '),
      );
    }),
});
