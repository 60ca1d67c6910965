/** Between a case's record of the work, and what opens it. */
import type { CaseConfig, SavedCase } from '../../../core/case';
import { keyFilesOf, withKeyFiles } from '../../../core/config/key-files';
import { parseConfig } from '../../../core/config/parse';
import { updateConfigText } from '../../../core/config/update';
import { InputError } from '../../../core/errors';
import { FaultError } from '../../../core/findings';
import type { ChosenConfig, WorkspaceSpec } from '../workspace/types';
import { glanceAt } from './evidence';

/** `name` is what messages call the case. */
export async function specOfCase(
  { evidence, config }: SavedCase,
  name: string,
  withConfig = true,
): Promise<WorkspaceSpec> {
  const findings = await glanceAt(evidence);
  const absent = findings.find(({ kind }) => kind === 'dump-not-at-hand')?.place.file;
  if (absent)
    throw new InputError(
      `The dump of ${name} is not at ${absent}. Name it with "nandscope case ${name} --dump FILE".`,
    );
  if (findings.length > 0) throw new FaultError(findings);
  if (!withConfig || !config?.text.trim()) return evidence.dump;
  function readKeyFile(file: string): Uint8Array {
    if (config && Object.hasOwn(config.keyFiles, file)) return config.keyFiles[file];
    throw new InputError(`${name} does not hold ${file}.`);
  }
  return {
    ...evidence.dump,
    config: parseConfig(config.text, { file: name, complete: true, readKeyFile }).config,
  };
}

export function configForCase({ config, configText = '' }: ChosenConfig): CaseConfig {
  const portable = withKeyFiles(config, 'case');
  const keyFiles = Object.fromEntries(keyFilesOf(portable).map(({ name, bytes }) => [name, bytes]));
  return { text: updateConfigText(configText, portable), keyFiles };
}
