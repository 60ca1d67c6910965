import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { identify } from '../../../core/formats/identify';
import { FORMATS, TABLE_FORMATS } from '../../../core/formats/known';
import { Random } from '../../../core/random';
import { memoryVolume } from '../../../core/volume';
import { hasShared, sharedBytes } from '../../support/shared';
import { fcb, image, qnxBootImage, rawChip, tablesOf, words } from './support';

const nameOf = (bytes: Uint8Array) => identify(memoryVolume(bytes))?.name;

test('formats and tables have names of their own', () => {
  expect(new Set(FORMATS.map(({ name }) => name)).size).toBe(FORMATS.length);
  expect(new Set(TABLE_FORMATS.map(({ kind }) => kind)).size).toBe(TABLE_FORMATS.length);
});

test.each([
  ['UBI', image('erase-counter.ubi')],
  ['JFFS2', image('big-endian.jffs2')],
  ['FIT', image('gzipped-tree.fit')],
  ['device tree', image('partitions.dtb')],
  ['U-Boot environment', image('plain.env')],
  ['QNX IFS', qnxBootImage('lzo')],
  ['FCB', fcb()],
])('%s that is cut short anywhere is not taken for another format', (name, bytes) => {
  expect(nameOf(bytes)).toBe(name);
  const names = new Set(Array.from({ length: 300 }, (_, length) => nameOf(bytes.subarray(0, length))));
  // A FIT is a device tree until its node "images" begins.
  expect([undefined, name, name === 'FIT' ? 'device tree' : name]).toEqual(
    expect.arrayContaining([...names]),
  );
});

test('a FIT is known by its first block, though its property names lie in its last', () => {
  const fit = image('gzipped-tree.fit');
  expect(nameOf(fit.subarray(0, fit.readUInt32BE(12)))).toBe('FIT');
});

test('noise, zeros and erased bytes are no format', () => {
  const random = new Random(1);
  const noise = Array.from({ length: 200 }, () => random.bytes(2048));
  expect([...noise, Buffer.alloc(2048), Buffer.alloc(2048, 0xff)].filter(nameOf)).toEqual([]);
});

test('a table that the end of the dump cuts is not completed with zeros', () => {
  const entry = (name: string, block: number) =>
    Buffer.concat([Buffer.from(name.padEnd(16, '\0')), words(block, 1, 0x1ff)]);
  const table = Buffer.concat([words(0x55ee73aa, 0xe35ebddb, 4, 2), entry('a', 0), entry('b', 1)]);
  const atTheEnd = (bytes: Buffer) => tablesOf(rawChip({ [64 * 2048 - bytes.length]: bytes }, 1));
  expect(atTheEnd(table)[0].partitions).toHaveLength(2);
  expect(atTheEnd(table.subarray(0, -10))).toEqual([]);
});

test.skipIf(!hasShared).each([
  ['test-big.jffs2.gz', 'JFFS2'],
  ['test-little.jffs2.gz', 'JFFS2'],
  ['test.sqsh.gz', 'SquashFS'],
  ['yaffs2-1024-32-le-dir-with-file.img.gz', 'YAFFS2'],
  ['yaffs2-1024-32-be-dir-with-file.img.gz', 'YAFFS2'],
])('%s, which others made, is %s', (file, name) => {
  expect(nameOf(gunzipSync(sharedBytes('filesystems', 'bang', file)))).toBe(name);
});
