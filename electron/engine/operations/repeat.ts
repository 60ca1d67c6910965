import { dirname, isAbsolute, join } from 'node:path';
import { formArguments, mapFiles } from '../../../core/input';
import { MARKS, PRESET_PARAMETERS, SIZES } from '../options/opening';
import { type Options, valuesIn } from '../options/option';
import { wordsOf } from '../options/words';
import { recordedPath } from '../relative-paths';
import { CONFIG_COPY } from '../report/config';
import type { ExportRequest } from '../requests';
import type { Workspace } from '../workspace/types';

/** A new folder, so that repeating a run never touches the export that it is to confirm. */
const REPEAT_DIRECTORY = 'nandscope-repeat';

/**
 * How a report says to write the same folder again. `options` are those of the request that decide what is written.
 * Paths count from the folder that holds the export. The repeat then lies beside it, and gets the very same report.
 */
export function repeating(command: string, options: Options, request: Workspace): ExportRequest['repeat'] {
  const { dump, config, preset, detectedWith } = request;
  const given = Object.entries(valuesIn(options, request)).filter(
    ([key, value]) => wordsOf(options, { [key]: value }).length > 0,
  );
  return (directory, configFile) => {
    const typed = (path: string) =>
      isAbsolute(path) ? recordedPath(dirname(directory), path).replace(/^-/, './-') : path;
    const spec = mapFiles(dump.spec, typed);
    const named = preset
      ? [preset.name, ...wordsOf(PRESET_PARAMETERS, preset.parameters)]
      : [typed(configFile ?? join(directory, CONFIG_COPY))];
    return {
      options: Object.fromEntries(given),
      arguments: [
        command,
        ...spec.paths,
        ...(detectedWith ? wordsOf(SIZES, detectedWith) : ['-c', ...named]),
        ...['-o', REPEAT_DIRECTORY],
        ...formArguments(spec, config.form),
        ...wordsOf(MARKS, { markBad: config.blockOverrides?.bad, markGood: config.blockOverrides?.good }),
        ...wordsOf(options, request),
      ],
    };
  };
}
