import { countOf } from '../../../core/results/format';
import type { Dump } from '../../engine';
import { loadWholeConfig } from '../inputs/config';
import { completeConfig, dumpSpec, openDump } from '../inputs/dump';
import {
  addFormOptions,
  addMarkOptions,
  addPresetOptions,
  CONFIG_FLAG,
  examples,
  FORCE_FLAG,
  JSON_FLAG,
  threadsOption,
  type OutputOptions,
  type ReadOptions,
} from '../options';
import type { DefineCommand } from '../program';
import { EXIT } from '../session';
import { showMerge } from '../views/merge';

interface Options extends Omit<ReadOptions, 'config'>, OutputOptions {
  readonly config?: string;
  readonly sources?: string;
}

const EXAMPLES = examples({
  'Codeword by codeword': 'merge read1.bin read2.bin -c layout.toml -o merged.bin',
  'By a bitwise vote alone': 'merge read1.bin read2.bin read3.bin -o voted.bin',
});

export const define: DefineCommand = (command, session) => {
  command
    .description('make one dump out of several reads of a chip')
    .argument('<DUMP...>', 'two or more reads of the same chip: raw, gzip or text captures')
    .option(CONFIG_FLAG[0], `${CONFIG_FLAG[1]}; without one, the reads vote`)
    .requiredOption('-o, --output <RAW>', 'the raw image to write')
    .option('--sources <FILE.csv>', 'also list where each codeword came from')
    .option(...FORCE_FLAG);
  addMarkOptions(command)
    .addOption(threadsOption())
    .option(...JSON_FLAG)
    .addHelpText('after', EXAMPLES);

  addFormOptions(addPresetOptions(command)).action(async (paths: string[], options: Options) => {
    const { terminal } = session;
    const { output, sources, force } = options;
    const named = options.config === undefined ? undefined : { ...options, config: options.config };
    const whole = named && (await loadWholeConfig(named, terminal));
    const engine = await session.startEngine(options.threads);
    const reads: Dump[] = [];
    for (const path of paths) {
      reads.push(await openDump(engine, dumpSpec([path], options, whole?.config), session));
    }
    const loaded = named && (await completeConfig(whole, named, reads[0], terminal));

    const request = { config: loaded?.config, configFile: loaded?.configFile, output, sources, force };
    const result = await engine.merge(reads, request, session.job);
    terminal.warn(result.warnings);
    terminal.result(result, () => showMerge(terminal, result, paths, output));
    if (result.strictFailures === 0) return;
    terminal.alert(
      `${countOf(result.strictFailures, 'codeword')} of strict partitions could not be recovered from these reads.`,
    );
    session.status = EXIT.lacking;
  });
};
