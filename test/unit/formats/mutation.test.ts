/** Every parser gives a result or a clear refusal for damaged input. A hang or a runaway allocation times out. */
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parseConfig, serializeConfig } from '../../../core/config';
import { identifyChip } from '../../../core/formats/chip';
import { configWithTable, rankTables, searchBlocks } from '../../../core/formats/partitions';
import { makeLayout, wholeChipConfig } from '../../../core/layout/layout';
import { byteRange } from '../../../core/layout/ranges';
import { Random } from '../../../core/random';
import { mutate, orRefusal } from '../../support/mutate';
import { jedecPage, onfiPage, onfiWithExtendedPage, sealed, thrice } from './parameter-pages';
import { chipOf, fcb, image, LINUX, PAGE, qnxBootImage, words } from './support';

const ROUNDS = 150;
/** No code, so that every mutation reaches the parsers. */
const BARE = wholeChipConfig(
  makeLayout(
    { pageSize: PAGE, oobSize: 0, pagesPerBlock: 4 },
    {
      user: [byteRange(0, PAGE)],
      badBlockTable: {
        ...LINUX.badBlockTable!,
        signatureIn: 'data',
        signatureOffset: 0,
        versionOffset: 4,
        tableOffset: 5,
      },
    },
  ),
);

const mibib = Buffer.concat([
  words(0xfe569fac, 0xcd7f127a, 4, 1),
  Buffer.alloc(496),
  words(0x55ee73aa, 0xe35ebddb, 4, 2),
  ...['0:SBL1', 'rootfs'].flatMap((name, i) => [Buffer.from(name.padEnd(16, '\0')), words(4 * i, 4, 0x1ff)]),
]);

const TABLES = {
  mtdparts: Buffer.from('mtdparts=nand0:16k@0(boot)ro,0x4000(env),-(data);spi:1g(x)\0'),
  environment: image('plain.env'),
  'device tree': image('partitions.dtb'),
  FIT: image('gzipped-tree.fit'),
  MIBIB: mibib,
  IFS: gunzipSync(image('imagefs.gz')),
  'zlib IFS': qnxBootImage('gz'),
  'LZO IFS': qnxBootImage('lzo'),
  'UCL IFS': qnxBootImage('ucl'),
  'QNX list': Buffer.from('IPL, 0, 1\nIFS, 2, 7\nETFS, 8, 15\n'),
  FCB: fcb(),
  UBI: image('erase-counter.ubi'),
  'bad-block table': Buffer.from('Bbt0\x01\xfc\xff\x3f mtdparts=nand:-(all)\0', 'latin1'),
};

function tablesAndConfigs(content: Uint8Array) {
  const raw = new Uint8Array(Math.ceil(content.length / (4 * PAGE) + 1) * 4 * PAGE).fill(0xff);
  raw.set(content);
  const chip = chipOf(raw, BARE);
  const tables = rankTables(chip, [searchBlocks(chip, 0, chip.blockCount)]);
  return tables.map((table) => configWithTable(chip, table));
}

test.each(Object.entries(TABLES))('a damaged %s gives no table, or one that can be saved', (_, original) => {
  expect(tablesAndConfigs(original)).not.toEqual([]);
  const random = new Random(original.length);
  for (let round = 0; round < ROUNDS; round++) {
    const mutant = mutate(new Uint8Array(original), random, Math.min(original.length, 2048));
    for (const config of tablesAndConfigs(mutant)) {
      expect(parseConfig(serializeConfig(config)).config.partitions).toEqual(config.partitions);
    }
  }
});

const listing = onfiPage()
  .toString('hex')
  .replace(
    /.{32}/g,
    (row, at) => `${(at / 2).toString(16).padStart(8, '0')}: ${row.replace(/../g, '$& ')}\n`,
  );

test.each([
  ['ONFI page', thrice(onfiPage())],
  ['extended page', onfiWithExtendedPage()],
  ['JEDEC page', jedecPage()],
  ['READ ID', Buffer.of(0x2c, 0xda, 0x90, 0x95, 0x06)],
  ['hex listing', Buffer.from(listing)],
])('a damaged %s gives plain JSON or a refusal', (_, original) => {
  const random = new Random(original.length);
  for (let round = 0; round < 4 * ROUNDS; round++) {
    const mutant = Buffer.from(mutate(new Uint8Array(original), random));
    // With a CRC that holds, the damage reaches the fields.
    if (round % 2 === 0 && mutant.length >= 512 && original[0] !== 0x30) {
      sealed(mutant.subarray(0, original[0] === 0x4a ? 512 : 256));
    }
    const chip = orRefusal(() =>
      identifyChip(mutant.subarray(0, round % 5 ? undefined : random.below(mutant.length))),
    );
    expect(JSON.parse(JSON.stringify({ chip })).chip).toEqual(chip);
  }
});
