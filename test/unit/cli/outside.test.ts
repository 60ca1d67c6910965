/** The command line on bytes that others wrote. */
import { describe, expect } from 'vitest';
import { Random } from '../../../core/random';
import { sha256 } from '../engine/support';
import { hasShared, sharedBytes, sharedJson, sharedNames, sharedPath } from '../../support/shared';
import { test } from './support';

describe.skipIf(!hasShared)('from outside', () => {
  test.for(sharedNames('nandtool/cases'))("nandtool's case %s", async (name, { json, folder }) => {
    const file = (part: string) => sharedPath('nandtool/cases', name, part);
    const { partitions } = await json(['export', file('raw.bin'), '-c', file('config.toml'), '-o', 'out']);
    const expected = sharedJson('nandtool/cases', name, 'expected.json');
    expect(partitions.map((partition) => partition.name)).toEqual(Object.keys(expected));
    for (const { name: partition, correctedBits, layout } of partitions) {
      expect(folder.hash('out', `${partition}.bin`)).toBe(expected[partition].sha256);
      // nandtool counts the parity bits that this layout's shift drops as flips.
      const dropsBits = name === 'example' && layout === 'complex_layout';
      if (!dropsBits) expect(correctedBits).toBe(expected[partition].correctedBits);
    }
  });

  test.for(sharedNames('dumps'))(
    'the chip %s, from the bare file to its hashes',
    async (name, { json, folder }) => {
      const dump = sharedPath('dumps', name, 'raw.bin.gz');
      const info = sharedJson('dumps', name, 'expected.json');
      await json(['detect', dump, '-o', 'found.toml']);
      const { badBlocks } = await json(['partitions', dump, '-c', 'found.toml', '-o', 'chip.toml']);
      const { totals } = await json(['export', dump, '-c', 'chip.toml', '-o', 'out', '--bad-blocks', 'skip']);

      expect([badBlocks, totals.correctedBits]).toEqual([info.badBlocks, info.correctedBits]);
      for (const [partition, expected] of Object.entries(info.partitionsWithBadBlocksSkipped)) {
        expect(folder.hash('out', `${partition}.bin`)).toBe(expected.sha256);
      }
      expect(folder.json('out', 'report.json').dump.files).toMatchObject([
        { gzip: true, sha256: sha256(sharedBytes('dumps', name, 'raw.bin.gz')) },
      ]);
    },
  );

  test.for(sharedNames('records').filter((name) => /^(onfi|spinand)/.test(name)))(
    'the page %s',
    async (name, { json }) => {
      const record = sharedJson('records', name, 'expected.json');
      expect(await json(['chip', sharedPath('records', name, 'record.bin')])).toMatchObject({
        manufacturer: record.manufacturer,
        model: record.model,
        pagesize: record.page,
        oobsize: record.oob,
        pagesPerBlock: record.pagesPerBlock,
        blocks: record.blocksPerLun * record.luns,
        ecc: { strength: record.eccBits, step: 512 },
        timingModes: name.startsWith('onfi') ? [0, 1, 2, 3, 4, 5] : [],
      });
    },
  );

  test.for(['standard', 'boot'])(
    'a MIBIB among %s codewords names the files of an export',
    async (variant, { json, folder }) => {
      const preset = '-c qcom_nandc --page 2048 --oob 64 --ecc bch4';
      const [boot, rest] = [Buffer.alloc(8 * 131072, 0xff), new Random(1).bytes(2 * 131072)];
      boot.set(new Random(2).bytes(5000));
      boot.set(sharedBytes('records', 'qualcomm-mibib-h3c-rc3k', 'record.bin'), 4 * 131072);
      folder.write('boot', boot);
      folder.write('rest', rest);
      await json(`encode boot ${preset} --variant ${variant} -o boot.raw`);
      await json(`encode rest ${preset} -o rest.raw`);

      const { tables } = await json(`partitions boot.raw rest.raw ${preset} --variant standard -o chip.toml`);
      expect(tables).toMatchObject([
        { places: [{ kind: 'mibib', integrity: 'verified' }], partitions: { length: 21 } },
      ]);
      const { partitions } = await json('export boot.raw rest.raw -c chip.toml -o out', 1);
      expect(partitions.slice(0, 3).map(({ output }) => output.sha256)).toEqual(
        [boot.subarray(0, 4 * 131072), boot.subarray(4 * 131072), rest].map(sha256),
      );
    },
  );

  test("a U-Boot capture gives the device's page", async ({ json, folder }) => {
    const capture = sharedPath('records', 'uboot-nand-dump-imx28', 'record.txt');
    const { totals } = await json(['repair', capture, '-c', 'imx_gpmi', '-o', 'page.raw']);
    expect(totals.codewords.clean).toBe(4);
    expect(folder.hash('page.raw')).toBe(
      sharedJson('records', 'uboot-nand-dump-imx28', 'expected.json').rawSha256,
    );
  });
});
