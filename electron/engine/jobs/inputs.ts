import { dirname, resolve } from 'node:path';
import type { ConfigInput } from '../requests';
import type { Dump } from '../source';

/** Every file that a job reads, and so may not write: the dumps, the config and its key files. */
export function inputsOf({ config, configFile }: Partial<ConfigInput>, ...dumps: Dump[]): string[] {
  const dumpFiles = dumps.flatMap(({ files }) => files.map(({ path }) => path));
  if (configFile === undefined) return dumpFiles;
  const keyFiles = (config?.layouts ?? []).flatMap(({ scrambler }) =>
    scrambler?.key.kind === 'table' && scrambler.key.file
      ? [resolve(dirname(configFile), scrambler.key.file)]
      : [],
  );
  return [...dumpFiles, configFile, ...keyFiles];
}
