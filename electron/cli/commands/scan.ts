import { openInputs } from '../inputs/dump';
import {
  addReadOptions,
  CONFIG_FLAG,
  examples,
  partitionOption,
  type ContentOptions,
  type ReadOptions,
} from '../options';
import { conclude } from '../outcome';
import type { DefineCommand } from '../program';

const EXAMPLES = examples({
  'With a config': 'scan dump.bin -c layout.toml',
  'With a controller preset': 'scan dump.bin -c qcom_nandc --page 2048 --oob 64 --ecc bch4',
  'With a device preset, for a script': 'scan dump.bin -c Volvo_TCAM --json',
});

export const define: DefineCommand = (command, session) => {
  command
    .description('count clean, corrected, erased and uncorrectable codewords')
    .requiredOption(...CONFIG_FLAG)
    .addOption(partitionOption('scan'))
    .addHelpText('after', EXAMPLES);

  addReadOptions(command).action(async (paths: string[], options: ReadOptions & ContentOptions) => {
    const inputs = await openInputs(paths, options, session);
    const job = { ...session.job, partitions: options.partition };
    const { map, ...summary } = await inputs.engine.scan(inputs.dump, inputs.config, job);
    await conclude(inputs, summary, session);
  });
};
