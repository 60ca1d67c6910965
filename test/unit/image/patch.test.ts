import { describe, expect } from 'vitest';
import { environmentsIn, ubiVolumesIn } from '../../../core/image';
import { Random } from '../../../core/random';
import { memorySource, readBytes } from '../../../core/source';
import { bareVolume } from '../../../core/volume';
import { changedPages, type LinuxChip, linuxChip, withFlips } from '../../support/linux-chips';
import { hasShared, sharedNames } from '../../support/shared';
import {
  BLOCK,
  configOf,
  LAYOUT,
  makeChip,
  markBad,
  PAGE,
  RAW_BLOCK,
  ruin,
  sha256,
  test as base,
} from '../engine/support';

const test = base.extend<{ patch; exported }>({
  /** Gives the result, with the image as `raw`. */
  patch: ({ engine, open, folder }, use) =>
    use(async ({ raw, config }, options) => {
      const output = folder.path('patched.raw');
      const result = await engine.ask('patch', { dump: await open(raw), config, output, ...options });
      return { ...result, config, raw: folder.read('patched.raw') };
    }),
  /** Gives a function from a partition's name to its bytes, with bad blocks skipped. */
  exported: ({ engine, open, folder }, use) =>
    use(async ({ raw, config }, options = {}) => {
      const request = { config, directory: folder.path('out'), badBlocks: 'skip', force: true, hash: false };
      await engine.export(await open(raw, 'again.bin'), { ...request, ...options });
      return (name: string) => folder.read('out', `${name}.bin`);
    }),
});

const noise = (length: number) => Buffer.from(new Random(length).bytes(length));

const asFlash = (bytes: Uint8Array, { geometry: { pageSize, pagesPerBlock } }: LinuxChip) =>
  bareVolume(memorySource(bytes), { pageSize, blockSize: pageSize * pagesPerBlock });

const volumesOf = (bytes: Uint8Array, chip: LinuxChip) =>
  Object.fromEntries(
    ubiVolumesIn(asFlash(bytes, chip)).map(({ name, volume }) => [name, readBytes(volume, 0, volume.size)]),
  );

describe.skipIf(!hasShared)('patching a chip that Linux wrote', () => {
  test('lays a kernel round the bad block, and leaves all other pages', async ({
    patch,
    exported,
    folder,
  }) => {
    const chip = linuxChip('hamming-2k');
    const [raw, kernel] = [withFlips(chip, 1), noise(900_001)];
    const result = await patch(
      { ...chip, raw },
      { replace: [{ name: 'kernel', file: folder.write('k', kernel) }] },
    );

    const blocks = new Set(changedPages(raw, result.raw, chip.rawPage).map((page) => page >> 6));
    expect([...blocks].filter((block) => block < 6 || block > 23 || block === 11)).toEqual([]);
    expect(result.partitions.flatMap(({ badBlocks }) => badBlocks)).toEqual(chip.info.badBlocks);
    const read = (await exported(result, { partitions: ['kernel'] }))('kernel');
    expect(sha256(read)).toBe(
      sha256(Buffer.concat([kernel, Buffer.alloc(read.length - kernel.length, 0xff)])),
    );
  });

  test('changes only the page that was edited in an export', async ({ patch, exported, folder }) => {
    const chip = linuxChip('hamming-2k');
    const raw = withFlips(chip, 2);
    const data = (await exported({ ...chip, raw }, { partitions: ['config'] }))('config');
    data[5] ^= 0xff;
    const replace = [{ name: 'config', file: folder.write('out/config.bin', data) }];
    const result = await patch({ ...chip, raw }, { replace });

    expect(changedPages(raw, result.raw, chip.rawPage)).toEqual([24 * 64]);
    const cleanMarker = (image: Buffer) => image.subarray(24 * 64 * chip.rawPage + 2048).subarray(0, 40);
    expect(cleanMarker(result.raw)).toEqual(cleanMarker(raw));
  });

  test.for([
    ['hamming-2k', 'ubi', 'rootfs', 'calib'],
    ['bch8-4k-power-cut', 'system', 'firmware', 'userdata'],
  ])(
    'replaces a static and a dynamic UBI volume of %s',
    async ([name, partition, fixed, dynamic], { patch, exported, folder }) => {
      const chip = linuxChip(name);
      const [first, second] = [noise(510_000), noise(200_000)];
      const replace = [
        { name: `${partition}/${fixed}`, file: folder.write('first', first) },
        { name: dynamic, file: folder.write('second', second) },
      ];
      const read = await exported(await patch(chip, { replace }), { partitions: [partition] });

      const volumes = volumesOf(read(partition), chip);
      for (const { name, size, sha256: unchanged } of chip.info.ubiVolumes) {
        const padded = () => Buffer.concat([second, Buffer.alloc(size - second.length, 0xff)]);
        const wanted = name === fixed ? sha256(first) : name === dynamic ? sha256(padded()) : unchanged;
        expect([name, sha256(volumes[name])]).toEqual([name, wanted]);
      }
    },
  );

  test('sets and removes variables under a new CRC', async ({ patch, exported }) => {
    const chip = linuxChip('hamming-2k');
    const environments = async (image) =>
      environmentsIn(asFlash((await exported(image, { partitions: ['u-boot-env'] }))('u-boot-env'), chip));
    const before = await environments(chip);
    const [gone] = before[0].variables.keys();
    const setEnv = [
      { name: 'bootcmd', value: 'run a=b; é' },
      { name: gone, value: '' },
    ];
    const after = await environments(await patch(chip, { setEnv }));

    expect(after.map(({ variables }) => Object.fromEntries(variables))).toEqual(
      before.map(({ variables }) => ({
        ...Object.fromEntries(variables),
        bootcmd: 'run a=b; é',
        [gone]: undefined,
      })),
    );
  });

  test.for(sharedNames('chips'))(
    'lays %s round the bad blocks of a new chip',
    async (name, { patch, exported, folder }) => {
      const chip = linuxChip(name);
      const { info, geometry, rawPage } = chip;
      const bad = [8, 30, 100, 101, 230];
      const blank = Buffer.alloc(chip.raw.length, 0xff);
      for (const block of bad) blank[block * 64 * rawPage + geometry.pageSize] = 0;
      const result = await patch(
        { ...chip, raw: withFlips(chip, 3) },
        { target: folder.write('blank.bin', blank) },
      );

      expect(result.partitions.flatMap(({ badBlocks }) => badBlocks)).toEqual(bad);
      expect(result.totals).toMatchObject({
        correctedBits: 0,
        erasedBits: 0,
        codewords: { uncorrectable: 0 },
      });
      const kernel = chip.config.partitions.find(
        ({ startBlock, endBlock }) => startBlock <= 8 && endBlock >= 8,
      )!.name;
      const trimmed = (bytes: Buffer) =>
        sha256(
          bytes.subarray(
            0,
            bytes.findLastIndex((byte) => byte !== 0xff),
          ),
        );
      const before = trimmed((await exported(chip, { partitions: [kernel] }))(kernel));
      const read = await exported(result);
      expect(trimmed(read(kernel))).toBe(before);
      const volumes = info.ubi ? volumesOf(read(info.ubi.partition), chip) : {};
      expect(Object.values(volumes).map(sha256)).toEqual(info.ubiVolumes.map(({ sha256 }) => sha256));
    },
  );

  test('refuses a volume that does not fit, with both sizes', async ({ patch, folder }) => {
    const replace = [{ name: 'calib', file: folder.write('large', noise(258_049)) }];
    await expect(patch(linuxChip('hamming-2k'), { replace })).rejects.toThrow(/258,049 bytes.* 258,048/);
    expect(folder.list()).toEqual(['dump.bin', 'large']);
  });
});

describe('patching', () => {
  const config = configOf({ a: [0, 3], b: [4, 7] });

  test('counts only good blocks as room', async ({ patch, folder }) => {
    const { raw } = makeChip(8);
    markBad(raw, 1);
    const replace = [{ name: 'a', file: folder.write('new', noise(3 * BLOCK + 1)) }];
    await expect(patch({ raw, config }, { replace })).rejects.toThrow(
      /24,577 bytes.* 24,576 in its good blocks/,
    );
    await expect(patch({ raw, config }, { replace, badBlocks: 'keep' })).rejects.toThrow(
      /block 1, which is bad/,
    );
  });

  test('refuses a new chip with too few good blocks', async ({ patch }) => {
    await expect(patch({ ...makeChip(8), config }, { targetBad: [5] })).rejects.toThrow(
      /32,768 bytes.* 24,576/,
    );
  });

  test('copies a failed codeword as it is, and says so', async ({ patch, folder }) => {
    const { raw } = makeChip(8);
    ruin(raw, 20, 1);
    const result = await patch(
      { raw, config },
      { replace: [{ name: 'a', file: folder.write('new', noise(9)) }] },
    );
    expect(sha256(result.raw.subarray(4 * RAW_BLOCK))).toBe(sha256(raw.subarray(4 * RAW_BLOCK)));
    expect(result.findings).toMatchObject([{ kind: 'uncorrectable', place: { partition: 'b' } }]);
  });

  test('scrambles a moved page with the key of its new place', async ({ patch, exported }) => {
    const key = { kind: 'table', bytes: noise(3 * PAGE), rowLength: PAGE } as const;
    const scrambler = {
      key,
      streams: [[{ start: 0, end: PAGE * 8 }]],
      exempt: [],
      stage: 'before-ecc',
    } as const;
    const layout = { ...LAYOUT, scrambler };
    const { raw, user } = makeChip(8, layout);
    raw.fill(0xff, 3 * RAW_BLOCK, 4 * RAW_BLOCK);
    const result = await patch(
      { raw, config: configOf({ a: [0, 3], b: [4, 7] }, layout) },
      { targetBad: [0] },
    );
    expect(sha256((await exported(result))('a'))).toBe(sha256(user.subarray(0, 3 * BLOCK)));
  });
});
