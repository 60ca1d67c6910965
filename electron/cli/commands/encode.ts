import { resolvePreset } from '../../../presets';
import { loadWholeConfig, presetParameters } from '../inputs/config';
import {
  addPresetOptions,
  CONFIG_FLAG,
  examples,
  FORCE_FLAG,
  JSON_FLAG,
  threadsOption,
  type ConfigOptions,
  type OutputOptions,
} from '../options';
import type { DefineCommand } from '../program';
import { showImage } from '../views/image';

interface Options extends ConfigOptions, OutputOptions {
  readonly partition?: string;
  readonly withSpare?: boolean;
  readonly threads?: number;
}

const EXAMPLES = examples({
  'A patched firmware, ready to be written back': 'encode firmware.bin -c layout.toml -o firmware.raw',
  'For a controller': 'encode firmware.bin -c qcom_nandc --page 2048 --oob 64 --ecc bch4 -o qcom.raw',
  'To write a dump back with its flips undone instead': 'repair dump.bin -c layout.toml -o repaired.raw',
});

export const define: DefineCommand = (command, session) => {
  command
    .description('turn user data into a raw image, with parity')
    .argument('<DATA>', 'user data, which fills the partitions in the order of their blocks')
    .requiredOption(...CONFIG_FLAG)
    .requiredOption('-o, --output <RAW>', 'the raw image to write')
    .option('-p, --partition <NAME>', 'encode for this partition alone')
    .option('--with-spare', "DATA has each page's spare bytes after it, as from export --with-spare")
    .option(...FORCE_FLAG)
    .addOption(threadsOption())
    .option(...JSON_FLAG)
    .addHelpText('after', EXAMPLES);

  addPresetOptions(command).action(async (data: string, options: Options) => {
    const { terminal } = session;
    const { config, configFile } = (await loadWholeConfig(options, terminal)) ?? {
      config: resolvePreset(options.config, presetParameters(options)),
    };
    const { output, partition, withSpare, force } = options;
    const engine = await session.startEngine(options.threads);
    const result = await engine.encode(
      { config, configFile, data, output, partition, withSpare, force },
      session.job,
    );
    terminal.warn(result.warnings);
    terminal.result(result, () => showImage(terminal, output, result));
  });
};
