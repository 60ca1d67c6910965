import { finding, sentenceOf } from '../../../core/findings';
import { formatHex } from '../../../core/binary/hex';
import type { PartitionTable } from '../../../core/formats/partitions';
import { countOf } from '../../../core/figures';
import findTables from '../../engine/operations/find-tables';
import { defineCommand } from '../command';
import type { Terminal } from '../terminal/terminal';
import { formatBlocks, formatSpan } from '../views/figures';

const INDENT = '   ';

function showTable(
  terminal: Terminal,
  { places, partitions, findings, isRejected }: PartitionTable,
  number: number,
): void {
  terminal.line(
    ['bold', `${number}. ${places[0].description}`],
    `: ${countOf(partitions.length, 'partition')}${isRejected ? ', rejected' : ''}`,
  );
  terminal.table(
    partitions.map(({ name, startBlock, endBlock, content, readOnly }) => [
      name,
      formatSpan(startBlock, endBlock),
      [content === 'unknown' || content === 'erased' ? 'dim' : 'plain', content],
      ['dim', readOnly ? 'read-only' : ''],
    ]),
    ['Name', 'Blocks', 'Holds', ''],
    INDENT,
  );
  for (const { description, block, offset, integrity, superseded } of places) {
    const state = `${integrity}${superseded ? ', superseded' : ''}`;
    const where = `block ${block}, offset ${formatHex(offset)}`;
    terminal.paragraph(['dim', `${INDENT}found: `], `${description} at ${where} (${state})`);
  }
  for (const note of findings) terminal.paragraph(['yellow', `${INDENT}note: `], sentenceOf(note));
  terminal.line();
}

export default defineCommand(findTables, {
  summary: 'find partition tables in the corrected data',
  examples: {
    'Show every table': 'partitions dump.bin -c layout.toml',
    'Write a config with the best': 'partitions dump.bin -c layout.toml -o parts.toml',
    'Put the partitions into the config itself': 'partitions dump.bin -c layout.toml -o layout.toml',
  },
  show(found, { output, pick = 1 }, { terminal }) {
    const tables = found.tables.map(({ config, ...table }) => ({
      ...table,
      notes: table.findings.map((note) => sentenceOf(note)),
    }));
    const written = found.output && output;
    if (written && tables[pick - 1].kind !== 'content')
      terminal.tell(tables[pick - 1].notes.map((note) => finding('table-note', { table: pick, note })));
    terminal.result({ ...found, tables }, () => {
      tables.forEach((table, index) => showTable(terminal, table, index + 1));
      if (found.badBlocks.length > 0) terminal.paragraph('Bad blocks: ', formatBlocks(found.badBlocks));
      if (written) terminal.line('Wrote ', ['bold', written], ` with table ${pick}.`);
    });
  },
});
