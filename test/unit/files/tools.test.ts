/** Images from the usual tools give back the tree that they were made of. */
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { memoryVolume } from '../../../core/volume';
import { image, words } from '../formats/support';
import { type Found, readAll } from './support';
import {
  cpio,
  cramfs,
  expectTree,
  fat,
  FILES,
  fit,
  hasTools,
  jffs2,
  made,
  squashfs,
  ubi,
  ubifs,
  uimage,
} from './tools';
import { erased, jffs2Name, jffs2Nodes, jffs2Write, sealJffs2 } from './writers';

const typesOf = ({ fileSystems }: Found) => fileSystems.map(({ type }) => type);

function readSound(bytes: Parameters<typeof readAll>[0], ...types: string[]): Found {
  const found = readAll(bytes, { deleted: true });
  expect([typesOf(found), found.findings]).toEqual([types, []]);
  return found;
}

const innermost = (found: Found) => found.fileSystems.at(-1)!.entries;
const WHOLE = /^(intact|unchecked)$/;

describe.skipIf(!hasTools)('file systems', () => {
  test.each(['-x none', '-x lzo', '-x zlib', '-x zstd', '-x favor_lzo -f 3 -k test -F'])(
    'UBIFS %s',
    (options) => {
      expectTree(readSound(ubifs(options), 'ubifs').entries, 'intact');
    },
  );

  const only = (codec: string) =>
    ['zlib', 'rtime', 'lzo'].map((each) => `${each === codec ? '-X' : '-x'} ${each}`).join(' ');
  test.each(['-l', '-b', '-n -p', '-m none', only('rtime'), `-b ${only('lzo')}`])('JFFS2 %s', (options) => {
    expectTree(readSound(jffs2(options), 'jffs2').entries, 'intact');
  });

  test.each(['-l', '-b'])('JFFS2 with summaries %s', (order) => {
    const summed = made(`sumtool -e 16KiB ${order} -i plain -o out`, { plain: jffs2(order) });
    expectTree(readSound(summed, 'jffs2').entries, 'intact');
  });

  test("JFFS2 with OpenWrt's LZMA", () => {
    const text = FILES['/log'].subarray(0, 4096);
    const packed = made('xz -c --format=raw --lzma1=lc=0,lp=0,pb=0,dict=8KiB text > out', { text });
    const node = jffs2Write(2, 1, 4096, { text: ' '.repeat(packed.length), compr: 8, unpacked: 4096 });
    node.set(packed, 68);
    sealJffs2(jffs2Nodes(node)[0]);
    expect(readSound(Buffer.concat([jffs2Name(1, 'a', 2), node]), 'jffs2').at('/a').bytes).toEqual(text);
  });

  test.each([
    'gzip',
    'lzma',
    'xz',
    'xz -Xbcj arm',
    'lzo',
    'lz4',
    'zstd',
    'gzip -noI -noD -noF',
    'gzip -no-fragments',
    'zstd -always-use-fragments',
  ])('SquashFS %s', (codec) => expectTree(readSound(squashfs(`-comp ${codec}`), 'squashfs').entries, WHOLE));

  test('SquashFS has owners, devices, and folders of several blocks', () => {
    const many = Array.from(
      { length: 700 },
      (_, i) => `many/name-number-${i} c 600 70000 5 300 ${70000 + i}\n`,
    );
    const found = readSound(
      made('mksquashfs tree out -pf list', { list: `many d 700 1 2\n${many.join('')}` }),
      'squashfs',
    );
    expect(found.entries.filter(({ type }) => type === 'char')).toHaveLength(700);
    expect(found.at('/many/name-number-699')).toMatchObject({
      mode: 0o600,
      uid: 70000,
      gid: 5,
      rdev: [300, 70699],
    });
  });

  test.each(['-N little', '-N big', '-p -z'])('CramFS %s', (options) => {
    expectTree(readSound(cramfs(options), 'cramfs').entries, 'intact', ['time']);
  });

  test.each([
    [12, '-T 2000'],
    [16, '-T 9000 -c 1'],
    [32, '-T 68000 -c 1 -F'],
  ])('FAT%i', (bits, options) => {
    const disk = fat(options);
    expect(disk.subarray(0, 512).includes(`FAT${bits}`)).toBe(true);
    expectTree(readSound(disk, 'fat').entries, 'unchecked', ['posix']);
  });

  test("FAT in an MBR's primary and logical partitions", () => {
    const table = (...entries: number[][]) => {
      const sector = Buffer.alloc(512);
      entries.forEach(([type, start, count], i) => sector.set(words(0, type, start, count), 446 + 16 * i));
      sector.writeUInt16BE(0x55aa, 510);
      return sector;
    };
    const volume = fat();
    const disk = Buffer.concat([
      table([1, 3, 256], [5, 259, 257]),
      Buffer.alloc(1024),
      volume,
      table([1, 1, 256]),
      volume,
    ]);
    for (const { entries } of readSound(disk, 'fat', 'fat').fileSystems)
      expectTree(entries, 'unchecked', ['posix']);
  });

  test.each(['newc', 'crc'])('cpio %s', (form) =>
    expectTree(readSound(cpio(form), 'cpio').entries, 'unchecked'),
  );
});

describe.skipIf(!hasTools)('containers', () => {
  test.each([
    ['gzip', 'intact'],
    ['xz', 'intact'],
    ['lzma', 'unchecked'],
    ['zstd', 'unchecked'],
  ])('a cpio packed with %s', (tool, verdict) => {
    expectTree(innermost(readSound(made(`${tool} < data > out`, { data: cpio() }), tool, 'cpio')), verdict);
  });

  test('a RAM disk in a uImage, whose CRC vouches for its files or speaks against them', () => {
    expectTree(innermost(readSound(uimage(gzipSync(cpio())), 'uimage', 'gzip', 'cpio')), 'intact');
    const flipped = uimage(cpio());
    flipped[flipped.indexOf('localhost')] ^= 1;
    expect(readAll(flipped).entries.filter(({ size, verdict }) => size > 0 && verdict !== 'damaged')).toEqual(
      [],
    );
  });

  test('a uImage of several parts', () => {
    const parts = { a: FILES['/etc/hosts'].subarray(1), b: FILES['/noise'] };
    const found = readSound(made('mkimage -A arm -T multi -C none -d a:b out', parts), 'uimage');
    expect([found.at('/part1').bytes, found.at('/part2').bytes]).toEqual([parts.a, parts.b]);
  });

  test.each(['', '-E'])('a FIT %s, in which only the image that fails its hash is damaged', (options) => {
    const whole = fit(FILES['/noise'], squashfs('-comp lz4'), options);
    expectTree(innermost(readSound(whole, 'fit', 'squashfs')), 'intact');
    whole[whole.indexOf(FILES['/noise'].subarray(0, 16))] ^= 1;
    const found = readAll(whole);
    expect([found.at('/kernel').verdict, found.at('/ramdisk').verdict]).toEqual(['damaged', 'intact']);
  });

  test.each(['', '-r -b'])("U-Boot's environment %s, as text", (options) => {
    const text = 'bootcmd=nand read\nbootdelay=3\n';
    const found = readSound(made(`mkenvimage -s 4096 ${options} -o out text`, { text }), 'uboot-env');
    expect(found.at('/environment.txt')).toMatchObject({ bytes: Buffer.from(text), verdict: 'intact' });
  });

  test('UBIFS and SquashFS in UBI volumes', () => {
    const found = readSound(
      ubi({ root: ['static', squashfs('-comp lzo')], data: ['dynamic', ubifs()] }),
      'squashfs',
      'ubifs',
    );
    expect(found.fileSystems.map(({ volume }) => volume)).toEqual(['root', 'data']);
    for (const { entries } of found.fileSystems) expectTree(entries, 'intact');
  });

  test.each([0, 16384])('a kernel, SquashFS right after it, then JFFS2, with blocks of %i', (blockSize) => {
    const firmware = Buffer.concat([image('kernel.uimage'), squashfs()]);
    const all = Buffer.concat([firmware, erased(65536 - firmware.length), jffs2('-p')]);
    const found = readAll(memoryVolume(all, { blockSize }));
    expect([typesOf(found).filter((type) => type !== 'gzip'), found.findings]).toEqual([
      ['uimage', 'squashfs', 'jffs2'],
      [],
    ]);
    for (const { entries } of found.fileSystems.slice(-2)) expectTree(entries, WHOLE);
  });

  test('streams inside each other end at a stated depth', () => {
    const onion = Array.from({ length: 20 }).reduce<Buffer>((inner) => gzipSync(inner), FILES['/log']);
    expect(readAll(onion).kinds).toEqual(['nested-too-deep']);
  });
});
