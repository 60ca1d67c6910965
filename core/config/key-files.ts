import type { Config, Layout, TableKey } from '../layout/model';

/** A longer key is better kept in a file than spelled out in the config. */
const LONGEST_INLINE_KEY = 4096;

export interface KeyFile {
  /** Relative to the config. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

function tableKeyOf({ scrambler }: Layout): TableKey | undefined {
  return scrambler?.key.kind === 'table' ? scrambler.key : undefined;
}

/** The files that must lie beside a saved config. */
export function keyFilesOf(config: Config): KeyFile[] {
  const files = config.layouts
    .map(tableKeyOf)
    .flatMap((key) => (key?.file === undefined ? [] : [{ name: key.file, bytes: key.bytes }]));
  return [...new Map(files.map((file) => [file.name, file])).values()];
}

/** Names a file, after the config's own `stem`, for each long key that has none. */
export function withKeyFiles(config: Config, stem: string): Config {
  const layouts = config.layouts.map((layout, index) => {
    const key = tableKeyOf(layout);
    if (!layout.scrambler || !key || key.file !== undefined || key.bytes.length <= LONGEST_INLINE_KEY) {
      return layout;
    }
    const file = `${stem}.key${index === 0 ? '' : index + 1}.bin`;
    return { ...layout, scrambler: { ...layout.scrambler, key: { ...key, file } } };
  });
  return { ...config, layouts };
}
