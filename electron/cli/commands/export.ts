import { basename, join } from 'node:path';
import { formatSize } from '../../../core/figures';
import type { ExportResult } from '../../../core/results/export';
import exportPartitions from '../../engine/operations/export';
import streamPartition from '../../engine/operations/stream-partition';
import { defineCommand } from '../command';
import { conclude } from '../outcome';
import type { Terminal } from '../terminal/terminal';

function showFiles(terminal: Terminal, { partitions, reports }: ExportResult, directory: string): void {
  const outputs = partitions.flatMap(({ output }) => output ?? []);
  terminal.line();
  if (outputs.length > 0) {
    terminal.table(
      outputs.map(({ file, size, sha256 }) => [
        ['bold', join(directory, file)],
        formatSize(size),
        ['dim', sha256 ?? ''],
      ]),
      ['Written', 'Size', outputs[0].sha256 ? 'SHA-256' : ''],
    );
  }
  terminal.line(
    'Report: ',
    [reports.html, reports.json].map((path) => join(directory, basename(path))).join(', '),
  );
}

export default defineCommand(exportPartitions, {
  summary: 'write the corrected partitions and a report',
  examples: {
    'Every partition': 'export dump.bin -c layout.toml -o out',
    'As Linux reads it': 'export dump.bin -c layout.toml -o skipped --bad-blocks skip',
    'One partition, even if it is damaged': 'export dump.bin -c chip.toml -o damaged -p rootfs --keep-going',
    'Into another program': 'export dump.bin -c chip.toml -p rootfs -o - | sha256sum',
  },
  piped: defineCommand(streamPartition, {
    summary: 'write one corrected partition to standard output',
    examples: {},
    showUpdate: (bytes, _, { terminal }) => terminal.bytes(bytes),
    show: (result, _, { terminal }) => terminal.result(result, () => {}),
  }),
  show: (result, request, session) =>
    conclude(request, result, session, () => showFiles(session.terminal, result, request.directory)),
});
