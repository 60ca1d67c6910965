import { basename, join } from 'node:path';
import { formatSize } from '../../../core/results/format';
import type { ExportResult } from '../../../core/results/export';
import { openInputs } from '../inputs/dump';
import {
  addContentOptions,
  addReadOptions,
  CONFIG_FLAG,
  contentOf,
  examples,
  FORCE_FLAG,
  type ContentOptions,
  type OutputOptions,
  type ReadOptions,
} from '../options';
import { conclude } from '../outcome';
import type { DefineCommand } from '../program';
import type { Terminal } from '../terminal/terminal';

interface Options extends ReadOptions, ContentOptions, OutputOptions {
  readonly hash: boolean;
}

const EXAMPLES = examples({
  'Every partition': 'export dump.bin -c layout.toml -o out',
  'As Linux reads it': 'export dump.bin -c layout.toml -o skipped --bad-blocks skip',
  'One partition, even if it is damaged': 'export dump.bin -c chip.toml -o damaged -p rootfs --keep-going',
});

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

export const define: DefineCommand = (command, session) => {
  command
    .description('write the corrected partitions and a report')
    .requiredOption(...CONFIG_FLAG)
    .requiredOption('-o, --output <DIR>', 'the folder for <partition>.bin and report.json')
    .addHelpText('after', EXAMPLES);
  addContentOptions(command, 'write')
    .option(...FORCE_FLAG)
    .option('--no-hash', 'leave the SHA-256 sums out of the report, which is faster');

  addReadOptions(command).action(async (paths: string[], options: Options) => {
    const inputs = await openInputs(paths, options, session);
    const { config, configFile, preset } = inputs;
    const { output: directory, keepGoing, force, hash } = options;
    const request = { config, configFile, preset, directory, force, hash, ...contentOf(options) };
    const result = await inputs.engine.export(inputs.dump, request, session.job);
    await conclude(inputs, result, session, {
      show: () => showFiles(session.terminal, result, directory),
      fate: keepGoing
        ? 'Their bytes are written as they were read, and the report lists them.'
        : 'It was not written; --keep-going writes it anyway.',
      cutFate: keepGoing
        ? 'Its file holds only the pages that are there.'
        : 'It was not written; --keep-going writes the pages that are there.',
    });
  });
};
