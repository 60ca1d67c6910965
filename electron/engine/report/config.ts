import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { keyFilesOf, withKeyFiles } from '../../../core/config/key-files';
import { serializeConfig } from '../../../core/config/write/serialize';
import type { Config, Layout } from '../../../core/layout/model';
import { formOf } from '../form';
import { resolveFolders } from '../paths';
import type { ConfigInput } from '../requests';
import type { Dump } from '../source';

const STEM = 'report';
export const CONFIG_COPY = `${STEM}.toml`;

/** The config as it was used, kept with the export so that the run can be repeated from the folder alone. */
export interface RecordedConfig {
  readonly text: string;
  readonly layouts: readonly Layout[];
  /** The text and its key files, to be written into the export. */
  readonly files: readonly { name: string; bytes: Uint8Array; sha256: string }[];
  readonly origin?: { path: string; sha256: string };
}

export async function recordConfig({ config, configFile }: ConfigInput, dump: Dump): Promise<RecordedConfig> {
  const used: Config = {
    ...config,
    layouts: config.layouts.map(withoutKeyFile),
    form: formOf(dump),
  };
  const portable = withKeyFiles(used, STEM);
  const text = serializeConfig(portable);
  const files = [{ name: CONFIG_COPY, bytes: new TextEncoder().encode(text) }, ...keyFilesOf(portable)];
  return {
    text,
    layouts: config.layouts,
    files: files.map((file) => ({ ...file, sha256: sha256(file.bytes) })),
    origin: configFile === undefined ? undefined : await hashOrigin(configFile),
  };
}

/** A key file's name counts from the original config, and means nothing beside the copy. */
function withoutKeyFile(layout: Layout): Layout {
  const { scrambler } = layout;
  if (scrambler?.key.kind !== 'table') return layout;
  return { ...layout, scrambler: { ...scrambler, key: { ...scrambler.key, file: undefined } } };
}

/** A config that came through a pipe, or is gone by now, cannot be read again. */
async function hashOrigin(configFile: string): Promise<RecordedConfig['origin']> {
  try {
    const path = resolveFolders(configFile, 'read');
    return (await stat(path)).isFile() ? { path, sha256: sha256(await readFile(path)) } : undefined;
  } catch {
    return undefined;
  }
}

function sha256(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}
