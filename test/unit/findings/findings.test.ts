import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { assess, finding, sentenceOf, worded } from '../../../core/findings';
import { KINDS } from '../../../core/findings/kinds';
import { failureFindings } from '../../../core/results/decoding';
import { SAMPLE_LAYOUT } from '../../../core/sample';
import { PRESET_PARAMETERS } from '../../../electron/engine/options/opening';
import { spellingOf } from '../../../electron/engine/options/words';

const judge = (clean: number, uncorrectable: number, strict = true) => {
  const codewords = { clean, corrected: 0, erased: 500, uncorrectable, unchecked: 0 };
  return assess(failureFindings({ codewords }, { ...SAMPLE_LAYOUT, name: 'main', strict }));
};

describe('failed codewords', () => {
  test.for([
    [1000, 0, true, 'sound', 0, []],
    [997, 3, true, 'lost-data', 1, []],
    [997, 3, false, 'lost-data', 0, []],
    [750, 250, true, 'lost-data', 1, ['main']],
    [750, 250, false, 'lost-data', 0, ['main']],
    [10, 990, true, 'wrong-layout', 1, ['main']],
    [0, 1000, false, 'wrong-layout', 1, ['main']],
  ] as const)(
    '%i good and %i failed, strict %s: %s',
    ([good, failed, strict, verdict, status, doubtedLayouts]) => {
      expect(judge(good, failed, strict)).toMatchObject({ verdict, status, doubtedLayouts });
    },
  );
});

test('warnings leave the status at 0', () => {
  const findings = [finding('cut-block', { pages: 1, pagesPerBlock: 64 })];
  expect(assess(findings)).toMatchObject({ verdict: 'sound', status: 0 });
  expect(assess([...findings, finding('no-table', {})])).toMatchObject({
    verdict: 'nothing-found',
    status: 1,
  });
});

test('each front end names its own controls', () => {
  const facts = { failed: 2, written: 100, beyondWear: false, fate: 'withheld' } as const;
  const found = finding('uncorrectable', facts, { partition: 'boot' });
  expect(worded(found)).toMatchObject({
    code: 'uncorrectable',
    partition: 'boot',
    message: expect.stringMatching(/"boot" has 2 .* --keep-going writes/),
  });
  expect(sentenceOf(found, { option: (key) => `[${key}]`, command: String })).toContain(
    '; [keepGoing] writes',
  );
});

test.for(Object.entries(PRESET_PARAMETERS))('a sentence spells %s as its flag does', ([key, { flag }]) => {
  const found = finding('fitted-preset', { preset: 'p', options: { [key]: 1 } });
  expect(sentenceOf(found)).toContain(`with ${spellingOf(flag!).long} 1,`);
});

test('every kind is listed, under a name of its own', async () => {
  const files = readdirSync('core/findings/kinds').filter((name) => name !== 'index.ts');
  const modules = await Promise.all(
    files.map((name) => import(`../../../core/findings/kinds/${name.slice(0, -3)}.ts`)),
  );
  const names = modules
    .flatMap(Object.entries)
    .flatMap(([name, kinds]) => (name.endsWith('_KINDS') ? Object.keys(kinds) : []));
  expect(names.sort()).toEqual(Object.keys(KINDS).sort());
});
