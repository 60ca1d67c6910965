/** The config's file, as the page opens and saves it. */
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { ConfigError, parseConfig } from '../../core/config';
import { LIMITS } from '../../core/limits';
import {
  readAtMost,
  readConfigText,
  readKeyFile,
  saveConfigFile,
  saveConfigText,
} from '../engine/config-file';
import type { OutputRules } from '../engine/output';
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
  const { bytes, text } = await readConfigText(path);
  return { path, text, keyFiles: keyFilesNamedIn(text, path), digest: digestOf(bytes) };
}

/** Null, and nothing is written, if another program has changed the file. No `inputs` are ever replaced. */
export async function saveConfig(
  { path, text, config, expected, openedFrom }: Params<'saveConfig'>,
  inputs: OutputRules['inputs'],
): Promise<ConfigText | null> {
  if (expected !== undefined && existsSync(path)) {
    if (digestOf(await readAtMost(path, LIMITS.configBytes)) !== expected) return null;
  }
  const opened =
    openedFrom === undefined ? undefined : await readConfigText(openedFrom).catch(() => undefined);
  // The save dialog has asked before replacing any other file.
  const rules = { force: true, inputs, openedBytes: opened?.bytes };
  const saved = config
    ? await saveConfigFile(path, config, { ...rules, openedText: text })
    : await saveConfigText(path, text, rules);
  return {
    path,
    text: saved.text,
    keyFiles: keyFilesNamedIn(saved.text, path),
    digest: digestOf(saved.bytes),
  };
}
