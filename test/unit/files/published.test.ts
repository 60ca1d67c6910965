/** The images that other projects published give the answers in their source.json. */
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { memorySource } from '../../../core/source';
import { CorrectedChip } from '../../../core/volume';
import { resolvePreset } from '../../../presets';
import { hasShared, sharedNames } from '../../support/shared';
import { type Found, readAll, sha256, unzipped } from './support';

const image = (folder: string, name: string) => unzipped('filesystems', folder, `${name}.gz`);
const named = (folder: string, pattern: RegExp) =>
  sharedNames(`filesystems/${folder}`).flatMap((name) =>
    pattern.test(name) ? name.replace(/\.gz$/, '') : [],
  );

/** Reads an image in which nothing is wrong. */
function readSound(bytes: Parameters<typeof readAll>[0]): Found {
  const found = readAll(bytes, { deleted: true });
  expect(found.findings).toEqual([]);
  expect(found.entries.filter(({ verdict }) => verdict === 'damaged' || verdict === 'doubtful')).toEqual([]);
  return found;
}

const sizes = ({ entries }: Found) =>
  Object.fromEntries(entries.filter(({ type }) => type === 'file').map(({ path, size }) => [path, size]));
const paths = ({ entries }: Found, state = 'live') =>
  entries.filter((entry) => entry.state === state && entry.path !== '/').map(({ path }) => path);

describe.skipIf(!hasShared)('bang', () => {
  test.each(['test.sqsh', 'test-big.jffs2', 'test-little.jffs2'])('%s holds one picture', (name) => {
    expect(readSound(image('bang', name)).entries.slice(1)).toMatchObject([
      {
        path: '/test.sgi',
        sha256: '371e8907d0aa57e07a6f18c44deb4b42f8ccb68f42bf3f17fa52773a79ef6106',
        verdict: 'intact',
      },
    ]);
  });

  test.each(named('bang', /^yaffs2/))('%s holds the same icon as the others', (name) => {
    const found = readSound(image('bang', name));
    const { bytes } = found.at('/test/test.ico');
    // An icon's header gives the length and the offset of its one picture.
    expect(bytes.readUInt32LE(14) + bytes.readUInt32LE(18)).toBe(bytes.length);
    expect(bytes).toEqual(
      readAll(image('bang', 'yaffs2-1024-32-le-dir-with-file.img')).at('/test/test.ico').bytes,
    );
    if (!name.includes('links')) return expect(paths(found)).toEqual(['/test', '/test/test.ico']);
    expect(found.at('/test/hardlink').bytes).toEqual(bytes);
    expect(found.at('/test/symlink').target).toBe('test.ico');
  });
});

describe.skipIf(!hasShared)('fact', () => {
  test.each(named('fact', /\.gz$/))('%s holds the three files', (name) => {
    const found = readSound(image('fact', name));
    expect(sizes(found)).toEqual({
      '/testfile1': 62,
      '/testfile2': 28,
      '/generic folder/test file 3_.txt': 20,
    });
    expect(found.at('/testfile1').bytes).toEqual(readAll(image('fact', 'cramfs.img')).at('/testfile1').bytes);
  });
});

describe.skipIf(!hasShared)('mtd-utils', () => {
  test('UBIFS has an attribute, links and devices', () => {
    const found = readSound(image('mtd-utils', 'good'));
    const md5 = (path: string) => createHash('md5').update(found.at(path).bytes).digest('hex');
    expect(md5('/corrupt_file')).toBe('7d2f953e91033c743ab6a801d5ee6e15');
    expect(md5('/hardl_corrupt_file')).toBe(md5('/corrupt_file'));
    expect(md5('/dir/file')).toBe('ba1f2511fc30423bdbb183fe33f3dd0f');
    expect(found.at('/corrupt_file')).toMatchObject({ nlink: 2, xattrs: { 'user.corrupt': '313233' } });
    expect(found.at('/softl_corrupt_file').target).toBe('corrupt_file');
    expect(['dir', 'char_dev', 'block_dev'].map((name) => found.at(`/dir/${name}`).type)).toEqual([
      'dir',
      'char',
      'block',
    ]);
  });
});

describe.skipIf(!hasShared)('unblob', () => {
  test.each(named('unblob', /cramfs|squashfs/))('%s holds two fruits', (name) => {
    const texts = readSound(image('unblob', name)).entries.map(({ path, bytes }) => `${path} ${bytes}`);
    expect(texts).toEqual(['/ ', '/apple.txt apple\n', '/cherry.txt cherry\n']);
  });

  test('UBIFS holds four bananas', () => {
    expect(paths(readSound(image('unblob', 'banana.ubifs')))).toEqual(
      [1, 2, 3, 4].map((i) => `/banana${i}.txt`),
    );
  });

  test('UBI has two volumes of plain bytes', () => {
    const { volumes } = readSound(image('unblob', 'fruits.ubi'));
    expect(volumes.map(({ name, type, volume }) => `${name} ${type} ${volume.size}`)).toEqual([
      'apple static 7',
      'data dynamic 896',
    ]);
  });
});

describe.skipIf(!hasShared)('YAFFS2 after each operation', () => {
  const [layout] = resolvePreset('linux_hamming', {
    pageSize: 2048,
    oobSize: 64,
    ecc: 'hamming/256',
    variant: 'smartmedia',
  }).layouts;
  const ERASED = Buffer.alloc(64 * 2112, 0xff);
  /** Only the written blocks, which is much quicker. */
  function snapshot(name: string) {
    const raw = image('yaffs2-history', name);
    const blocks = Array.from({ length: 512 }, (_, i) =>
      raw.subarray(i * ERASED.length, (i + 1) * ERASED.length),
    );
    const written = Buffer.concat(blocks.filter((block) => !ERASED.equals(block)));
    return new CorrectedChip(memorySource(written)).volume(layout);
  }
  /** What each operation adds, and with "-" what it takes away. */
  const CHANGES = [
    '',
    'test1.txt',
    'dir1 dir1/dir2 dir1/dir2/dir3 dir1/dir4 dir1/dir4/dir5 dir6',
    'dir1/dir2/dir3/link1',
    'dir1/dir2/named_pipe',
    'dir1/dir4/dir5/block_device',
    // The socket was made here, and reached the chip only with the next operation.
    '',
    'dir6/aSocket.sock -dir1/dir4/dir5 -dir1/dir4/dir5/block_device dir1/dir2/dir5 dir1/dir2/dir5/block_device',
    '-dir1/dir2/dir5 -dir1/dir2/dir5/block_device',
    '-dir1/dir4 dir1/dir41',
    'dir1/dir41/test2.txt',
    'dir1/lorem.txt',
    '',
    '',
  ];
  const treeAfter = (step: number) => {
    const words = CHANGES.slice(0, step + 1).flatMap((change) => change.split(' '));
    return words.filter((word) => /^\w/.test(word) && !words.includes(`-${word}`)).map((word) => `/${word}`);
  };

  test.each(named('yaffs2-history', /^simul_1/).map((name, step) => ({ name, step })))(
    '$name',
    ({ name, step }) => {
      const found = readAll(snapshot(name), { deleted: true });
      const named = paths(found).filter((path) => !path.startsWith('/lost+found'));
      expect(named.sort()).toEqual(treeAfter(step).sort());
      // The last has chunks that were put in by hand, with tags that fail their ECC.
      expect(found.kinds).toEqual(step === 13 ? ['records-lost'] : []);
      if (step < 13) expect(found.entries.filter(({ verdict }) => verdict !== 'intact')).toEqual([]);
      const deleted = paths(found, 'deleted').filter((path) => !path.startsWith('/lost+found'));
      expect(deleted).toEqual(step >= 8 ? ['/dir1/dir2/dir5', '/dir1/dir2/dir5/block_device'] : []);
      const lorems = found.entries.filter(({ path }) => path === '/dir1/lorem.txt').map(({ size }) => size);
      expect(lorems).toEqual(step < 11 ? [] : step === 11 ? [445] : [300, 445]);
    },
  );

  test('a file of several chunks comes back as it was before its truncation', () => {
    const [before, after] = named('yaffs2-history', /^simul_2/).map((name) => readSound(snapshot(name)));
    const { bytes } = before.at('/big_lorem.txt');
    expect(after.entries.slice(1)).toMatchObject([
      { state: 'live', bytes: bytes.subarray(0, 2200) },
      { state: 'earlier', past: { reason: 'truncated' }, bytes },
    ]);
  });
});

/** The members of a tar, with what the file system should say of each. */
function membersOf(tar: Buffer) {
  const members = [];
  const text = (at: number, length: number) => tar.toString('utf8', at, at + length).split('\0')[0];
  for (let at = 0, size; tar[at] > 0; at += 512 + Math.ceil(size / 512) * 512) {
    const number = (offset: number, length: number) => parseInt(text(at + offset, length), 8);
    const type = { 0: 'file', 2: 'symlink', 5: 'dir', 6: 'fifo' }[text(at + 156, 1)];
    size = number(124, 12);
    members.push({
      path: `/${text(at, 100).replace(/\/$/, '')}`,
      ...{
        type,
        mode: number(100, 8) & 0o7777,
        uid: number(108, 8),
        gid: number(116, 8),
        mtime: number(136, 12),
      },
      target: type === 'symlink' ? text(at + 157, 100) : undefined,
      sha256: type === 'file' ? sha256(tar.subarray(at + 512, at + 512 + size)) : undefined,
    });
  }
  return members;
}

describe.skipIf(!hasShared)('QNX', () => {
  test.each([
    ['etfs', 'qnx-etfs', 'test_image.bin', 'test_image.tar'],
    ['etfs', 'qnx-etfs', 'old_test_image.bin', 'old_test_image.tar'],
    ['qnx6', 'qnx6-efs', 'qnx6-test_image.bin', 'qnx6-test_image.tar'],
    ['efs', 'qnx6-efs', 'qnx_efs-test_image.bin', 'qnx_efs-test_image.tar'],
  ])('%s in %s/%s is what QNX put into the tar', (type, folder, name, tar) => {
    const found = readSound(image(folder, name));
    const members = membersOf(Buffer.from(image(folder, tar)));
    expect(found.fileSystems.map((system) => system.type)).toEqual([type]);
    // The tars were made of "*", which leaves out names that start with a dot.
    expect(
      paths(found)
        .filter((path) => path !== '/.boot')
        .sort(),
    ).toEqual(members.map(({ path }) => path).sort());
    for (const member of members) expect(found.at(member.path)).toMatchObject(member);
  });

  test('ETFS saved without its blank pages, from another run of the same script, has the same names and sizes', () => {
    const [saved, whole] = ['test_transactions.etfs', 'test_image.bin'].map((name) =>
      readAll(image('qnx-etfs', name)),
    );
    expect([paths(saved), sizes(saved)]).toEqual([paths(whole), sizes(whole)]);
  });

  test('ETFS gives back a deleted file whose number was used again, and an overwritten one', () => {
    const found = readSound(image('qnx-etfs', 'test_image.bin'));
    const [earlier, deleted, ...others] = found.entries.filter(({ state }) => state !== 'live');
    expect(others).toEqual([]);
    expect(deleted).toMatchObject({
      path: '/this_file_is_removed',
      state: 'deleted',
      bytes: found.at('/this_file_is_a_copy').bytes,
    });
    expect(earlier).toMatchObject({ path: '/this_file_is_large', past: { reason: 'overwritten' } });
    // Clusters 5 to 14 were overwritten.
    const now = found.at(earlier.path).bytes;
    const isSame = (i: number) =>
      now.subarray(1024 * i, 1024 * (i + 1)).equals(earlier.bytes.subarray(1024 * i, 1024 * (i + 1)));
    expect(Array.from({ length: 16 }, (_, i) => Number(isSame(i))).join('')).toBe('1111100000000001');
  });
});
