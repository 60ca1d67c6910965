import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serializeConfig } from '../../../core/config';
import type { Config } from '../../../core/layout/model';
import { Random } from '../../../core/random';
import { resolvePreset } from '../../../presets';
import { flipAmong } from '../../support/checked-chip';
import { linuxChip } from '../../support/linux-chips';
import { sharedNames } from '../../support/shared';
import { measureCommand, timeCommand, timeProgram } from '../command';
import { median, mediansInTurns, MiB, type Suite, type SuiteContext, type Table } from '../harness';

const GEOMETRY = { pageSize: 2048, oobSize: 64, pagesPerBlock: 64 };
const RAW_PAGE = 2112;
const FILES_PER_FOLDER = 200;

function save(folder: string, name: string, content: Uint8Array | string): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** Files of up to twice `meanSize` bytes. `values` is how many byte values they use, which decides how well they pack. */
function writeTree(root: string, count: number, meanSize: number, values: number): void {
  const random = new Random(count);
  const pool = random.bytes(8 * MiB).map((byte) => byte % values);
  for (let i = 0; i < count; i++) {
    const folder = join(root, `folder${Math.floor(i / FILES_PER_FOLDER)}`);
    if (i % FILES_PER_FOLDER === 0) mkdirSync(folder, { recursive: true });
    const start = random.below(pool.length - 2 * meanSize);
    writeFileSync(join(folder, `file${i}`), pool.subarray(start, start + random.below(2 * meanSize)));
  }
}

/** A raw chip with a UBIFS that mtd-utils made. */
function writeUbifsChip(folder: string, fileCount: number, config: Config) {
  const run = (line: string) => execFileSync('sh', ['-c', line], { cwd: folder, stdio: 'pipe' });
  writeTree(join(folder, 'tree'), fileCount, 20_000, 256);
  save(folder, 'ubi.ini', '[data]\nmode=ubi\nimage=fs.img\nvol_id=0\nvol_type=dynamic\nvol_name=data\n');
  run('mkfs.ubifs -r tree -m 2048 -e 126976 -c 20000 -x none -o fs.img && rm -r tree');
  run('ubinize -m 2048 -p 128KiB -o ubi.img ubi.ini && rm fs.img');
  const [dump, configFile] = [join(folder, 'chip.bin'), save(folder, 'chip.toml', serializeConfig(config))];
  timeCommand('encode', join(folder, 'ubi.img'), '-c', configFile, '-o', dump, '--force');
  rmSync(join(folder, 'ubi.img'));
  return { dump, configFile };
}

function measureExtraction(folder: string, ...args: string[]) {
  const measured = measureCommand(['extract', ...args, '-o', join(folder, 'out')]);
  rmSync(join(folder, 'out'), { recursive: true });
  return measured;
}

function realChips({ folder, quick }: SuiteContext): Table {
  const rows = sharedNames('chips').map((chip) => {
    const { raw, config } = linuxChip(chip);
    const args = [save(folder, 'real.bin', raw), '-c', save(folder, 'real.toml', serializeConfig(config))];
    const runs = Array.from({ length: quick ? 1 : 5 }, () => measureExtraction(folder, ...args));
    const cpu = median(runs.map(({ cpuMs }) => cpuMs)) / 1000;
    return { chip, seconds: median(runs.map(({ ms }) => ms)) / 1000, 'CPU, s': cpu, met: cpu < 2 };
  });
  return { title: 'Chips that Linux lived on, with their configs', rows };
}

function manyFiles({ folder, quick, log }: SuiteContext): Table {
  const runs = (quick ? [500, 5000] : [10_000, 100_000]).map((files) => {
    log(`making a chip of ${files} files`);
    const { dump, configFile } = writeUbifsChip(
      folder,
      files,
      resolvePreset('linux_bch', { ...GEOMETRY, ecc: 'bch8' }),
    );
    return { files, size: statSync(dump).size, ...measureExtraction(folder, dump, '-c', configFile) };
  });
  const rows = runs.map(({ files, size, ms, peakMB }) => ({
    files,
    MiB: Math.round(size / MiB),
    seconds: ms / 1000,
    '× the tenth': ms / runs[0].ms,
    'peak, MB': peakMB,
    met: peakMB < 500 && ms <= 11 * runs[0].ms,
  }));
  return { title: 'A UBIFS chip, and one of ten times its size', rows };
}

function rescue({ folder }: SuiteContext): Table {
  const { dump, configFile } = writeUbifsChip(
    folder,
    400,
    resolvePreset('linux_bch', { ...GEOMETRY, ecc: 'bch4' }),
  );
  const [raw, random] = [readFileSync(dump), new Random(1)];
  const written = Array.from({ length: raw.length / RAW_PAGE }, (_, page) => page * RAW_PAGE).filter(
    (at, page) => page % 4 === 2 && new Set(raw.subarray(at, at + 512)).size > 200,
  );
  random
    .shuffled(written)
    .slice(0, 60)
    .forEach((at, i) => flipAmong(raw, random, at, 512, 5 + (i % 2)));
  writeFileSync(dump, raw);
  // It throws unless the status is 0, which it is only if every sector has come back.
  const { ms, cpuMs } = measureCommand(['scan', dump, '-c', configFile]);
  return {
    title: 'Rescue of 60 BCH-4 sectors with 5 or 6 flips',
    rows: [{ seconds: ms / 1000, 'CPU, s': cpuMs / 1000, met: cpuMs < 30_000 }],
  };
}

async function squashfs({ folder, quick }: SuiteContext): Promise<Table> {
  const [tree, image, out] = ['tree', 'squashfs.img', 'out'].map((name) => join(folder, name));
  writeTree(tree, quick ? 500 : 5000, 50_000, 16);
  const rows = [];
  for (const codec of ['gzip', 'xz']) {
    execFileSync('mksquashfs', [tree, image, '-comp', codec, '-noappend', '-no-progress', '-quiet']);
    const afresh = (work: () => number) => () => [work(), rmSync(out, { recursive: true })][0] as number;
    const ms = await mediansInTurns(quick ? 1 : 3, {
      unsquashfs: afresh(() => timeProgram('unsquashfs', ['-n', '-d', out, image]).ms),
      extract: afresh(() => timeCommand('extract', image, '-o', out)),
      unhashed: afresh(() => timeCommand('extract', image, '-o', out, '--no-hash')),
    });
    const ratio = ms.extract / ms.unsquashfs;
    rows.push({
      codec,
      'unsquashfs, s': ms.unsquashfs / 1000,
      'extract, s': ms.extract / 1000,
      'with --no-hash, s': ms.unhashed / 1000,
      '×': ratio,
      met: ratio <= 1.5,
    });
  }
  rmSync(tree, { recursive: true });
  return { title: 'A SquashFS image, against unsquashfs', rows };
}

export default {
  description: 'from a dump to its files, and the rescue of failed sectors',
  run: async (context) => [realChips(context), rescue(context), await squashfs(context), manyFiles(context)],
} satisfies Suite;
