import { createHash } from 'node:crypto';
import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect } from 'vitest';
import { EMPTY_CASE, withStep } from '../../../core/case';
import { OPERATION_SCHEMAS } from '../../../electron/main/ipc/operation-schemas';
import { configOf, flip, makeChip, sha256, test } from './support';

const { raw } = makeChip(2);
const sum = (algorithm: string, bytes = raw) => createHash(algorithm).update(bytes).digest('hex');
const kindsOf = ({ findings }) => findings.map(({ kind }) => kind);

const WORK = {
  ...EMPTY_CASE,
  number: '2026/17',
  examiner: 'A. Nøkkel',
  notes: 'Two\r\nlines\n',
  config: { text: '# half done\n[main', keyFiles: { 'key.bin': Uint8Array.of(0, 255, 7) } },
  bookmarks: [{ dumpOffset: 2112, length: 4, label: 'a "key"?', time: '2026-01-02T03:04:05.000Z' }],
};

describe('a case', () => {
  test('opens as it was saved, after its folder has moved', async ({ engine, open, folder }) => {
    mkdirSync(folder.path('a'));
    const worn = Buffer.from(raw);
    flip(worn, 1, 1, 3);
    const dump = await open(worn, 'a/dump.bin');
    const scanned = withStep(
      WORK,
      'scan',
      { partitions: ['all'], dump },
      await engine.scan(dump, configOf()),
    );
    const saved = await engine.ask('saveCase', {
      dump,
      path: folder.path('a/x.nandcase'),
      case: scanned,
      md5: true,
    });
    expect(folder.text('a/x.nandcase')).not.toContain(folder.root);
    expect(
      OPERATION_SCHEMAS.saveCase.safeParse({ dump: 1, path: 'x', case: saved.case }).error,
    ).toBeUndefined();

    renameSync(folder.path('a'), folder.path('b'));
    const opened = await engine.ask('openCase', { path: folder.path('b/x.nandcase') });
    const path = folder.path('b/dump.bin');
    expect(opened).toMatchObject({
      case: { ...JSON.parse(JSON.stringify(scanned)), evidence: { dump: { paths: [path] } } },
      findings: [],
    });
    expect(opened.case.evidence.files).toEqual([
      { path, size: raw.length, sha256: sha256(worn), md5: sum('md5', worn) },
    ]);
    expect(opened.case.steps).toMatchObject([
      {
        operation: 'scan',
        verdict: 'sound',
        results: ['32 valid codewords, 0 uncorrectable, 3 bits corrected.'],
      },
    ]);
    expect(opened.case.steps[0].options).toEqual({ partitions: ['all'] });
  });

  test('follows its dump to a new place, and takes no other for it', async ({ engine, open, folder }) => {
    const path = folder.path('x.nandcase');
    const first = await engine.ask('saveCase', { dump: await open(raw), path, case: WORK });
    rmSync(folder.path('dump.bin'));
    expect(kindsOf(await engine.ask('openCase', { path }))).toEqual(['dump-not-at-hand']);

    const other = await open(raw.toReversed(), 'other.bin');
    await expect(engine.ask('saveCase', { dump: other, path, case: first.case })).rejects.toThrow(
      /not the evidence/,
    );
    await engine.ask('saveCase', { dump: await open(raw, 'copy.bin'), path, case: first.case });
    expect(folder.json('x.nandcase').evidence).toMatchObject({
      files: [{ path: 'copy.bin' }],
      time: first.case.evidence.time,
    });
  });

  test('replaces no file of another kind', async ({ engine, open, folder }) => {
    const request = { dump: await open(raw), path: folder.write('notes.txt', 'mine'), case: WORK };
    await expect(engine.ask('saveCase', request)).rejects.toThrow(/already exists/);
  });

  test.for([
    ['{"format": "nandscope case", "formatVersion": 2}', /has format 2.*later release/],
    ['{"format": "nandscope case", "formatVersion": 1, "number": 7}', /is damaged at number/],
    ['{"format": "nandscope ca', /not valid JSON/],
    ['null', /is not a case file/],
  ] as const)('is refused as %s', async ([text, message], { engine, folder }) => {
    await expect(engine.ask('openCase', { path: folder.write('x.nandcase', text) })).rejects.toThrow(message);
  });
});

describe('an acquisition hash', () => {
  const wrong = sum('md5', Buffer.from('other'));
  test.for([
    ['dump.bin.md5', `${sum('md5')}  dump.bin\n`, ['acquisition-matches']],
    ['dump.bin.sha1', `SHA1 (old name.bin) = ${sum('sha1').toUpperCase()}`, ['acquisition-matches']],
    ['dump.sha256', Buffer.from(`\ufeff${sum('sha256')}\r\n`, 'utf16le'), ['acquisition-matches']],
    ['dump.md5', `${wrong}  dump.oob\n${sum('md5')} *C:\\reads\\dump.bin`, ['acquisition-matches']],
    ['dump.md5', `${wrong}  dump.raw`, []],
    ['dump.bin.md5', wrong, ['acquisition-differs']],
    ['dump.bin.md5', 'to do', ['acquisition-unreadable']],
  ] as const)('is taken from %s (%#)', async ([name, text, kinds], { engine, open, folder }) => {
    folder.write(name, text);
    const request = { dump: await open(raw), path: folder.path('x.nandcase'), case: WORK };
    expect(kindsOf(await engine.ask('saveCase', request))).toEqual(kinds);
  });

  test('may be older than the packing or the cutting', async ({ engine, folder }) => {
    const pieces = [folder.write('a', raw.subarray(0, 99)), folder.write('b', raw.subarray(99))];
    for (const paths of [[folder.write('dump.gz', gzipSync(raw))], pieces]) {
      const dump = await engine.openDump({ paths });
      const request = { dump, path: folder.path('x.nandcase'), case: WORK, expectHash: [sum('sha1'), wrong] };
      const { evidence } = (await engine.ask('saveCase', request)).case;
      expect(evidence.acquisition.map(({ matches }) => matches)).toEqual([true, false]);
    }
  });
});
