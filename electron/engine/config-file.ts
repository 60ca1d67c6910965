/** Configs on disk, with the key files that lie beside them. */
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { parse } from 'node:path';
import {
  checkConfigSize,
  keyFilesOf,
  parseConfig,
  updateConfigText,
  withKeyFiles,
  type ParsedConfig,
} from '../../core/config';
import { InputError } from '../../core/errors';
import type { Config } from '../../core/layout/model';
import { LIMITS } from '../../core/limits';
import { decodeConfig, encodeConfig, spoilsComments } from './config-encoding';
import { checkOutputs, saveFile, type OutputRules } from './output';
import { pathBeside, resolvePath } from './paths';
import { systemReason } from './source/file';

const unreadable = (path: string, error: unknown) =>
  new InputError(`Cannot read ${path}: ${systemReason(error)}.`, { cause: error });

/** Reads a file or a pipe, but stops one byte past `limit`, by which the caller knows it to be too large. */
export async function readAtMost(path: string, limit: number): Promise<Uint8Array> {
  try {
    return Buffer.concat(await createReadStream(path, { end: limit }).toArray());
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** The bytes of a key file that the config at `configPath` names. */
export function readKeyFile(configPath: string, name: string): Uint8Array {
  const path = resolvePath(pathBeside(configPath, name), 'read');
  try {
    const stats = statSync(path);
    if (stats.isFile() && stats.size <= LIMITS.scramblerKeyBytes) return new Uint8Array(readFileSync(path));
  } catch (error) {
    throw unreadable(path, error);
  }
  throw new InputError(`${path} must be an ordinary file of at most ${LIMITS.scramblerKeyBytes} bytes.`);
}

/** A config file's content, both as stored and as text. */
export interface ConfigContent {
  readonly bytes: Uint8Array;
  readonly text: string;
}

/** Reads a config's text, valid or not. */
export async function readConfigText(path: string): Promise<ConfigContent> {
  const bytes = new Uint8Array(await readAtMost(path, LIMITS.configBytes));
  checkConfigSize(bytes.length, path);
  return { bytes, text: decodeConfig(bytes, path) };
}

export async function readConfigFile(
  path: string,
  { complete = false } = {},
): Promise<ParsedConfig & ConfigContent> {
  const { bytes, text } = await readConfigText(path);
  return {
    bytes,
    ...parseConfig(text, { file: path, complete, readKeyFile: (name) => readKeyFile(path, name) }),
  };
}

function isInPlace(configPath: string, name: string, bytes: Uint8Array): boolean {
  try {
    return Buffer.compare(readKeyFile(configPath, name), bytes) === 0;
  } catch {
    return false;
  }
}

/** A key keeps its file's name only if that leads to it from the new place. A config never chooses where we write. */
function withKeysFor(path: string, config: Config): Config {
  const layouts = config.layouts.map((layout) => {
    const { scrambler } = layout;
    if (scrambler?.key.kind !== 'table') return layout;
    const { file, ...key } = scrambler.key;
    return file === undefined || isInPlace(path, file, key.bytes)
      ? layout
      : { ...layout, scrambler: { ...scrambler, key } };
  });
  return withKeyFiles({ ...config, layouts }, parse(path).name);
}

export interface SaveRules extends OutputRules {
  /** The text that the config was opened from, whose comments are kept. */
  readonly openedText?: string;
  /** The file that the config was opened from, whose encoding is kept. Without it, UTF-8 is written. */
  readonly openedBytes?: Uint8Array;
}

/** A comment in a code page was not read, and must not be lost with the only file that holds it. */
async function contentToSave(text: string, path: string, openedBytes?: Uint8Array): Promise<ConfigContent> {
  const replaced =
    openedBytes &&
    spoilsComments(text, openedBytes) &&
    (await readAtMost(path, LIMITS.configBytes).catch(() => undefined));
  if (replaced && Buffer.compare(replaced, openedBytes) === 0) {
    throw new InputError(
      `${path} has a comment that is not UTF-8, which saving after this edit would spoil. Save under another name, or convert the ` +
        'file to UTF-8 in an editor first.',
    );
  }
  return { text, bytes: encodeConfig(text, openedBytes) };
}

/** Saves a text as it is, valid or not. */
export async function saveConfigText(
  path: string,
  text: string,
  { openedBytes, ...rules }: Omit<SaveRules, 'openedText'> = {},
): Promise<ConfigContent> {
  const content = await contentToSave(text, path, openedBytes);
  await saveFile(path, content.bytes, rules);
  return content;
}

/** Gives what was saved, in which the names of key files may have changed. */
export async function saveConfigFile(
  path: string,
  given: Config,
  { openedText = '', openedBytes, ...rules }: SaveRules = {},
): Promise<ConfigContent & { readonly config: Config }> {
  const config = withKeysFor(path, given);
  const { text, bytes } = await contentToSave(updateConfigText(openedText, config), path, openedBytes);
  const keyFiles = keyFilesOf(config)
    .filter(({ name, bytes }) => !isInPlace(path, name, bytes))
    .map(({ name, bytes }) => ({ path: pathBeside(path, name), content: bytes }));
  const files = [...keyFiles, { path, content: bytes }];
  await checkOutputs(
    files.map((file) => file.path),
    rules,
  );
  for (const file of files) await saveFile(file.path, file.content, rules);
  return { config, text, bytes };
}
