import type { Input } from '../output';
import { pathBeside } from '../paths';
import type { ConfigInput } from '../requests';
import type { Dump } from '../source';

/** Every file that a job reads, and so may not write: the dumps, the config and its key files. */
export function inputsOf(
  { config, configFile, openFiles = [] }: Partial<ConfigInput>,
  ...dumps: Dump[]
): Input[] {
  const dumpFiles = [...dumps.flatMap(({ originals }) => originals), ...openFiles];
  if (configFile === undefined) return dumpFiles;
  const keyFiles = (config?.layouts ?? []).flatMap(({ scrambler }) =>
    scrambler?.key.kind === 'table' && scrambler.key.file ? [pathBeside(configFile, scrambler.key.file)] : [],
  );
  return [...dumpFiles, configFile, ...keyFiles];
}
