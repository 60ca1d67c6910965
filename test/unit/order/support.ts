/** Chips with numbered blocks. Their FAT volumes come from mkfs.vfat and mtools, and their numbers from no code of ours. */
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { hasCommand } from '../../../build/setup/system';
import { Encoder } from '../../../core/ecc/encoder';
import type { Layout } from '../../../core/layout/model';
import { Random } from '../../../core/random';
import { resolvePreset } from '../../../presets';
import { Folder } from '../engine/support';

export const hasFatTools = ['mkfs.vfat', 'mcopy'].every(hasCommand);

export type Files = Record<string, Uint8Array>;

export function someFiles(seed: number, count: number, mostBytes: number): Files {
  const random = new Random(seed);
  const names = Array.from(
    { length: count },
    (_, i) => `${['', '/music', '/photos'][i % 3]}/File number ${i}.dat`,
  );
  return Object.fromEntries(names.map((name) => [name, random.bytes(1 + random.below(mostBytes))]));
}

/** The volume after each of `steps`, which add or overwrite files. */
export function fatImages(kibibytes: number, ...steps: Files[]): Buffer[] {
  const folder = new Folder();
  const run = (program: string, ...args: string[]) =>
    execFileSync(program, args, {
      cwd: folder.root,
      stdio: 'pipe',
      env: { ...process.env, MTOOLS_SKIP_CHECK: '1' },
    });
  run('mkfs.vfat', '-C', '-i', '1', 'fat', String(kibibytes));
  run('mmd', '-i', 'fat', '::/music', '::/photos');
  const images = steps.map((files) => {
    for (const [path, content] of Object.entries(files)) {
      folder.write('file', content);
      run('mcopy', '-o', '-i', 'fat', 'file', `::${path}`);
    }
    return folder.read('fat');
  });
  rmSync(folder.root, { recursive: true });
  return images;
}

export const blocksOfImage = (image: Buffer, size: number) =>
  Array.from({ length: image.length / size }, (_, number) => ({
    number,
    data: image.subarray(number * size, (number + 1) * size),
  }));

export interface Block {
  number: number;
  data: Uint8Array;
  version?: number;
}

export function shuffled<T>(items: readonly T[], seed: number): T[] {
  const random = new Random(seed);
  const keyed = items.map((item) => ({ item, key: random.below(2 ** 30) }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}

export const presetLayout = (name: string, pageSize: number, pagesPerBlock: number, ecc?: string): Layout =>
  resolvePreset(name, { pageSize, oobSize: pageSize / 32, pagesPerBlock, ecc }).layouts[0];

/** An undefined block is erased. `stamp` fills in the spare of each page, which no code covers. */
export function chipOf(
  layout: Layout,
  blocks: readonly (Block | undefined)[],
  stamp: (spare: Buffer, block: Block, page: number) => void,
) {
  const { pageSize, oobSize, pagesPerBlock } = layout.geometry;
  const encoder = new Encoder(layout);
  return Buffer.concat(
    blocks.map((block) => {
      if (!block) return Buffer.alloc(pagesPerBlock * (pageSize + oobSize), 0xff);
      const raw = Buffer.from(encoder.encode(block.data, 0));
      for (let page = 0; page < pagesPerBlock; page++)
        stamp(
          raw.subarray(page * (pageSize + oobSize) + pageSize, (page + 1) * (pageSize + oobSize)),
          block,
          page,
        );
      return raw;
    }),
  );
}

/** As `sm_write_lba` does it. */
export function stampSmartMedia(spare: Buffer, { number }: Block) {
  const word = 0x1000 | ((number % 1000) << 1);
  const ones = word.toString(2).replaceAll('0', '').length;
  for (const offset of [6, 11]) spare.writeUInt16BE(word | (ones % 2), offset);
}
