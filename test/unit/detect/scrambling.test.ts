import { expect, test } from 'vitest';
import { byteRange } from '../../../core/layout/ranges';
import { Random } from '../../../core/random';
import { MEDIATEK_KEY, sunxiKey } from '../../../presets/scramblers';
import { exportedBy } from '../../support/unknown-chips';
import { chipOf, detect, inOob, layoutWith } from './support';

const table = (rows: number) => ({
  kind: 'table',
  bytes: new Random(rows).bytes(rows * 2112),
  rowLength: 2112,
});
const STAGES = ['before-ecc', 'after-ecc'];

/** Over the data, and over the parity where that is written first. */
function scrambled(key, stage: string) {
  const streams = [[byteRange(0, stage === 'after-ecc' ? 2112 : 2048)]];
  return layoutWith(inOob, {
    scrambler: { key, streams, exempt: [byteRange(2048, 2060)].slice(stage === 'after-ecc' ? 0 : 1), stage },
  });
}

async function solve(layout, options) {
  const { raw, expected } = chipOf(layout, options);
  const [best] = (await detect(raw)).candidates;
  return { ...best, isRight: exportedBy(best.config, raw).equals(expected) };
}

test.for(STAGES)('a known scrambler applied %s', async (stage) => {
  const best = await solve(scrambled(sunxiKey(64), stage), { pages: 128 });
  expect([best.isRight, best.confidence, best.config.layouts[0].scrambler?.stage]).toEqual([
    true,
    'proven',
    stage,
  ]);
});

test('a known scrambler that restarts with each codeword', async () => {
  const streams = [0, 1, 2, 3].map((i) => [byteRange(528 * i, 528 * (i + 1))]);
  const layout = layoutWith((i) => ({ message: [[528 * i, 512]], parity: [[528 * i + 512, 13]] }), {
    scrambler: { key: MEDIATEK_KEY, streams, exempt: [], stage: 'after-ecc' },
  });
  expect((await solve(layout, { pages: 64 })).isRight).toBe(true);
});

test.for(STAGES.flatMap((stage) => [1, 8].map((rows) => ({ stage, rows }))))(
  'a key of $rows rows applied $stage is recovered from blank content, and not called proven',
  async ({ stage, rows }) => {
    const best = await solve(scrambled(table(rows), stage), { pages: 256, mix: 'sparse' });
    expect([best.isRight, best.confidence]).toEqual([true, 'likely']);
    expect(best.inferred.join()).toMatch(/recovered from blank content/);
  },
);

test('without blank content the code is still found, and the scrambling named', async () => {
  const best = await solve(scrambled(table(1), 'after-ecc'), { mix: 'encrypted' });
  expect([best.isRight, best.confidence, best.evidence.score]).toEqual([false, 'likely', 1]);
  expect(best.notes.join()).toMatch(/stays scrambled/);
});

test('data that is merely random gets no key', async () => {
  const best = await solve(layoutWith(inOob), { mix: 'encrypted' });
  expect([best.isRight, best.config.layouts[0].scrambler]).toEqual([true, undefined]);
});
