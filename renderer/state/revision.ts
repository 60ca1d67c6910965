import {
  ConfigError,
  describeDiagnostic,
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
import { baseName } from '../ui/format';

/** One step of the undo history: a config and its text. */
export interface Revision extends Omit<ConfigText, 'digest'> {
  readonly config: Config;
  /** What reading the text brought up. Empty where the text was written from the config. */
  readonly diagnostics: readonly Diagnostic[];
  /** The text has errors, so `config` is that of an earlier revision. */
  readonly isInvalid?: boolean;
  /** It holds none of the user's work: it is blank, or just as a preset or a detection gave it. */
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

/** Why a revision's text cannot be read, if it cannot. */
export function textProblem({ isInvalid, diagnostics, path }: Revision): string | undefined {
  return isInvalid ? describeDiagnostic(diagnostics[0], path && baseName(path)) : undefined;
}

/** A config cannot be written into invalid text without losing some of it. Empty text has nothing to lose. */
export const takesEdits = ({ isInvalid, text }: Revision) => !isInvalid || text.trim() === '';

/** Writes `edited` into the text of a revision that `takesEdits`, and keeps its comments. */
export function withConfig(before: Revision, edited: Config): Revision {
  const config = withKeyFiles(edited, KEY_FILE_STEM);
  return {
    config,
    text: updateConfigText(before.isInvalid ? '' : before.text, config),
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
  const kept = { config: before.config, isInvalid: true };
  try {
    const { config, diagnostics } = parseConfig(text, { readKeyFile });
    // The window always shows a partition.
    return { text, keyFiles, path, diagnostics, ...(config.partitions.length > 0 ? { config } : kept) };
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return { text, keyFiles, path, diagnostics: error.diagnostics, ...kept };
  }
}
