/** The config's file, as the page opens and saves it. */
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { ConfigError, decodeConfigText, parseConfig } from '../../core/config';
import { LIMITS } from '../../core/limits';
import { readAtMost, readKeyFile, saveConfigFile } from '../engine/config-file';
import { saveFile, type OutputRules } from '../engine/output';
import type { ConfigText, Params } from '../protocol';

const digestOf = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');

/** Errors in the text are left for the editor to show. Reading it here only gathers its key files. */
function keyFilesNamedIn(text: string, path: string): ConfigText['keyFiles'] {
  const keyFiles = new Map<string, Uint8Array>();
  function gather(name: string) {
    const bytes = readKeyFile(path, name);
    keyFiles.set(name, bytes);
    return bytes;
  }
  try {
    parseConfig(text, { readKeyFile: gather });
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
  }
  return Object.fromEntries(keyFiles);
}

export async function openConfig(path: string): Promise<ConfigText> {
  const bytes = await readAtMost(path, LIMITS.configBytes);
  const text = decodeConfigText(bytes, path);
  return { path, text, keyFiles: keyFilesNamedIn(text, path), digest: digestOf(bytes) };
}

/** Null, and nothing is written, if another program has changed the file. No `inputs` are ever replaced. */
export async function saveConfig(
  { path, text, config, expected }: Params<'saveConfig'>,
  inputs: OutputRules['inputs'],
): Promise<ConfigText | null> {
  if (expected !== undefined && existsSync(path)) {
    if (digestOf(await readAtMost(path, LIMITS.configBytes)) !== expected) return null;
  }
  // The save dialog has asked before replacing any other file.
  const rules = { force: true, inputs };
  if (config) ({ text } = await saveConfigFile(path, config, { ...rules, openedText: text }));
  else await saveFile(path, text, rules);
  return { path, text, keyFiles: keyFilesNamedIn(text, path), digest: digestOf(Buffer.from(text)) };
}
