import { serializeConfig, withKeyFiles } from '../../../core/config';
import { foundCode, type Candidate, type Detection, type GeometryGuess } from '../../../core/detect/result';
import { saveConfigFile } from '../../engine/config-file';
import { checkOutputs } from '../../engine/output';
import { dumpSpec, openDump } from '../inputs/dump';
import { presetParameters } from '../inputs/config';
import { picked, pickOption, type PickOptions } from '../inputs/pick';
import {
  addChipOptions,
  addDumpOptions,
  DUMP_ARGUMENT,
  examples,
  FORCE_FLAG,
  JSON_FLAG,
  threadsOption,
  type DumpOptions,
} from '../options';
import type { DefineCommand } from '../program';
import { EXIT } from '../session';
import { showDetection } from '../views/detection';

interface Options extends DumpOptions, PickOptions {
  readonly presets: boolean;
}

const EXAMPLES = examples({
  'From the dump alone': 'detect dump.bin -o found.toml',
  "With the sizes from the chip's data sheet": 'detect dump.bin --page 2048 --oob 64',
  'By the blind search only': 'detect dump.bin --no-presets --json',
});

/** Under the names that `chip` uses. */
function geometryJson({ geometry: { pageSize, oobSize, pagesPerBlock }, ...rest }: GeometryGuess) {
  return { pagesize: pageSize, oobsize: oobSize, pagesPerBlock, ...rest };
}

function candidateJson({ config, evidence, preset, ...rest }: Candidate) {
  const { pages, written, decoded, distinct, score, histogram } = evidence;
  return {
    ...rest,
    preset: preset ?? null,
    evidence: { pages, written, decoded, distinct, score, histogram },
    config: serializeConfig(withKeyFiles(config, 'layout')),
  };
}

function noCodeMessage({ candidates }: Detection): string {
  const offer = 'To strip the spare with nothing corrected, add --pick 1 -o LAYOUT.toml.';
  return `No code was found.${candidates.length > 0 ? ` ${offer}` : ''}`;
}

export const define: DefineCommand = (command, session) => {
  command
    .description('find the layout of a dump, by presets and by a blind search')
    .argument(...DUMP_ARGUMENT)
    .option('-o, --output <LAYOUT.toml>', 'write the best layout')
    .addOption(pickOption('layout'))
    .option(...FORCE_FLAG)
    .option('--no-presets', 'use the blind search alone')
    .addOption(threadsOption())
    .option(...JSON_FLAG)
    .addHelpText('after', EXAMPLES);

  addDumpOptions(addChipOptions(command, 'Hints:')).action(async (paths: string[], options: Options) => {
    const { terminal } = session;
    const { output, force, pick, presets } = options;
    const engine = await session.startEngine(options.threads);
    const dump = await openDump(engine, dumpSpec(paths, options), session);
    const rules = { force, inputs: dump.originals };
    const [target] = await checkOutputs(output === undefined ? [] : [output], rules);

    const detection = await engine.detect(dump, { ...presetParameters(options), presets }, session.job);
    const found = foundCode(detection);
    // A layout that checks nothing is written only on request, lest it be taken for a finding.
    const chosen = found || pick !== undefined ? picked(detection.candidates, pick) : undefined;
    const written = chosen && output;
    if (written) await saveConfigFile(target, chosen.config, rules);

    const document = {
      found,
      ...detection,
      geometry: detection.geometry ? geometryJson(detection.geometry) : null,
      candidates: detection.candidates.map(candidateJson),
      output: written ? target : null,
    };
    terminal.result(document, () => {
      showDetection(terminal, detection, found);
      if (!written) return;
      terminal.line();
      terminal.line('Wrote ', ['bold', written], ` with layout ${pick ?? 1}.`);
    });
    if (found) return;
    terminal.alert(
      written ? 'No code was found, so that layout corrects nothing.' : noCodeMessage(detection),
    );
    session.status = EXIT.lacking;
  });
};
