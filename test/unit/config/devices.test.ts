import { describe, expect, it } from 'vitest';
import { parseConfig } from '../../../core/config';
import { DEVICES } from '../../../presets/devices';
import { hasShared, sharedBytes, sharedNames } from '../../support/shared';

describe.skipIf(!hasShared)('the device presets', () => {
  it("have the names of nandtool's configs", () => {
    expect(DEVICES.map(({ name }) => `${name}.toml`).sort()).toEqual(sharedNames('nandtool/configs'));
  });

  it.each(DEVICES)('$name means what the original does', ({ name, toml }) => {
    const original = parseConfig(Buffer.from(sharedBytes('nandtool/configs', `${name}.toml`)).toString(), {
      complete: true,
    });
    expect(parseConfig(toml).config).toEqual(original.config);
  });
});
