import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { linuxChip, withFlips } from '../../support/linux-chips';
import { hasShared } from '../../support/shared';
import { configOf, flip, makeChip, markBad, sha256, test as base } from '../engine/support';

const test = base.extend<{ exported; verify }>({
  exported: ({ engine, open, folder }, use) =>
    use(async (options = {}) => {
      const { raw } = makeChip(6);
      markBad(raw, 3);
      flip(raw, 1, 0, 3);
      const config = configOf({ a: [0, 1], b: [2, 5] });
      await engine.export(await open(raw), { config, directory: folder.path('out'), ...options });
      return raw;
    }),
  /** Gives the result, with each finding as its kind and the file that it names. */
  verify: ({ engine, folder }, use) =>
    use(async (name = 'out', options = {}) => {
      const result = await engine.ask('verify', { path: folder.path(name), ...options });
      const said = result.findings.map(({ kind, place }) =>
        `${kind} ${place.file?.replace(`${folder.root}/`, '') ?? ''}`.trim(),
      );
      return { ...result, said };
    }),
});

function edited(bytes: Buffer, offset: number): Buffer {
  bytes[offset] ^= 1;
  return bytes;
}

describe('verify', () => {
  test.for([{}, { badBlocks: 'keep', withSpare: true, flips: true }, { partitions: ['b'], hash: false }])(
    'repeats an export with %o',
    async (options, { exported, verify }) => {
      await exported(options);
      expect(await verify()).toMatchObject({ dump: 'matches', repeated: 1, said: [] });
    },
  );

  test('follows a folder that has moved, and says when the dump has not', async ({
    exported,
    verify,
    folder,
  }) => {
    await exported();
    mkdirSync(folder.path('far/away'), { recursive: true });
    renameSync(folder.path('out'), folder.path('far/away/copy'));
    expect(await verify('far/away/copy')).toMatchObject({
      checked: 5,
      repeated: 0,
      said: ['dump-not-at-hand ../dump.bin'],
    });
    expect(await verify('far/away/copy', { dumps: [folder.path('dump.bin')] })).toMatchObject({
      repeated: 1,
      said: [],
    });
  });

  test('names each file that differs', async ({ exported, verify, folder }) => {
    await exported();
    folder.write('out/b.bin', edited(folder.read('out', 'b.bin'), 9000));
    folder.write('out/report.html', 'All fine.');
    folder.write('out/notes.txt', '');
    rmSync(folder.path('out', 'a.bin'));
    const { said, findings } = await verify();
    expect(said).toEqual([
      'file-missing out/a.bin',
      'other-hash out/b.bin',
      'other-size out/report.html',
      'unrecorded-files out',
      'other-bytes out/b.bin',
    ]);
    expect(findings.at(-1).facts).toEqual({ offset: 9000 });
  });

  test('sees through a report that was forged to match', async ({ exported, verify, folder }) => {
    await exported();
    const [before, forged] = [folder.hash('out', 'a.bin'), edited(folder.read('out', 'a.bin'), 5)];
    folder.write('out/a.bin', forged);
    const report = folder.text('out', 'report.json').replace(before, sha256(forged));
    folder.write('out/report.json', report.replace('"correctedBits": 3', '"correctedBits": 0'));
    expect((await verify()).said).toEqual(['other-bytes out/a.bin', 'other-result']);
  });

  test('does not repeat the work on another dump', async ({ exported, verify, folder }) => {
    folder.write('dump.bin', edited(await exported(), 0));
    expect(await verify()).toMatchObject({ dump: 'differs', repeated: 0, said: ['other-hash dump.bin'] });
  });

  test('checks the acquisition hash, also of a dump alone', async ({ exported, verify, folder }) => {
    const raw = await exported();
    await expect(verify('dump.bin')).rejects.toThrow(/--expect-hash/);
    folder.write('dump.md5', `${createHash('md5').update(raw).digest('hex')} *dump.bin\r\n`);
    expect(await verify('dump.bin')).toMatchObject({ sha256: sha256(raw), said: ['acquisition-matches'] });
    const { said } = await verify('out', { expectHash: ['0'.repeat(40)] });
    expect(said).toEqual(['acquisition-differs dump.bin', 'acquisition-matches']);
  });

  test('refuses a record that leads out of its folder', async ({ exported, verify, folder }) => {
    await exported();
    folder.write('out/report.json', folder.text('out', 'report.json').replace('"a.bin"', '"../dump.bin"'));
    await expect(verify()).rejects.toThrow(/names a file outside it/);
  });

  test.skipIf(!hasShared)(
    'checks and repeats an extraction of a worn chip',
    async ({ engine, open, verify, folder }) => {
      const chip = linuxChip('hamming-2k');
      const raw = withFlips(chip, 4);
      raw[24 * 64 * chip.rawPage + chip.rawPage + 20] ^= 0x03;
      const request = {
        config: chip.config,
        directory: folder.path('out'),
        partitions: ['config'],
        deleted: true,
        keepGoing: true,
      };
      await engine.ask('extract', { dump: await open(raw), ...request });
      const [{ entries }] = folder.json('out', 'files.json').fileSystems;
      const faults = async () => (await verify()).said.filter((each) => !each.startsWith('recorded-fault'));
      expect(await faults()).toEqual([]);

      const [first, second] = entries.filter(
        ({ type, size, nlink, file }) => type === 'file' && size > 9 && (nlink ?? 1) < 2 && file,
      );
      folder.write(`out/${first.file}`, edited(folder.read('out', first.file), 3));
      cpSync(folder.path('out', second.file), folder.path('copy'));
      rmSync(folder.path('out', second.file));
      symlinkSync(folder.path('copy'), folder.path('out', second.file));
      folder.write('out/files/config/planted', '');
      expect(await faults()).toEqual([
        `other-hash out/${first.file}`,
        `other-type out/${second.file}`,
        'file-added out/files/config/planted',
      ]);
    },
  );
});
