/** With the presets off, on pages whose parity others wrote. */
import { describe, expect, test } from 'vitest';
import { chipDump, corpusSample, hasShared, sharedNames } from '../../support/shared';
import { exportedBy } from '../../support/unknown-chips';
import { detect } from './support';

const names = sharedNames('corpus').filter((name) => !name.startsWith('device-'));

describe.skipIf(!hasShared)('the blind search', () => {
  test.for(names)('solves %s', async (name) => {
    const { raw, expected, info } = corpusSample(name);
    const { geometry, candidates } = await detect(raw);

    expect(geometry?.geometry).toMatchObject({ pageSize: info.page, oobSize: info.oob });
    expect(exportedBy(candidates[0].config, raw).equals(expected)).toBe(true);
    // Random filler could hide further codewords.
    expect(candidates[0].confidence).toBe(name === 'sunxi-boot0-bch64' ? 'likely' : 'proven');
  });

  test.for(sharedNames('dumps'))('finds the layout that the preset gives for %s', async (name) => {
    const { raw } = chipDump(name);
    const [[blind], [preset]] = [
      (await detect(raw)).candidates,
      (await detect(raw, { presets: true })).candidates,
    ];
    const { geometry, code, codewords, marker, badBlockTable } = preset.config.layouts[0];

    expect([blind.confidence, blind.preset, blind.config.partitions.length]).toEqual([
      'proven',
      undefined,
      1,
    ]);
    expect(blind.config.layouts[0]).toMatchObject({ geometry, code, marker, badBlockTable });
    expect(blind.config.layouts[0].codewords.map(({ message }) => message)).toEqual(
      codewords.map(({ message }) => message),
    );
    expect(exportedBy(blind.config, raw).equals(exportedBy(preset.config, raw))).toBe(true);
  });
});
