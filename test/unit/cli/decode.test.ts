/** scan, export, encode and repair. */
import { closeSync, openSync, writeSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { serializeConfig } from '../../../core/config';
import { Encoder } from '../../../core/ecc/encoder';
import { Random } from '../../../core/random';
import { plainLayout } from '../../support/layouts';
import {
  BLOCK,
  configOf,
  flip,
  LAYOUT,
  makeChip,
  markBad,
  PAGE,
  RAW,
  RAW_BLOCK,
  ruin,
  sha256,
} from '../engine/support';
import { codesOf, test } from './support';

/** Three flips in `boot`, and a lost codeword in `data`. */
function damagedChip(folder, layout = LAYOUT) {
  const { raw, user } = makeChip(4);
  flip(raw, 1, 2, 3);
  ruin(raw, 9, 1);
  folder.write('dump.bin', raw);
  folder.write('parts.toml', serializeConfig(configOf({ boot: [0, 1], data: [2, -1] }, layout)));
  return user;
}

describe('an uncorrectable codeword', () => {
  test('makes a scan exit 1, with the counts as JSON', async ({ json, folder }) => {
    damagedChip(folder);
    const counts = { erased: 0, unchecked: 0 };
    expect((await json('scan dump.bin -c parts.toml', 1)).partitions).toMatchObject([
      {
        name: 'boot',
        codewords: { clean: 31, corrected: 1, uncorrectable: 0, ...counts },
        correctedBits: 3,
        erasedBits: 0,
      },
      { name: 'data', codewords: { clean: 31, corrected: 0, uncorrectable: 1, ...counts }, correctedBits: 0 },
    ]);
    expect((await json('scan dump.bin -c parts.toml -p boot')).partitions).toHaveLength(1);
  });

  test('keeps a strict partition from being written, unless --keep-going', async ({ run, folder }) => {
    const user = damagedChip(folder);
    const { status, stderr } = await run('export dump.bin -c parts.toml -o out');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/"data" has 1 uncorrectable.*--keep-going/)]);
    expect(folder.list('out').join(' ')).toBe('boot.bin report.csv report.html report.json report.toml');
    expect(folder.hash('out', 'boot.bin')).toBe(sha256(user.subarray(0, 2 * BLOCK)));

    expect((await run('export dump.bin -c parts.toml -o all --keep-going')).status).toBe(1);
    const [{ dumpOffset, outputOffset }] = folder.json('all', 'report.json').uncorrectable;
    const asRead = folder.read('dump.bin').subarray(dumpOffset, dumpOffset + 512);
    user.set(asRead, 2 * BLOCK + outputOffset);
    expect(folder.hash('all', 'data.bin')).toBe(sha256(user.subarray(2 * BLOCK)));
  });

  test('is no failure where the layout is not strict, or in a bad block', async ({ json, folder }) => {
    damagedChip(folder, { ...LAYOUT, strict: false });
    expect((await json('export dump.bin -c parts.toml -o out')).partitions[1].output.size).toBe(2 * BLOCK);
    const { totals } = await json('scan dump.bin -c layout.toml --mark-bad 2');
    expect(totals).toMatchObject({ badBlockFailures: 1, codewords: { uncorrectable: 0 } });
  });
});

test('a wrong layout is not excused by the bad blocks that it sees everywhere', async ({ json, folder }) => {
  const { raw } = makeChip(2);
  [0, 1].forEach((block) => markBad(raw, block));
  folder.write('dump.bin', raw);
  const result = await json(
    'export dump.bin -c linux_bch --page 2048 --oob 64 --pages-per-block 4 --ecc bch4 -o out',
    1,
  );
  expect(codesOf(result)).toEqual(expect.arrayContaining(['nothing-decodes', 'too-many-bad-blocks']));
  expect(folder.list('out')).not.toContain('whole_chip.bin');
});

test('codewords past t pass as good no more often than the stated odds, and the rest stay as read', async ({
  json,
  folder,
}) => {
  const count = 8000;
  const layout = plainLayout({ kind: 'bch', t: 4, poly: 0x201b }, { pageSize: 512, oobSize: 16 });
  const random = new Random(1);
  const raw = new Encoder(layout).encode(random.bytes(512 * count), 0);
  for (let page = 0; page < count; page++) {
    for (let i = 0; i < 5 + (page % 8); i++)
      raw[528 * page + 40 * i + random.below(40)] ^= 1 << random.below(8);
  }
  folder.write('dump.bin', raw);
  folder.write('weak.toml', serializeConfig(configOf(undefined, layout)));
  const result = await json('export dump.bin -c weak.toml -o out --keep-going', 1);
  const [{ codewords, falseAcceptOdds }] = result.partitions;
  const output = folder.read('out', 'all.bin');
  const isAsRead = ({ page }) =>
    output.subarray(512 * page, 512 * (page + 1)).equals(raw.subarray(528 * page, 528 * page + 512));

  expect(falseAcceptOdds).toBeCloseTo(0.0027, 3);
  expect(count - codewords.uncorrectable).toBeLessThan(2 * falseAcceptOdds * count);
  expect(folder.json('out', 'report.json').uncorrectable.filter(isAsRead)).toHaveLength(
    codewords.uncorrectable,
  );
  expect(codesOf(result)).toContain('corrections-at-limit');
});

test('--with-spare gives whole corrected pages, which encode back to the same', async ({ json, folder }) => {
  const { raw } = makeChip(1);
  raw.write('tags', PAGE + 2);
  const clean = sha256(raw);
  flip(raw, 0, 3, 8);
  folder.write('dump.bin', raw);
  await json('export dump.bin -c layout.toml -o out --with-spare');
  await json('encode out/all.bin -c layout.toml -o again.raw --with-spare');
  expect([folder.hash('out', 'all.bin'), folder.hash('again.raw')]).toEqual([clean, clean]);
});

test('encode takes a preset, leaves blank pages erased and pads the last', async ({ json, folder }) => {
  const preset = '-c qcom_nandc --page 4096 --oob 224 --ecc bch8 --bus-width 16';
  const data = Buffer.concat([makeChip(1).user, Buffer.alloc(4096, 0xff), Buffer.from('tail')]);
  folder.write('data.bin', data);
  const encoded = await json(`encode data.bin ${preset} -o image.raw`);
  expect([encoded.pages, codesOf(encoded)]).toEqual([4, ['padded']]);
  expect(new Set(folder.read('image.raw').subarray(2 * 4320, 3 * 4320))).toEqual(new Set([0xff]));
  await json(`export image.raw ${preset} -o out`);
  expect(folder.hash('out', 'whole_chip.bin')).toBe(sha256(Buffer.concat([data, Buffer.alloc(4092, 0xff)])));
});

test('repair undoes the flips, copies what is lost, and says that the header is gone', async ({
  json,
  folder,
}) => {
  const { raw } = makeChip(2);
  ruin(raw, 5, 0);
  raw[PAGE + 4] = 0x12;
  const expected = sha256(raw);
  flip(raw, 2, 1, 8);
  folder.write('dump.bin', Buffer.concat([Buffer.alloc(16), raw]));
  expect(codesOf(await json('repair dump.bin -c layout.toml --skip 16 -o clean.raw', 1))).toEqual([
    'uncorrectable',
    'plain-image',
  ]);
  expect(folder.hash('clean.raw')).toBe(expected);
});

describe.each([
  ['mapped', {}],
  ['positional', { NANDSCOPE_NO_MMAP: '1' }],
])('with %s reads', (_, env) => {
  test('a partition past 4 GiB has the right bytes and offsets', async ({ run, folder }) => {
    const firstBlock = Math.ceil((5 * 2 ** 30) / RAW_BLOCK);
    const { raw, user } = makeChip(40);
    flip(raw, 0, 0, 5);
    ruin(raw, 159, 3);
    user.set(raw.subarray(159 * RAW + 1536, 159 * RAW + PAGE), 159 * PAGE + 1536);
    const descriptor = openSync(folder.path('dump.bin'), 'w');
    writeSync(descriptor, raw, 0, raw.length, firstBlock * RAW_BLOCK);
    closeSync(descriptor);
    folder.write('far.toml', serializeConfig(configOf({ far: [firstBlock, -1] })));

    const { status } = await run('export dump.bin -c far.toml -o out --keep-going --no-hash', { env });
    expect([status, folder.hash('out', 'far.bin')]).toEqual([1, sha256(user)]);
    expect(folder.json('out', 'report.json').uncorrectable).toMatchObject([
      { dumpOffset: firstBlock * RAW_BLOCK + 159 * RAW + 1536, outputOffset: 159 * PAGE + 1536 },
    ]);
  });
});
