/** Bare images are read without the way through pages, wherever that gives the same. */
import { describe, expect } from 'vitest';
import { Encoder } from '../../../core/ecc/encoder';
import { Random } from '../../../core/random';
import { BLOCK, LAYOUT, RAW_PAGE } from '../../support/small-chip';
import { FILES, hasTools, jffs2, made } from '../files/tools';
import { test } from './support';

describe.skipIf(!hasTools)('a bare image', () => {
  const NOISE = Buffer.from(new Random(1).bytes(1_500_000));
  const squashfs = () => made('mksquashfs noise out -processors 1', { noise: NOISE });

  test('that is as long as the dump gives its files', async ({ run, folder }) => {
    folder.write('image', squashfs());
    const { status, stderr } = await run('extract image -o out');
    expect([status, stderr]).toEqual([0, expect.stringContaining('as a bare image')]);
    expect(folder.read('out/files/image/noise').equals(NOISE)).toBe(true);
  });

  test('is not seen in a raw dump that was cut to the length of its content', async ({ run, folder }) => {
    const image = squashfs();
    const padded = Buffer.concat([image], Math.ceil(image.length / BLOCK) * BLOCK);
    const raw = new Encoder(LAYOUT).encode(padded, 0);
    folder.write('dump.bin', raw.subarray(0, Math.ceil(image.length / RAW_PAGE) * RAW_PAGE));
    const { status, stderr } = await run('extract dump.bin -o out');
    expect([status, stderr]).toEqual([1, expect.stringContaining('Took pages of 2048+64')]);
  });

  test('has a flip undone that a checksum shows', async ({ json, folder }) => {
    const image = jffs2('-m none -p');
    folder.write('image', image);
    await json('extract image -o sound');
    image[image.indexOf(FILES['/noise'].subarray(0, 16)) + 100] ^= 4;
    folder.write('image', image);
    await json('extract image -c sound/report.toml -o out');
    const { entries } = folder.json('out/files.json').fileSystems[0];
    expect(entries.find(({ path }) => path === '/noise').verdict).toBe('rescued');
    expect(folder.read('out/files/image/noise').equals(FILES['/noise'])).toBe(true);
  });
});
