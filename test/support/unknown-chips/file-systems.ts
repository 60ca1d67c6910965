/** Real file systems as content, made by their own tools from generated files. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { memoize } from '../../../core/memoize';
import { Random } from '../../../core/random';
import { drawContent } from './content';

const FILE_COUNT = 96;
const UBI_VOLUMES = '[root]\nmode=ubi\nimage=ubifs\nvol_id=0\nvol_type=dynamic\nvol_name=root\n';

/** The commands that make `image` of the folder `tree`. */
const MAKERS = {
  UBI: (page: number, block: number) => [
    `mkfs.ubifs -r tree -m ${page} -e ${block - 2 * page} -c 1000 -o ubifs`,
    `ubinize -m ${page} -p ${block} -Q 1 -o image volumes`,
  ],
  JFFS2: (_: number, block: number) => [`mkfs.jffs2 -r tree -n -f -e ${block} -o image`],
  SquashFS: () => ['mksquashfs tree image -processors 1 -all-time 0 -mkfs-time 0'],
  FAT: () => ['mkfs.fat -C --invariant image 4096', 'mcopy -s -i image tree ::'],
};
export const FILE_SYSTEMS = Object.keys(MAKERS);

function makeImage(name: string, pageSize: number, blockSize: number): Buffer {
  const folder = mkdtempSync(join(tmpdir(), 'nandscope-content-'));
  try {
    const random = new Random(1);
    mkdirSync(join(folder, 'tree'));
    for (let i = 0; i < FILE_COUNT; i++) {
      const bytes = drawContent(
        random,
        random.pick(['firmware', 'archive', 'documents']),
        1 + random.below(60),
        1000,
      );
      writeFileSync(join(folder, 'tree', `file${i}`), bytes);
    }
    writeFileSync(join(folder, 'volumes'), UBI_VOLUMES);
    const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
    for (const [command, ...args] of MAKERS[name](pageSize, blockSize).map((line) => line.split(' ')))
      execFileSync(command, args, { cwd: folder, env, stdio: 'pipe' });
    return readFileSync(join(folder, 'image'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Its erase blocks that hold something. UBI's may lie in any order, and the fullest come first. */
export const blocksOf = memoize(
  8,
  (name: string, { pageSize, pagesPerBlock }) => `${name} ${pageSize} ${pagesPerBlock}`,
  (name, { pageSize, pagesPerBlock }): Buffer[] => {
    const size = pageSize * pagesPerBlock;
    const image = makeImage(name, pageSize, size);
    const blocks = Array.from({ length: Math.ceil(image.length / size) }, (_, i) =>
      Buffer.concat([image.subarray(i * size, (i + 1) * size), Buffer.alloc(size, 0xff)], size),
    );
    const used = (block: Buffer) => block.findLastIndex((byte) => byte !== 0xff && byte !== 0);
    const written = blocks.map((block) => ({ block, used: used(block) })).filter(({ used }) => used > 0);
    return (name === 'UBI' ? written.sort((a, b) => b.used - a.used) : written).map(({ block }) => block);
  },
);
