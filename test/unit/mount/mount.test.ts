import {
  closeSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  statSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { describe, expect, vi } from 'vitest';
import { serializeConfig } from '../../../core/config';
import { Random } from '../../../core/random';
import { flipAmong, jffs2Chip, presetConfig } from '../../support/checked-chip';
import { isMounted, startMount, unmount, whyNoMounting } from '../../support/mounting';
import { test as base } from '../cli/support';
import { BLOCK, configOf, flip, makeChip, markBad, PAGE, RAW_BLOCK, ruin, sha256 } from '../engine/support';

const test = base.extend<{ mount: (raw, config, ...options: string[]) => ReturnType<typeof startMount> }>({
  mount: async ({ folder }, use) => {
    const started: Awaited<ReturnType<typeof startMount>>[] = [];
    mkdirSync(folder.path('mnt'));
    await use(async (raw, config, ...options) => {
      if (raw) folder.write('dump.bin', raw);
      const configFile = folder.write('chip.toml', serializeConfig(config));
      started.push(
        await startMount(folder.path('mnt'), [folder.path('dump.bin'), '--config', configFile, ...options]),
      );
      return started.at(-1)!;
    });
    unmount(folder.path('mnt'));
    for (const { child, status } of started) await (child.kill(), status);
  },
});

function readAt(path: string, offset: number, length: number) {
  const descriptor = openSync(path, 'r');
  try {
    const bytes = Buffer.alloc(length);
    return bytes.subarray(0, readSync(descriptor, bytes, 0, length, offset));
  } finally {
    closeSync(descriptor);
  }
}

describe.skipIf(whyNoMounting())('a real mount', () => {
  test('serves files, rescues what it can, and fails only damaged ranges', async ({ mount, folder }) => {
    const { raw, rawPage, config, files } = jffs2Chip(presetConfig('linux_bch', 'bch8'));
    flipAmong(raw, new Random(1), 5 * rawPage, 512, 60);
    flipAmong(raw, new Random(2), 25 * rawPage, 512, 9);
    await mount(raw, config, '--files');
    const dir = 'mnt/files/whole_chip/dir';
    expect([folder.list('mnt'), folder.list(dir)]).toEqual([
      ['files', 'whole_chip'],
      ['file0', 'file1', 'file2', 'file3'],
    ]);
    expect(folder.hash(dir, 'file2')).toBe(sha256(files['/dir/file2']));
    expect(readAt(folder.path(dir, 'file0'), 0, 8192)).toEqual(files['/dir/file0'].subarray(0, 8192));
    expect(() => folder.read(dir, 'file0')).toThrow(/EIO/);
  });

  test('hears the checksums of each block that is read', async ({ mount, folder }) => {
    const { raw, rawPage, config, user } = jffs2Chip(presetConfig('linux_hamming'));
    flipAmong(raw, new Random(1), 5 * rawPage, 256, 2);
    flipAmong(raw, new Random(1), 37 * rawPage, 256, 3);
    await mount(raw, config);
    expect(readAt(folder.path('mnt/whole_chip'), 0, 65_536).equals(user.subarray(0, 65_536))).toBe(true);
    expect(() => readAt(folder.path('mnt/whole_chip'), 37 * PAGE, 256)).toThrow(/EIO/);
  });

  test('leaves out a partition that the dump cuts short', async ({ mount, folder }) => {
    await mount(makeChip(3).raw, configOf({ boot: [0, 1], kernel: [2, 3] }));
    expect(folder.list('mnt')).toEqual(['boot']);
  });

  test('serves each partition corrected and read-only, and exits 0 on umount', async ({ mount, folder }) => {
    const { raw, user } = makeChip(60);
    flip(raw, 9, 1, 8);
    markBad(raw, 1);
    const { status, output } = await mount(
      raw,
      configOf({ '0:boot': [0, 1], '../data': [2, -1] }),
      '--bad-blocks',
      'skip',
    );

    expect(folder.list('mnt')).toEqual(['0:boot', '___data']);
    expect(folder.hash('mnt', '0:boot')).toBe(sha256(user.subarray(0, BLOCK)));
    expect(folder.hash('mnt', '___data')).toBe(sha256(user.subarray(2 * BLOCK)));
    expect(readAt(folder.path('mnt', '0:boot'), BLOCK - 3, 100)).toEqual(user.subarray(BLOCK - 3, BLOCK));
    expect(() => writeFileSync(folder.path('mnt', '0:boot'), 'x')).toThrow('EROFS');
    unmount(folder.path('mnt'));
    expect([await status, output.stderr]).toEqual([0, '']);
  });

  test('fails only the read that touches an uncorrectable codeword', async ({ mount, folder }) => {
    const { raw, user } = makeChip(2);
    ruin(raw, 2, 1);
    const { output } = await mount(raw, configOf());
    const [file, lost] = [folder.path('mnt', 'all'), 2 * PAGE + 512];

    expect(() => readAt(file, lost + 511, 1)).toThrow('EIO');
    expect(() => readFileSync(file)).toThrow('EIO');
    expect(sha256(readAt(file, 0, lost))).toBe(sha256(user.subarray(0, lost)));
    expect(sha256(readAt(file, lost + 512, 2 * BLOCK))).toBe(sha256(user.subarray(lost + 512)));
    await vi.waitUntil(() => output.stderr.includes('codeword 2 of page 2 is uncorrectable'), 30_000);
  });

  test('serves uncorrectable data under --keep-going, and says so', async ({ mount, folder }) => {
    const { raw } = makeChip(2);
    ruin(raw, 0, 0);
    const { output } = await mount(raw, configOf(), '--keep-going');
    expect(readAt(folder.path('mnt', 'all'), 0, 512)).toEqual(raw.subarray(0, 512));
    await vi.waitUntil(() => output.stderr.includes('served as they were read'), 30_000);
  });

  test('unmounts on Ctrl-C, even with a file open', async ({ mount, folder }) => {
    const { child, status } = await mount(makeChip(2).raw, configOf());
    const descriptor = openSync(folder.path('mnt', 'all'), 'r');
    child.kill('SIGINT');
    expect([await status, isMounted(folder.path('mnt'))]).toEqual([0, false]);
    expect(() => readSync(descriptor, Buffer.alloc(1))).toThrow();
    try {
      closeSync(descriptor);
    } catch {
      // The kernel reports the dead mount once more, and closes the file all the same.
    }
  });

  test('leaves no mount behind when it is killed', async ({ mount, folder }) => {
    (await mount(makeChip(2).raw, configOf())).child.kill('SIGKILL');
    await expect.poll(() => isMounted(folder.path('mnt')), { timeout: 30_000 }).toBe(false);
  });

  test('reads past 4 GiB, and gives I/O errors once the dump has shrunk', async ({ mount, folder }) => {
    const { raw, user } = makeChip(2);
    const firstBlock = 2 ** 20;
    const descriptor = openSync(folder.path('dump.bin'), 'w');
    writeSync(descriptor, raw, 0, raw.length, firstBlock * RAW_BLOCK);
    closeSync(descriptor);
    await mount(undefined, configOf(), '--keep-going', '--bad-blocks', 'keep');
    const file = folder.path('mnt', 'all');

    expect(statSync(file).size).toBe((firstBlock + 2) * BLOCK);
    expect(sha256(readAt(file, firstBlock * BLOCK, 3 * BLOCK))).toBe(sha256(user));
    truncateSync(folder.path('dump.bin'), 1000);
    expect(() => readAt(file, 2 ** 32, 1)).toThrow('EIO');
  });

  test("takes nandtool's --mount_point, and refuses a folder that it would hide", async ({
    refuses,
    folder,
  }) => {
    folder.write('dump.bin', makeChip(1).raw);
    await refuses('mount dump.bin --mount_point . --config layout.toml', /mount point \. is not empty/);
  });
});

test.skipIf(process.platform !== 'linux')(
  'without FUSE, mount says what to install and the rest works',
  async ({ run, folder }) => {
    folder.write('dump.bin', makeChip(1).raw);
    mkdirSync(folder.path('mnt'));
    const env = { PATH: folder.root };
    const { status, stderr } = await run('mount dump.bin -m mnt -c layout.toml', { env });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/install fuse3/)]);
    expect((await run('export dump.bin -c layout.toml -o out', { env })).status).toBe(0);
  },
);
