import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseConfig, serializeConfig } from '../../../core/config';
import { Encoder } from '../../../core/ecc/encoder';
import { checkLayout } from '../../../core/layout/check';
import { outputPageSize, wholeChipConfig } from '../../../core/layout/layout';
import { Random } from '../../../core/random';
import { findPreset } from '../../../presets';
import { CONTROLLERS } from '../../../presets/controllers';
import {
  buildLayout,
  buildLayouts,
  chooseSetting,
  parametersOf,
  standingOf,
} from '../../../presets/settings';
import { KNOWN_CODE_CHIPS, UNKNOWN_CODE_CHIPS } from './reference/chips';
import { addFlips, CORPUS_PRESETS, decodeAll, everySetting, sameBytes } from './support';

const DRAWS = 2;

describe('the list of controllers', () => {
  it('has each file of their folder', () => {
    const files = readdirSync(new URL('../../../presets/controllers', import.meta.url));
    const listed = CONTROLLERS.map(({ name }) => `${name.replaceAll('_', '-')}.ts`);
    expect([...listed, 'index.ts'].sort()).toEqual(files.sort());
  });

  it('has a sample for each that has a code', () => {
    const sampled = [
      ...Object.values(CORPUS_PRESETS).map(([name]) => name),
      ...[...KNOWN_CODE_CHIPS, ...UNKNOWN_CODE_CHIPS].map(({ preset }) => preset),
    ];
    expect(CONTROLLERS.filter(({ name, ecc }) => ecc !== 'none' && !sampled.includes(name))).toEqual([]);
  });
});

describe.each(CONTROLLERS.map((controller) => [controller.name, controller] as const))(
  '%s',
  (name, controller) => {
    const settings = everySetting(controller);
    const label = (setting) => JSON.stringify(parametersOf(controller, setting));

    /** A few seeded settings for each variant and kind of code. */
    function drawn(random: Random) {
      const groups = new Map<string, typeof settings>();
      for (const setting of settings) {
        const key = `${setting.variant} ${setting.ecc.kind}`;
        groups.set(key, [...(groups.get(key) ?? []), setting]);
      }
      return [...groups.values()].flatMap((group) => Array.from({ length: DRAWS }, () => random.pick(group)));
    }

    it('has a sound layout for every setting, and parameters that name it', () => {
      expect(new Set(settings.map(({ variant }) => variant))).toEqual(
        new Set(Object.keys(controller.variants)),
      );
      for (const setting of settings.filter(({ chip }) => chip.busWidth === 8 || controller.otherChips)) {
        const layout = buildLayout(controller, setting);
        expect(buildLayouts(controller, setting).flatMap(checkLayout), label(setting)).toEqual([]);
        expect(chooseSetting(controller, parametersOf(controller, setting))).toEqual(setting);
        if (!/boot0|fcb/.test(name)) expect(outputPageSize(layout)).toBe(setting.chip.pageSize);
      }
    });

    it('repairs up to t errors exactly, and leaves the marker of a written page blank', () => {
      const random = new Random(4);
      for (const setting of drawn(random)) {
        const layout = buildLayout(controller, setting);
        const data = random.bytes(2 * outputPageSize(layout));
        const raw = new Encoder(layout).encode(data, 0);
        if (layout.marker) expect(raw[layout.marker.offset], label(setting)).toBe(0xff);

        const flips = addFlips(layout, raw, random, (t) => (random.below(2) ? t : random.below(t + 1)));
        const decoded = decodeAll(layout, raw);
        expect(decoded.correctedBits, label(setting)).toBe(flips);
        expect(sameBytes(decoded.data, data), label(setting)).toBe(true);
      }
    });

    it('gives the same layout once saved and opened', () => {
      for (const setting of drawn(new Random(6))) {
        const config = wholeChipConfig(buildLayout(controller, setting));
        expect(parseConfig(serializeConfig(config)), label(setting)).toMatchObject({
          config,
          diagnostics: [],
        });
      }
    });

    it('is listed as partly checked only if some of its modes are checked and some not', () => {
      const standings = new Set(settings.map((setting) => standingOf(controller, setting)));
      expect(standings.has('checked') && standings.size > 1).toBe(
        findPreset(name)?.standing === 'partly-checked',
      );
    });
  },
);
