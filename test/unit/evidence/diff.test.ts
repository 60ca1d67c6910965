import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { Encoder } from '../../../core/ecc/encoder';
import { linuxChip, withFlips } from '../../support/linux-chips';
import { hasShared, sharedNames } from '../../support/shared';
import {
  BLOCK,
  configOf,
  flip,
  LAYOUT,
  makeChip,
  markBad,
  RAW_BLOCK,
  ruin,
  test as base,
} from '../engine/support';

const test = base.extend<{ diff }>({
  diff: ({ engine, open, folder }, use) =>
    use(async (config, first, second) => {
      const result = await engine.ask('diff', {
        dump: await open(first),
        config,
        other: folder.write('other.bin', second),
      });
      return {
        ...result,
        states: Object.fromEntries(result.partitions.map(({ name, state }) => [name, state])),
      };
    }),
});

/** A chip whose blocks hold these blocks of `user`. A null is erased, and "bad" is marked. */
function laidOut(user: Buffer, blocks: (number | null | 'bad')[]): Buffer {
  const data = blocks.map((n) =>
    typeof n === 'number' ? user.subarray(n * BLOCK, (n + 1) * BLOCK) : Buffer.alloc(BLOCK, 0xff),
  );
  const raw = Buffer.from(new Encoder(LAYOUT).encode(Buffer.concat(data), 0));
  blocks.forEach((n, block) => n === 'bad' && markBad(raw, block));
  return raw;
}

describe('diff', () => {
  const { user, raw } = makeChip(8);
  const parts = configOf({ a: [0, 3], b: [4, 7] });
  const first = laidOut(user, [0, 1, 2, null, 3, 4, null, null]);

  test('takes no flip for a difference', async ({ diff }) => {
    const worn = Buffer.from(raw);
    flip(worn, 9, 2, 8);
    expect(await diff(parts, raw, worn)).toMatchObject({ equal: true, findings: [] });
  });

  test.for([parts, configOf()])('looks past other bad blocks', async (config, { diff }) => {
    expect(await diff(config, first, laidOut(user, [0, 'bad', 1, 2, 3, 'bad', 4, null]))).toMatchObject({
      equal: true,
    });
  });

  test.for([parts, configOf()])('sees blocks that have changed places', async (config, { diff }) => {
    expect(await diff(config, first, laidOut(user, [1, 'bad', 0, 2, 3, 4, null, null]))).toMatchObject({
      equal: false,
    });
  });

  test("names each chip's own block", async ({ diff }) => {
    const { partitions } = await diff(parts, first, laidOut(user, [0, 1, 2, null, 'bad', 3, 7, null]));
    expect(partitions).toMatchObject([{ state: 'equal' }, { state: 'changed', blocks: [[5], [6]] }]);
  });

  test('sees data that only the longer partition has room for', async ({ diff }) => {
    const { states } = await diff(
      parts,
      laidOut(user, [0, 1, 2, 5, 3, 4, null, null]),
      laidOut(user, [0, 'bad', 1, 2, 3, 4, null, null]),
    );
    expect(states).toEqual({ a: 'changed', b: 'equal' });
  });

  test('looks between the partitions, and past the last page', async ({ diff }) => {
    const other = laidOut(user, [0, 1, 2, null, 3, 4, 5, null]);
    const { states, findings } = await diff(
      configOf({ a: [0, 3] }),
      Buffer.concat([first, Buffer.of(1)]),
      Buffer.concat([other, Buffer.of(2)]),
    );
    expect(states).toEqual({ a: 'equal', 'blocks 4-7': 'changed' });
    expect(findings.map(({ kind }) => kind)).toEqual(['ends-differ', 'partitions-differ']);
  });

  test('does not judge what it cannot read', async ({ diff }) => {
    const worn = Buffer.from(raw);
    ruin(worn, 21, 0);
    expect(await diff(parts, raw, worn)).toMatchObject({
      equal: false,
      partitions: [{ state: 'equal' }, { state: 'undecided', blocks: [[], []], undecidedBlocks: [[5], [5]] }],
    });
  });

  test('takes a dump that is cut short for another', async ({ diff }) => {
    expect(await diff(configOf(), first, first.subarray(0, 7 * RAW_BLOCK))).toMatchObject({ equal: false });
  });
});

describe.skipIf(!hasShared)('diff of chips that Linux wrote', () => {
  test.for(sharedNames('chips'))(
    'finds %s equal to its worn copy on another chip',
    async (name, { engine, open, folder, diff }) => {
      const chip = linuxChip(name);
      const request = {
        config: chip.config,
        output: folder.path('new.raw'),
        targetBad: [8, 30, 100, 101, 230],
      };
      await engine.ask('patch', { dump: await open(chip.raw, 'old.bin'), ...request });
      const result = await diff(
        chip.config,
        withFlips(chip, 5),
        withFlips({ ...chip, raw: folder.read('new.raw') }, 6),
      );
      expect(result).toMatchObject({ equal: true, files: [], findings: [] });
    },
  );

  test('names the partitions, volumes, files and variables', async ({ engine, open, folder, diff }) => {
    const chip = linuxChip('hamming-2k');
    const setEnv = [{ name: 'serial#', value: '42' }];
    const replace = [{ name: 'rootfs', file: join(import.meta.dirname, '../formats/images/root.squashfs') }];
    const request = {
      config: chip.config,
      output: folder.path('new.raw'),
      setEnv,
      replace,
      targetBad: [200],
    };
    await engine.ask('patch', { dump: await open(chip.raw, 'old.bin'), ...request });
    const { states, volumes, files, variables } = await diff(
      chip.config,
      withFlips(chip, 7),
      folder.read('new.raw'),
    );

    expect(states).toEqual({
      'u-boot': 'equal',
      'u-boot-env': 'changed',
      kernel: 'equal',
      config: 'equal',
      ubi: 'changed',
    });
    expect(volumes).toEqual([{ partition: 'ubi', name: 'rootfs', change: 'changed' }]);
    expect(new Set(variables.map(({ name, values }) => `${name} ${values[1]}`))).toEqual(
      new Set(['serial# 42']),
    );
    const inUbi = files.filter(({ partition }) => partition === 'ubi');
    const { entries } = chip.info.fileSystems.find(({ volume }) => volume === 'rootfs');
    expect(new Set(inUbi.map(({ fileSystem }) => fileSystem))).toEqual(new Set(['ubi/rootfs']));
    expect(
      inUbi
        .filter(({ change }) => change !== 'added')
        .map(({ path }) => path)
        .sort(),
    ).toEqual(Object.keys(entries).sort());
    expect(inUbi.find(({ path }) => path === '/blobs/mixed.bin').change).toBe('removed');
  });
});
