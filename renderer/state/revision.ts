import {
  ConfigError,
  keyFilesOf,
  parseConfig,
  serializeConfig,
  updateConfigText,
  withKeyFiles,
  type Diagnostic,
} from '../../core/config';
import { InputError } from '../../core/errors';
import type { Config } from '../../core/layout/model';
import type { ConfigText } from '../../electron/protocol';

/** One step of the undo history: a config and its text. */
export interface Revision extends ConfigText {
  readonly config: Config;
  /** What reading the text brought up. Empty where the text was written from the config. */
  readonly diagnostics: readonly Diagnostic[];
  /** While `text` cannot be read, the last text that could, which `config` still follows. */
  readonly lastGoodText?: string;
  /** Nobody has edited it: it is blank, or just as a preset or a detection gave it. */
  readonly untouched?: boolean;
}

const KEY_FILE_STEM = 'scrambler';

function keyFilesByName(config: Config): ConfigText['keyFiles'] {
  return Object.fromEntries(keyFilesOf(config).map(({ name, bytes }) => [name, bytes]));
}

export function revisionOf(given: Config): Revision {
  const config = withKeyFiles(given, KEY_FILE_STEM);
  const text = serializeConfig(config);
  return { config, text, keyFiles: keyFilesByName(config), diagnostics: [], untouched: true };
}

export function withConfig(before: Revision, edited: Config): Revision {
  const config = withKeyFiles(edited, KEY_FILE_STEM);
  return {
    config,
    text: updateConfigText(before.lastGoodText ?? before.text, config),
    keyFiles: { ...before.keyFiles, ...keyFilesByName(config) },
    path: before.path,
    diagnostics: [],
  };
}

/** The revision that `source` spells out. If it cannot be read, the config of `before` stays in force. */
export function withText(before: Revision, source: ConfigText): Revision {
  const { text, keyFiles, path } = source;
  function readKeyFile(name: string) {
    if (Object.hasOwn(keyFiles, name)) return keyFiles[name];
    throw new InputError(
      'It is not loaded. Choose it in the inspector, or save the config and open it again.',
    );
  }
  const kept = { config: before.config, lastGoodText: before.lastGoodText ?? before.text };
  try {
    const { config, diagnostics } = parseConfig(text, { readKeyFile });
    // The window always shows a partition.
    return { text, keyFiles, path, diagnostics, ...(config.partitions.length > 0 ? { config } : kept) };
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return { text, keyFiles, path, diagnostics: error.diagnostics, ...kept };
  }
}
