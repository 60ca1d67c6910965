/** Case files on disk. */
import { dirname } from 'node:path';
import type { SavedCase } from '../../core/case';
import { mapPaths, parseCase, serializeCase } from '../../core/case/text';
import { InputError } from '../../core/errors';
import { formatSize } from '../../core/figures';
import { LIMITS } from '../../core/limits';
import { readAtMost } from './config-file';
import { type OutputRules, saveFile } from './output';
import { resolvePath } from './paths';
import { pathFromRecord, recordedPath } from './relative-paths';

export async function readCase(name: string): Promise<SavedCase> {
  const bytes = await readAtMost(name, LIMITS.caseBytes);
  if (bytes.length > LIMITS.caseBytes) {
    throw new InputError(`${name} is no case file: those have at most ${formatSize(LIMITS.caseBytes)}.`);
  }
  const folder = dirname(resolvePath(name, 'read'));
  return mapPaths(parseCase(Buffer.from(bytes).toString(), name), (path) => pathFromRecord(folder, path));
}

/** Writes it whole or not at all, and gives the path. A case is replaced without `force`, as that is what saving means. */
export async function writeCase(name: string, saved: SavedCase, rules: OutputRules): Promise<string> {
  const folder = dirname(resolvePath(name, 'write'));
  const text = serializeCase(mapPaths(saved, (path) => recordedPath(folder, path)));
  if (Buffer.byteLength(text) > LIMITS.caseBytes) {
    throw new InputError(`Cannot write ${name}: a case may have at most ${formatSize(LIMITS.caseBytes)}.`);
  }
  const force = rules.force || (await readCase(name).then(Boolean, () => false));
  return saveFile(name, text, { ...rules, force });
}
