import { openInputs } from '../inputs/dump';
import {
  addReadOptions,
  CONFIG_FLAG,
  examples,
  FORCE_FLAG,
  type OutputOptions,
  type ReadOptions,
} from '../options';
import { conclude } from '../outcome';
import type { DefineCommand } from '../program';
import { showImage } from '../views/image';

const EXAMPLES = examples({ 'A clean image for a new chip': 'repair dump.bin -c layout.toml -o clean.raw' });

export const define: DefineCommand = (command, session) => {
  command
    .description('write the dump back in raw form, with its flips undone and all else untouched')
    .requiredOption(...CONFIG_FLAG)
    .requiredOption('-o, --output <RAW>', 'the raw image to write')
    .option(...FORCE_FLAG)
    .addHelpText('after', EXAMPLES);

  addReadOptions(command).action(async (paths: string[], options: ReadOptions & OutputOptions) => {
    const inputs = await openInputs(paths, options, session);
    const { engine, dump, config, configFile } = inputs;
    const { output, force } = options;
    const result = await engine.repair(dump, { config, configFile, output, force }, session.job);
    await conclude(inputs, result, session, {
      show: () => showImage(session.terminal, output, result),
      fate: 'They are copied as they were read.',
    });
  });
};
