/** A small chip with a SquashFS of known files, of which one is damaged. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { APP_FOLDER } from '../../../electron/engine/bundles';
import { BLOCK, PAGE, rawImage, ruin, writeChip } from '../../support/small-chip';

export const MARKUP = '<img src=x id=planted><script>window.ran = true</script>';

const numbered = (count: number) =>
  Array.from({ length: count }, (_, line) => `Entry ${line} of the log\n`).join('');

export const FILES = {
  'etc/hosts': '127.0.0.1 localhost\n',
  'etc/<b id=planted>.html': MARKUP,
  'share/icon.png': readFileSync(join(APP_FOLDER, 'build/icons/icon.png')),
  'share/table.bin': Buffer.from(Array.from({ length: 200_000 }, (_, at) => at % 251)),
  'var/log/messages': numbered(8000),
};

/** A line of the log that lies in the failed codeword. */
const LOST_LINE = 'Entry 5000 of';

/** Nothing is packed, so that each byte of a file is one of the chip. */
export function writeFileChip(folder: string) {
  const [tree, image] = [join(folder, 'tree'), join(folder, 'image.squashfs')];
  for (const [path, content] of Object.entries(FILES)) {
    mkdirSync(dirname(join(tree, path)), { recursive: true });
    writeFileSync(join(tree, path), content);
  }
  execFileSync('mksquashfs', [
    tree,
    image,
    '-noD',
    '-noF',
    '-no-fragments',
    '-all-root',
    '-quiet',
    '-no-progress',
  ]);
  const data = Buffer.alloc(6 * BLOCK, 0xff);
  data.set(readFileSync(image));
  const lost = data.indexOf(LOST_LINE);
  const failed = { page: Math.floor(lost / PAGE), codeword: Math.floor((lost % PAGE) / 512) };
  return { ...writeChip(folder, ruin(rawImage(data), failed.page, failed.codeword)), failed, data };
}
