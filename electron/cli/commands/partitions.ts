import { formatHex } from '../../../core/binary/hex';
import type { PartitionTable } from '../../../core/formats/partitions';
import { countOf } from '../../../core/results/format';
import { saveConfigFile } from '../../engine/config-file';
import { inputsOf } from '../../engine/jobs/inputs';
import { checkOutputs, type OutputRules } from '../../engine/output';
import { resolvePath } from '../../engine/paths';
import { openInputs, type Inputs } from '../inputs/dump';
import { picked, pickOption, type PickOptions } from '../inputs/pick';
import { addReadOptions, CONFIG_FLAG, examples, FORCE_FLAG, type ReadOptions } from '../options';
import type { DefineCommand } from '../program';
import { EXIT } from '../session';
import type { Terminal } from '../terminal/terminal';
import { formatBlocks, formatSpan } from '../views/figures';

const INDENT = '   ';

const EXAMPLES = examples({
  'Show every table': 'partitions dump.bin -c layout.toml',
  'Write a config with the best': 'partitions dump.bin -c layout.toml -o parts.toml',
  'Put the partitions into the config itself': 'partitions dump.bin -c layout.toml -o layout.toml',
});

/** Naming the config itself as the output asks for it to be changed, so that takes no --force. */
function outputRules(inputs: Inputs, output: string, force = false): OutputRules {
  const { dump, configFile } = inputs;
  const all = inputsOf(inputs, dump);
  const isInPlace =
    configFile !== undefined && resolvePath(configFile, 'read') === resolvePath(output, 'write');
  return isInPlace
    ? { force: true, inputs: all.filter((input) => input !== configFile) }
    : { force, inputs: all };
}

function showTable(terminal: Terminal, { places, partitions, notes }: PartitionTable, number: number): void {
  terminal.line(
    ['bold', `${number}. ${places[0].description}`],
    `: ${countOf(partitions.length, 'partition')}`,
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
  for (const note of notes) terminal.paragraph(['yellow', `${INDENT}note: `], note);
  terminal.line();
}

export const define: DefineCommand = (command, session) => {
  command
    .description('find partition tables in the corrected data')
    .requiredOption(...CONFIG_FLAG)
    .option('-o, --output <LAYOUT.toml>', 'write CONFIG with the partitions of the best table')
    .addOption(pickOption('table'))
    .option(...FORCE_FLAG)
    .addHelpText('after', EXAMPLES);

  addReadOptions(command).action(async (paths: string[], options: ReadOptions & PickOptions) => {
    const { terminal } = session;
    const { output } = options;
    const inputs = await openInputs(paths, options, session);
    const rules = output === undefined ? {} : outputRules(inputs, output, options.force);
    const [target] = await checkOutputs(output === undefined ? [] : [output], rules);

    const found = await inputs.engine.findTables(inputs.dump, inputs.config, session.job);
    const chosen = picked(found.tables, options.pick);
    if (chosen && output !== undefined)
      await saveConfigFile(target, chosen.config, { ...rules, openedText: inputs.text });

    terminal.warn(found.warnings);
    if (output !== undefined) {
      for (const note of chosen?.notes ?? [])
        terminal.remark({ code: 'table', message: `Table ${options.pick ?? 1}: ${note}` });
    }
    const tables = found.tables.map(({ config, ...table }) => table);
    terminal.result({ ...found, tables, output: chosen && output !== undefined ? target : null }, () => {
      tables.forEach((table, index) => showTable(terminal, table, index + 1));
      if (found.badBlocks.length > 0) terminal.paragraph('Bad blocks: ', formatBlocks(found.badBlocks));
      if (chosen && output !== undefined)
        terminal.line('Wrote ', ['bold', output], ` with table ${options.pick ?? 1}.`);
    });
    if (chosen) return;
    terminal.alert(
      'No partition table was found. Check with "nandscope scan" that the layout decodes the dump.',
    );
    session.status = EXIT.lacking;
  });
};
