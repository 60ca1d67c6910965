/** Images on which other extractors fail or give wrong files. */
import { describe, expect, test } from 'vitest';
import { crc32Le } from '../../../core/binary/crc';
import { Random } from '../../../core/random';
import { readBytes } from '../../../core/source';
import { health, memoryVolume } from '../../../core/volume';
import { words } from '../formats/support';
import { type Found, readAll } from './support';
import { expectTree, FILES, hasTools, jffs2, LEB, MIN_IO, PEB, squashfs, ubi, ubifs } from './tools';
import {
  DIR,
  erased,
  jffs2Name,
  jffs2Nodes,
  jffs2Write,
  sealJffs2,
  sealUbi,
  sealUbifs,
  SYMLINK,
  ubifsNode,
  ubifsNodes,
  yaffsData,
  yaffsHeader,
  yaffsImage,
} from './writers';

const PLAIN = Buffer.from(new Random(3).bytes(2 * LEB + 100));
const blockOf = (image: Buffer, i: number) => image.subarray(i * PEB, (i + 1) * PEB);
const volumeBytes = ({ volumes }: Found, i = 0) =>
  Buffer.from(readBytes(volumes[i].volume, 0, volumes[i].volume.size));
const withVerdict = ({ entries }: Found, verdict: string) =>
  entries.filter((entry) => entry.verdict === verdict).map(({ path }) => path);
const texts = ({ entries }: Found) =>
  entries.filter(({ type }) => type === 'file').map(({ path, state, bytes }) => `${state} ${path} ${bytes}`);
const log = (...nodes: Buffer[]) => readAll(Buffer.concat(nodes), { deleted: true });

describe.skipIf(!hasTools)('UBI', () => {
  test.each([
    ['is newer', false, true, true],
    ['is a sound copy', true, true, true],
    ['is a copy that was cut short', true, false, false],
  ])('a second block for a LEB that %s', (_, isCopy, isWhole, wins) => {
    const image = ubi({ plain: ['dynamic', PLAIN] });
    const rival = Buffer.from(blockOf(image, 2)).fill('new', PEB - LEB);
    const vid = rival.subarray(MIN_IO);
    vid[6] = Number(isCopy);
    vid.writeUInt32BE(LEB, 20);
    vid.writeUInt32BE(crc32Le(0xffffffff, rival.subarray(PEB - LEB)), 32);
    vid.writeUInt32BE(9, 44);
    sealUbi(vid);
    if (!isWhole) rival.fill(0xff, PEB / 2);
    for (const blocks of [
      [image, rival],
      [rival, image],
    ]) {
      const first = volumeBytes(readAll(Buffer.concat(blocks))).subarray(0, LEB);
      expect(first.equals(wins ? rival.subarray(PEB - LEB) : PLAIN.subarray(0, LEB))).toBe(true);
    }
  });

  test('a block with image_seq 0 joins the instance round it, and instances stay apart', () => {
    const images = [ubi({ one: ['static', PLAIN] }, 7), ubi({ two: ['static', FILES['/log']] }, 8)];
    for (const image of images) sealUbi(blockOf(image, 3).fill(0, 24, 28));
    const found = readAll(Buffer.concat(images));
    expect([found.volumes.map(({ name }) => name), found.findings]).toEqual([['one', 'two'], []]);
    expect([volumeBytes(found).equals(PLAIN), volumeBytes(found, 1).equals(FILES['/log'])]).toEqual([
      true,
      true,
    ]);
  });

  test.each([0, 1])('one copy of the volume table is enough, without copy %i', (lost) => {
    const image = ubi({ data: ['dynamic', ubifs()] });
    blockOf(image, lost).fill(0xff, MIN_IO);
    const found = readAll(image);
    expect([found.kinds, found.volumes[0].name]).toEqual([['ubi-table-copy-lost'], 'data']);
    expectTree(found.entries, 'intact');
  });

  test('a block without a VID header is free, and one with a broken header is reported', () => {
    const image = ubi({ plain: ['static', PLAIN], data: ['dynamic', ubifs()] });
    const free = Buffer.from(blockOf(image, 2)).fill(0xff, MIN_IO);
    expect(readAll(Buffer.concat([free, image, free])).findings).toEqual([]);
    blockOf(image, 3)[MIN_IO + 12] ^= 0x55;
    const found = readAll(image);
    expect(found.kinds).toEqual(['ubi-blocks-unplaced']);
    expect(health(found.volumes[0].volume).ranges).toMatchObject([
      { start: LEB, end: 2 * LEB, state: 'lost' },
    ]);
    expectTree(found.entries, 'intact');
  });

  test('an image that ends inside a block, or has a signature after it, loses only what is missing', () => {
    const image = ubi({ data: ['dynamic', ubifs()], plain: ['static', PLAIN] });
    expect(readAll(Buffer.concat([image, PLAIN.subarray(0, 256)])).findings).toEqual([]);
    const found = readAll(image.subarray(0, image.length - LEB + 40));
    expectTree(found.entries, 'intact');
    const lost = health(found.volumes[1].volume).ranges.filter(({ state }) => state === 'lost');
    expect(lost).toMatchObject([{ start: 2 * LEB + 40, end: PLAIN.length }]);
  });

  test('a static volume ends with its data, and each block is checked', () => {
    const image = ubi({ plain: ['static', PLAIN] });
    expect(volumeBytes(readAll(image)).equals(PLAIN)).toBe(true);
    blockOf(image, 4)[PEB - LEB] ^= 1;
    expect(health(readAll(image).volumes[0].volume).ranges).toMatchObject([
      { start: 2 * LEB, state: 'failed' },
    ]);
  });

  test('a volume is told by its content, and is always offered as an image', () => {
    const packed = squashfs();
    const found = readAll(ubi({ ubifs: ['dynamic', packed], plain: ['static', PLAIN] }));
    expect(found.fileSystems).toMatchObject([{ type: 'squashfs', volume: 'ubifs' }]);
    expect([volumeBytes(found).indexOf(packed), volumeBytes(found, 1).equals(PLAIN)]).toEqual([0, true]);
  });
});

describe.skipIf(!hasTools)('UBIFS', () => {
  const TYPE = { inode: 0, data: 1, entry: 2, truncation: 4, master: 7, reference: 8, index: 9 };
  const nodesOf = (image: Buffer, type: number, path?: string) => {
    const inum = path && readAll(image).at(path).inode;
    return ubifsNodes(image).filter((node) => node[20] === type && (!path || node.readUInt32LE(24) === inum));
  };

  test('the newest sound master node counts', () => {
    const image = ubifs();
    for (const [i, first] of nodesOf(image, TYPE.master).entries()) {
      const [newer, torn] = [1, 2].map((page) =>
        image.subarray((1 + i) * LEB + page * MIN_IO).subarray(0, first.length),
      );
      newer.set(first);
      newer.writeUInt32LE(5000 + i, 8);
      sealUbifs(newer);
      sealUbifs(first.fill(0, 52, 56));
      torn.set(first);
      torn.writeUInt32LE(6000 + i, 8);
    }
    const found = readAll(image);
    expect(found.findings).toEqual([]);
    expectTree(found.entries, 'intact');
  });

  test('the journal is replayed after a clean unmount, with a deletion and a truncation', () => {
    const image = ubifs();
    const changed = (path: string, sqnum: number, at: number, value: number) => {
      const body = Buffer.from(nodesOf(image, TYPE.inode, path)[0].subarray(24));
      body.writeUInt32LE(value, at - 24);
      return ubifsNode(TYPE.inode, sqnum, body);
    };
    const [SIZE, NLINK] = [48, 92];
    const bud = Buffer.concat([
      ubifsNode(TYPE.entry, 5001, words(1, 2 << 29, 0, 0, 0, 0, 5 << 16, 0), Buffer.from('noise\0')),
      changed('/noise', 5002, NLINK, 0),
      changed('/log', 5003, SIZE, 4096),
      ubifsNode(TYPE.truncation, 5004, words(readAll(image).at('/log').inode!, 0, 0, 0, 30000, 0, 4096, 0)),
      changed('/log', 5005, SIZE, 9000),
    ]);
    image.set(
      ubifsNode(TYPE.reference, 5000, words(image.length / LEB, 0, 1), Buffer.alloc(28)),
      3 * LEB + MIN_IO,
    );
    const found = readAll(Buffer.concat([image, bud, erased(LEB - bud.length)]), { deleted: true });
    expect(found.at('/noise')).toBeUndefined();
    expect(found.at('/log').bytes).toEqual(Buffer.concat([FILES['/log'].subarray(0, 4096)], 9000));
    expect(found.entries.filter(({ state }) => state === 'deleted')).toMatchObject([
      { path: '/noise', bytes: FILES['/noise'] },
    ]);
  });

  test('blocks of zeros that are not stored keep their place', () => {
    const { runs, bytes } = readAll(ubifs()).at('/sparse');
    expect(runs?.map(({ kind }) => kind)).toEqual(['hole', 'decoded', 'hole']);
    expect(bytes).toEqual(FILES['/sparse']);
  });

  test('data in a LEB that is missing is lost, and no hole', () => {
    const image = ubi({ data: ['dynamic', ubifs('-x none')] });
    const { inode } = readAll(image).at('/noise');
    blockOf(image, Math.floor(image.indexOf(FILES['/noise'].subarray(8192, 8300)) / PEB)).fill(0xff, MIN_IO);
    const found = readAll(image);
    const damaged = found.entries.filter(({ verdict }) => verdict === 'damaged');
    // Its name may have lain in that LEB too.
    expect(damaged.map((entry) => entry.inode)).toContain(inode);
    for (const { path, bytes } of found.entries.filter(
      ({ verdict, path }) => verdict === 'intact' && path in FILES,
    ))
      expect(bytes).toEqual(FILES[path]);
  });

  test('without the index a scan finds the files, and lists those without a name', () => {
    const image = ubifs();
    const { inode } = readAll(image).at('/noise');
    nodesOf(image, TYPE.entry)
      .find((node) => node.includes('noise'))!
      .fill(0xff);
    for (const node of nodesOf(image, TYPE.index)) node.fill(0xff);
    const found = readAll(image);
    expect([found.kinds, withVerdict(found, 'intact')]).toEqual([['records-lost'], []]);
    expect(found.at('/log')).toMatchObject({
      verdict: 'doubtful',
      reason: 'lost-index',
      bytes: FILES['/log'],
    });
    expect(found.at(`/lost+found/#${inode}`).bytes).toEqual(FILES['/noise']);
  });

  test('a ruined index node costs only what lies below it', () => {
    const image = ubifs('-x lzo -f 3');
    const [first] = nodesOf(image, TYPE.data, '/noise').slice(2);
    nodesOf(image, TYPE.index).find((node) => node[26] === 0 && node.includes(first.subarray(24, 32)))![40] ^=
      1;
    const found = readAll(image);
    expect(found.at('/noise')).toMatchObject({ verdict: 'doubtful', bytes: FILES['/noise'] });
    expect(found.entries.filter(({ verdict }) => verdict !== 'intact').map(({ path }) => path)).toEqual([
      '/noise',
    ]);
  });

  test.each([
    ['an unknown compressor', 44, 9, 'UBIFS compressor 9 is not supported'],
    ['a length that it does not unpack to', 40, 1, undefined],
  ])('a block with %s is not passed as good', (_, at, value, reason) => {
    const image = ubifs('-x zstd');
    const node = nodesOf(image, TYPE.data, '/log').at(-1)!;
    node[at] = at === 40 ? node[at] ^ value : value;
    sealUbifs(node);
    const found = readAll(image);
    expect(withVerdict(found, 'damaged')).toEqual(['/log', '/twin']);
    expect(found.at('/log').reason).toBe(reason);
  });

  test('encrypted entries are named as such, and the others are read', () => {
    const image = ubifs();
    const nodes = ['/etc/deep/er', Object.keys(FILES)[2]].map((path) => nodesOf(image, TYPE.inode, path)[0]);
    for (const node of nodes) sealUbifs(node.fill(node[108] | 0x40, 108, 109));
    const found = readAll(image);
    expect(found.entries.filter(({ verdict }) => verdict !== 'intact')).toMatchObject([
      {
        path: expect.stringMatching(/^\/etc\/deep\/er\/[\w-]+$/),
        verdict: 'damaged',
        reason: 'encrypted',
        bytes: Buffer.alloc(0),
      },
    ]);
  });
});

describe('JFFS2', () => {
  test('nodes lie over each other by version, wherever they are, and truncations count', () => {
    const nodes = [
      jffs2Write(2, 4, 7, { at: 6, text: '!' }),
      jffs2Write(2, 2, 10, { at: 2, text: 'XY' }),
      jffs2Name(1, 'a', 2),
      jffs2Write(2, 3, 5),
      jffs2Write(2, 1, 10, { text: '0123456789' }),
    ];
    expect(texts(log(...nodes))).toEqual([
      'live /a 01XY4\0!',
      'earlier /a 0123456789',
      'earlier /a 01XY456789',
      'earlier /a 01XY4',
    ]);
  });

  test('obsolete nodes are neither live nor damage', () => {
    const retired = (node: Buffer) => node.fill(0xc0, 3, 4);
    const old = [jffs2Name(1, 'gone', 3), jffs2Write(3, 1, 3, { text: 'old' })].map(retired);
    const found = log(...old, jffs2Name(2, 'a', 2), jffs2Write(2, 1, 3, { text: 'new' }));
    expect([texts(found), found.findings]).toEqual([['live /a new', 'deleted /gone old'], []]);
  });

  test('a node that does not unpack costs its range, and a gap does not split the file system', () => {
    const first = Buffer.concat([jffs2Name(1, 'a', 2), jffs2Write(2, 1, 4, { text: 'good' })]);
    const later = [
      jffs2Write(2, 2, 24, { at: 4, text: 'no zlib', compr: 6, unpacked: 20 }),
      jffs2Name(2, 'b', 3),
      jffs2Write(3, 1, 1, { text: 'b' }),
    ];
    const found = log(first, erased(300_000 - first.length), ...later);
    expect(found.fileSystems).toHaveLength(1);
    expect(found.at('/a').damaged).toMatchObject([{ start: 4, end: 24 }]);
    expect(found.at('/b').verdict).toBe('intact');
  });

  test.skipIf(!hasTools)('an unknown compressor is named, and a failed CRC marks its node', () => {
    const image = jffs2('-X lzo -x zlib -x rtime');
    const [packed, plain] = [7, 0].map((compr) =>
      jffs2Nodes(image).find((node) => node.length > 1000 && node[56] === compr)!,
    );
    sealJffs2(packed.fill(5, 56, 57));
    plain[100] ^= 1;
    const found = readAll(image);
    expect(withVerdict(found, 'damaged')).toEqual(['/log', '/noise', '/twin']);
    expect(found.at('/log').reason).toBe('JFFS2 compressor 5 is not supported');
    expect(found.at('/noise').damaged).toMatchObject([
      { start: plain.readUInt32LE(44), end: plain.readUInt32LE(44) + plain.length - 68 },
    ]);
  });

  test('odd names stay one part of a path, and the true name and target are recorded', () => {
    const names = ['..', '/etc/passwd', Buffer.from('caf\xe9', 'latin1')];
    const found = log(
      ...names.map((name, i) => jffs2Name(i + 1, name, 2)),
      jffs2Write(2, 1, 5, { text: '../..', mode: SYMLINK }),
    );
    expect(found.entries.slice(1)).toMatchObject([
      { path: '/%2E%2E', rawName: '2e2e', target: '../..' },
      { path: '/%2Fetc%2Fpasswd', rawName: Buffer.from(names[1]).toString('hex') },
      { path: '/caf%E9', rawName: '636166e9' },
    ]);
  });

  test('a folder that holds itself costs only that entry', () => {
    const found = log(
      jffs2Name(1, 'a', 2),
      jffs2Write(2, 1, 0, { mode: DIR }),
      jffs2Name(2, 'again', 2, 2),
      jffs2Name(3, 'b', 3, 2),
      jffs2Write(3, 1, 0),
    );
    expect(found.entries.map(({ path, verdict }) => `${path} ${verdict}`)).toEqual([
      '/ intact',
      '/a intact',
      '/a/again damaged',
      '/a/b intact',
    ]);
  });
});

describe('YAFFS2', () => {
  const used = (dataBytes: number): Parameters<typeof yaffsImage>[0] => [
    [
      3,
      yaffsHeader(257, 'renamed', { parent: 259, size: 3 }),
      yaffsHeader(258, 'deleted', { parent: 4 }),
      yaffsData(257, 1, 'NEW'),
    ],
    [
      1,
      yaffsHeader(257, 'a'),
      yaffsData(257, 1, 'o'.repeat(dataBytes)),
      yaffsData(257, 2, 'tail'),
      yaffsHeader(257, 'a', { size: dataBytes + 4 }),
    ],
    [
      2,
      yaffsHeader(259, 'dir', { isDir: true }),
      yaffsHeader(258, 'b'),
      yaffsData(258, 1, 'bye'),
      yaffsHeader(258, 'b', { size: 3 }),
    ],
  ];

  test.each([
    ['after each page', { dataBytes: 2048, stride: 2112, tagsAt: 2050 }],
    ['late in the spare', { dataBytes: 4096, stride: 4320, tagsAt: 4200 }],
    ['in band', { dataBytes: 2032, stride: 2048, tagsAt: 2032 }],
  ])('scattered chunks, a rename, a shrink and a deletion, with tags %s', (_, shape) => {
    const found = readAll(yaffsImage(used(shape.dataBytes), shape), { deleted: true });
    expect(found.findings).toEqual([]);
    expect(texts(found)).toEqual([
      'live /dir/renamed NEW',
      'deleted /b bye',
      `earlier /dir/renamed ${'o'.repeat(shape.dataBytes)}tail`,
      'earlier /dir/renamed ooo',
    ]);
  });

  test.each([0, 8 * 2048])('without tags it says so once, with blocks of %i', (blockSize) => {
    const image = yaffsImage(used(2048));
    const mainOnly = Buffer.concat(
      Array.from({ length: 24 }, (_, i) => image.subarray(i * 2112, i * 2112 + 2048)),
    );
    const { findings } = readAll(memoryVolume(mainOnly, { blockSize, pageSize: blockSize / 8 }));
    expect(findings).toMatchObject([
      { kind: 'unreadable-content', facts: { cause: expect.stringContaining('tags') } },
    ]);
  });
});

describe.skipIf(!hasTools)("a vendor's SquashFS", () => {
  test.each([
    ['shsq', 'lzma'],
    ['sqlz', 'xz'],
    ['hsqs', 'zstd'],
  ])('with the magic %s, which claims gzip and is %s', (magic, codec) => {
    const image = squashfs(`-comp ${codec}`);
    image.write(magic);
    image.writeUInt16LE(1, 20);
    expectTree(readAll(image).entries, /intact|unchecked/);
  });

  test('of version 4 in big-endian order', () => {
    const big = (widths: string, ...values: number[]) =>
      Buffer.concat(
        values.map((value, i) => Buffer.from(value.toString(16).padStart(2 * Number(widths[i]), '0'), 'hex')),
      );
    const table = (...parts: Buffer[]) =>
      Buffer.concat([big('2', 0x8000 | Buffer.concat(parts).length), ...parts]);
    const inodes = table(
      big('2222444444', 2, 0o644, 0, 0, 5, 1, 96, 0xffffffff, 0, 2),
      big('4', 2 | (1 << 24)),
      big('22224444224', 1, 0o755, 0, 0, 5, 2, 0, 2, 24, 0, 3),
    );
    const listing = table(big('4442222', 0, 0, 1, 0, 0, 2, 0), Buffer.from('a'));
    const ids = 98 + inodes.length + listing.length;
    const superblock = big(
      '444442222228888888',
      0x73717368,
      2,
      0,
      4096,
      0,
      1,
      12,
      0,
      1,
      4,
      0,
      36,
      ids + 14,
      ids + 6,
      2 ** 52,
      98,
      98 + inodes.length,
      ids,
    );
    const image = Buffer.concat([
      superblock,
      Buffer.alloc(8),
      Buffer.from('hi'),
      inodes,
      listing,
      table(big('4', 77)),
      big('8', ids),
    ]);
    expect(readAll(image).at('/a')).toMatchObject({ bytes: Buffer.from('hi'), uid: 77, mode: 0o644 });
  });

  test.each([
    ['version 2', (image: Buffer) => image.writeUInt16LE(2, 28), 'version is 2'],
    [
      'an unknown compressor',
      (image: Buffer) => image.fill(0x11, image.readUInt32LE(64) + 2, image.readUInt32LE(64) + 40),
      'variant',
    ],
  ])('with %s is named', (_, alter, cause) => {
    const image = squashfs('-no-fragments');
    alter(image);
    expect(readAll(image).findings).toMatchObject([
      { kind: 'unreadable-content', facts: { cause: expect.stringContaining(cause) } },
    ]);
  });
});
