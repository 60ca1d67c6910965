import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serializeConfig } from '../../core/config';
import { SAMPLE_LAYOUT } from '../../core/sample';

const FIRST_BLOCKS = { boot: 0, env: 4, kernel: 6, rootfs: 20, log: 40, data: 53 };

/** The sample's layout and partitions. Gives the file's path. */
export function writeSampleConfig(folder: string): string {
  const layout = { ...SAMPLE_LAYOUT, name: 'nand' };
  const partitions = Object.entries(FIRST_BLOCKS).map(([name, startBlock], index, all) => ({
    name,
    startBlock,
    endBlock: (all[index + 1]?.[1] ?? 0) - 1,
    layout: layout.name,
  }));
  const path = join(folder, 'sample.toml');
  writeFileSync(path, serializeConfig({ layouts: [layout], partitions }));
  return path;
}
