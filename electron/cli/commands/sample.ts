import { formatSize } from '../../../core/results/format';
import { generateSample } from '../../../core/sample';
import { saveFile } from '../../engine/output';
import { examples, FORCE_FLAG, JSON_FLAG, type OutputOptions } from '../options';
import type { DefineCommand } from '../program';

const EXAMPLES = examples({ 'Something to try the other commands on': 'sample -o dump.bin' });

export const define: DefineCommand = (command, { terminal }) => {
  command
    .description('write a generated dump to practise on')
    .requiredOption('-o, --output <DUMP>', 'the dump to write')
    .option(...FORCE_FLAG)
    .option(...JSON_FLAG)
    .addHelpText('after', EXAMPLES)
    .action(async ({ output, force }: OutputOptions) => {
      const raw = generateSample();
      const path = await saveFile(output, raw, { force });
      terminal.result({ path, size: raw.length }, () =>
        terminal.line('Wrote ', ['bold', output], `: ${formatSize(raw.length)}.`),
      );
    });
};
