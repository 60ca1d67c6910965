import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import fc from 'fast-check';
import { parse } from 'smol-toml';
import { describe, expect, it } from 'vitest';
import { KEYS, serializeConfig } from '../../../core/config';
import schema from '../../../docs/config.schema.json';
import { DEVICES } from '../../../presets/devices';
import { configs } from './arbitraries';
import { edited } from './samples';

const validate = new Ajv({ strict: false }).compile(schema);
const isValid = (text) => validate(parse(text));
const manual = readFileSync(new URL('../../../docs/config.md', import.meta.url), 'utf8');

describe.each(Object.entries(KEYS))('the keys of %s tables', (kind, keys) => {
  it('are those of the JSON Schema', () => {
    const { properties } = kind === 'top' ? schema : schema.definitions[kind];
    expect(Object.keys(properties).sort()).toEqual(keys.toSorted());
  });

  it('are all in the manual', () => {
    expect(keys.filter((key) => !manual.includes(`\`${key}\``))).toEqual([]);
  });
});

describe('the JSON Schema', () => {
  it('accepts every config that we save', () => {
    fc.assert(
      fc.property(configs, (config) => isValid(serializeConfig(config))),
      { seed: 2 },
    );
    expect(DEVICES.filter(({ toml }) => !isValid(toml))).toEqual([]);
  });

  it.each([
    ['pagesize', 'page_size'],
    ['t = 4', 't = "4"'],
    ['[[1026, 1033]]', '[1026, 1033]'],
  ])('refuses %s as %s', (from, to) => {
    expect([isValid(edited(from, from)), isValid(edited(from, to))]).toEqual([true, false]);
  });
});
