/** What others wrote raises no alarm, until it is cut. */
import { gunzipSync } from 'node:zlib';
import { describe, expect } from 'vitest';
import { assess } from '../../../core/findings';
import { wholeChipConfig } from '../../../core/layout/layout';
import { corpusSample, hasShared, sharedBytes, sharedJson, sharedNames } from '../../support/shared';
import { sentencesOf } from '../../support/findings';
import { configOf, test } from '../engine/support';
import { CORPUS_PRESETS, presetLayout } from '../presets/support';

function chipOf(name: string) {
  const info = sharedJson('chips', name, 'expected.json');
  const sizes = { pageSize: info.pagesize, oobSize: info.oobsize };
  const layout = /BCH/.test(info.ecc)
    ? presetLayout('linux_bch', { ...sizes, ecc: 'bch8' })
    : presetLayout('linux_hamming', sizes);
  const raw = gunzipSync(sharedBytes('chips', name, 'raw.bin.gz'));
  return { raw, layout, blockBytes: (info.pagesize + info.oobsize) * info.pages_per_block };
}

describe.skipIf(!hasShared)('samples', () => {
  test.for(sharedNames('corpus'))('%s is a sound read', async (name, { engine, open }) => {
    const { info, raw } = corpusSample(name);
    const [preset, parameters] = CORPUS_PRESETS[name];
    const layout = presetLayout(preset, { pageSize: info.page, oobSize: info.oob, ...parameters });
    const result = await engine.scan(await open(raw), wholeChipConfig(layout));
    expect(assess(result.findings).status, sentencesOf(result)).toBe(0);
  });

  test.for(sharedNames('chips'))(
    '%s is a sound read, also with blank blocks after it',
    async (name, { engine, open }) => {
      const { raw, layout, blockBytes } = chipOf(name);
      for (const more of [0, 4]) {
        const dump = await open(Buffer.concat([raw, Buffer.alloc(more * blockBytes, 0xff)]), `${more}.bin`);
        const result = await engine.scan(dump, wholeChipConfig(layout));
        expect(assess(result.findings).status, sentencesOf(result)).toBe(0);
      }
    },
  );

  test.for([
    ['hamming-2k', 7, 'uImage'],
    ['hamming-2k', 256, 'UBI'],
    ['bch8-4k-power-cut', 128, 'UBI'],
  ] as const)('%s turning to FF at block %i cuts its %s', async ([name, block, format], { engine, open }) => {
    const { raw, layout, blockBytes } = chipOf(name);
    const { findings } = await engine.scan(
      await open(raw.fill(0xff, block * blockBytes)),
      configOf(undefined, layout),
    );
    expect(findings).toContainEqual(expect.objectContaining({ kind: 'blank-tail', facts: { format } }));
  });
});
