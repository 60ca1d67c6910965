import { describe, expect } from 'vitest';
import { foundCode } from '../../../core/detect/result';
import { Random } from '../../../core/random';
import { generateSample } from '../../../core/sample';
import { drawContent } from '../../support/unknown-chips/content';
import { test } from '../cli/support';
import { chipOf, inOob, layoutWith, RAW } from './support';

const UNUSUAL = layoutWith((i) => ({ ...inOob(i), parity: [[2052 + 30 * i, 30]] }), {
  code: { kind: 'bch', t: 16, poly: 0xb5d7 },
});
const content = drawContent(new Random(1), 'firmware', 64, 2048);
const withOob = (oobOf: (page: Uint8Array) => Uint8Array) =>
  Buffer.concat(
    Array.from({ length: 64 }, (_, i) => content.subarray(2048 * i, 2048 * (i + 1))).flatMap((page) => [
      page,
      oobOf(page),
    ]),
  );

test('the layout of an unknown chip is written, and exports its data', async ({ folder, json }) => {
  const { raw, expected } = chipOf(UNUSUAL);
  folder.write('dump.bin', raw);
  const found = await json('detect dump.bin -o found.toml');
  await json('export dump.bin -c found.toml -o out');

  expect(found).toMatchObject({
    found: true,
    geometry: { pagesize: 2048, oobsize: 128, pagesPerBlockAssumed: true },
  });
  expect(found.candidates[0]).toMatchObject({ confidence: 'proven', preset: null, evidence: { score: 1 } });
  expect(folder.read('out', 'whole_chip.bin').equals(expected)).toBe(true);
  expect((await json('detect dump.bin --threads 1')).candidates).toEqual(found.candidates);
});

test('a known chip is named by its preset', async ({ folder, run }) => {
  folder.write('dump.bin', generateSample());
  const { status, stdout } = await run('detect dump.bin');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^1\. .*proven\n +preset +-c linux_bch --page 2048 --oob 64 --ecc bch8/m);
});

describe('without a code it exits 1 and says why', () => {
  test.for([
    ['a few random pages', new Random(1).bytes(3 * 528), /only 3 distinct written pages/],
    ['a missing spare', content, /spare area seems to be missing/],
  ])('%s', async ([, raw, note], { folder, json }) => {
    folder.write('dump.bin', raw);
    const result = await json('detect dump.bin -o found.toml', 1);
    expect(result).toMatchObject({ found: false, output: null, notes: [expect.stringMatching(note)] });
    expect(result.tried).not.toEqual([]);
    expect(folder.list()).not.toContain('found.toml');
  });

  test.for([
    [0xff, 'blank-read'],
    [0, 'zero-read'],
  ] as const)('a dump of only %i', async ([byte, kind], { folder, json }) => {
    folder.write('dump.bin', new Uint8Array(64 * 2112).fill(byte));
    expect(await json('detect dump.bin -o found.toml', 1)).toMatchObject({
      found: false,
      output: null,
      warnings: [{ kind }],
    });
  });

  test('a blank OOB, whose geometry it gives and offers to strip', async ({ folder, json }) => {
    folder.write(
      'dump.bin',
      withOob(() => new Uint8Array(64).fill(0xff)),
    );
    const result = await json('detect dump.bin --pick 1 -o strip.toml', 1);
    await json('export dump.bin -c strip.toml -o out');

    expect(result).toMatchObject({
      geometry: { pagesize: 2048, oobsize: 64 },
      candidates: [{ confidence: 'unchecked' }],
    });
    expect(result.notes.join()).toMatch(/already corrected/);
    expect(folder.read('out', 'whole_chip.bin').equals(content)).toBe(true);
  });
});

test('a search reports its progress, and stops when it is cancelled', async ({ engine, open }) => {
  const noise = new Random(1).bytes(64 * RAW).map((byte, at) => (at % RAW === 2048 ? 0xff : byte));
  const dump = await open(noise);
  const cancel = new AbortController();
  const onProgress = ({ stage, done }) =>
    stage === 'Searching for the code' && done > 0 && cancel.abort(new Error('Enough.'));

  await expect(engine.detect(dump, {}, { signal: cancel.signal, onProgress })).rejects.toThrow('Enough.');
  expect(foundCode(await engine.detect(await open(generateSample(), 'known.bin')))).toBe(true);
});
