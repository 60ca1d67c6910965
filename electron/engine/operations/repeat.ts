import { formArguments } from '../../../core/input';
import { MARKS, PRESET_PARAMETERS } from '../options/opening';
import type { Options } from '../options/option';
import { wordsOf } from '../options/words';
import type { Workspace } from '../workspace/types';

/** A new folder, so that repeating a run never touches the export that it is to confirm. */
const REPEAT_DIRECTORY = 'nandscope-repeat';

/**
 * The arguments of `nandscope` that write the same folder again, for a report. `options` are those of the request
 * that decide what is written, and `configPath` names the config unless a preset gave it.
 */
export function repeatArguments(
  command: string,
  options: Options,
  request: Workspace,
  configPath: string,
): string[] {
  const { dump, config, preset } = request;
  return [
    command,
    ...dump.spec.paths,
    ...['-c', ...(preset ? [preset.name, ...wordsOf(PRESET_PARAMETERS, preset.parameters)] : [configPath])],
    ...['-o', REPEAT_DIRECTORY],
    ...formArguments(dump.spec, config.form),
    ...wordsOf(MARKS, { markBad: config.blockOverrides?.bad, markGood: config.blockOverrides?.good }),
    ...wordsOf(options, request),
  ];
}
