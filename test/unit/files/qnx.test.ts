/** What the published QNX images do not show: IFS, and ETFS as it lies on a chip. */
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { memoryVolume, type Volume } from '../../../core/volume';
import { hasShared } from '../../support/shared';
import { qnxBootImage, words } from '../formats/support';
import { readAll, unzipped } from './support';
import { erased, imagefs } from './writers';

describe('IFS', () => {
  const members = { 'proc/boot/procnto': Buffer.from('kernel'), etc: null, 'usr/lib/libc.so': 'libc.so.3' };
  const startup = (flags: number, image: Buffer) => {
    const header = Buffer.alloc(256);
    header.set([...words(0x00ff7eeb), 1, 0, flags]);
    header.set(words(header.length, header.length + image.length), 32);
    return Buffer.concat([header, image]);
  };

  test.each([
    ['alone', imagefs(members), 'unchecked'],
    [
      'after a jump and a startup program',
      Buffer.concat([Buffer.alloc(8, 1), startup(1, imagefs(members))]),
      'unchecked',
    ],
    ['packed with zlib', startup(5, gzipSync(imagefs(members))), 'intact'],
  ])('%s', (_, image, verdict) => {
    const found = readAll(image);
    expect([found.fileSystems.map(({ type }) => type), found.findings]).toEqual([['ifs'], []]);
    expect(found.at('/proc/boot/procnto')).toMatchObject({
      bytes: Buffer.from('kernel'),
      uid: 10,
      gid: 20,
      mtime: 1234,
      verdict,
    });
    expect([found.at('/usr/lib/libc.so').target, found.at('/etc').type]).toEqual(['libc.so.3', 'dir']);
  });

  test.each(['lzo', 'ucl'] as const)('packed with %s gives the same files as with zlib', (codec) => {
    const [files, expected] = ([codec, 'gz'] as const).map((each) =>
      readAll(qnxBootImage(each)).entries.flatMap(({ path, sha256, size }) =>
        sha256 ? { path, sha256, size } : [],
      ),
    );
    expect(files).toEqual(expected);
    expect(files.map(({ size }) => size)).toEqual([76600, 54]);
  });

  test('a sum that fails puts every file in doubt', () => {
    const image = imagefs(members);
    image[image.indexOf('kernel')] ^= 1;
    expect(readAll(image).at('/proc/boot/procnto')).toMatchObject({
      verdict: 'doubtful',
      reason: 'failed-checksum',
    });
  });
});

describe.skipIf(!hasShared)('ETFS', () => {
  const facts = (image: Volume | Uint8Array) =>
    readAll(image, { deleted: true }).entries.map(({ path, state, sha256, target }) => ({
      path,
      state,
      sha256,
      target,
    }));
  function sample() {
    const image = Buffer.from(unzipped('filesystems', 'qnx-etfs', 'test_image.bin.gz'));
    const pages = Array.from({ length: 960 }, (_, i) => image.subarray(i * 1040, (i + 1) * 1040));
    return { image, pages, isBlank: (page: Buffer) => page[1034] > 1 };
  }

  test("as nandtool's `etfs` key exports it, with its blocks in any order", () => {
    const { image, pages, isBlank } = sample();
    const blank = Buffer.concat([erased(1024), words(0xffff, 0xffffffff, 0xffff, 0xffffffff)]);
    const exported = pages.map((page) => (isBlank(page) ? blank : page));
    const turned = Buffer.concat([
      ...exported.slice(448),
      ...exported.slice(384, 448),
      ...exported.slice(0, 384),
    ]);
    expect(facts(memoryVolume(turned, { pageSize: 1040, blockSize: 64 * 1040 }))).toEqual(facts(image));
    expect(facts(turned)).toEqual(facts(image));
  });

  test.each([
    { fid: 12, cluster: 8, nclusters: 2, sequence: 4 },
    { fid: 18, cluster: 4, nclusters: 2, sequence: 20 },
  ])('with its records in the spare, at %o', ({ fid, cluster, nclusters, sequence }) => {
    const { image, pages, isBlank } = sample();
    const spares = pages.map((page) => {
      const spare = erased(32);
      const moves = isBlank(page)
        ? []
        : [
            [fid, 0, 2],
            [cluster, 4, 8],
            [nclusters, 8, 10],
            [sequence, 12, 16],
          ];
      for (const [to, start, end] of moves) page.copy(spare, to, 1024 + start, 1024 + end);
      return spare;
    });
    const main = memoryVolume(Buffer.concat(pages.map((page) => page.subarray(0, 1024))), {
      pageSize: 1024,
      blockSize: 65536,
    });
    const spare = memoryVolume(Buffer.concat(spares), { pageSize: 32, blockSize: 2048 });
    expect(facts(Object.defineProperty(main, 'spare', { value: spare }))).toEqual(facts(image));
  });
});
