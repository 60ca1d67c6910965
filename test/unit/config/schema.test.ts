import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import fc from 'fast-check';
import { parse } from 'smol-toml';
import { describe, expect, it } from 'vitest';
import { serializeConfig } from '../../../core/config';
import { configJsonSchema } from '../../../core/config/json-schema';
import { KEYS } from '../../../core/config/keys';
import * as messages from '../../../core/config/message-schema';
import schema from '../../../docs/config.schema.json';
import { DEVICES } from '../../../presets/devices';
import { configs } from './arbitraries';
import { edited, LAYOUT } from './samples';

const validate = new Ajv({ strict: false }).compile(schema);
const isValid = (text) => validate(parse(text));
const manual = readFileSync(new URL('../../../docs/config.md', import.meta.url), 'utf8');

it.each(Object.entries(KEYS))('the manual has every key of %s tables', (_, keys) => {
  expect(keys.map(({ key }) => key).filter((key) => !manual.includes(`\`${key}\``))).toEqual([]);
});

describe('the message schema', () => {
  it('passes every config as it is', () => {
    fc.assert(
      fc.property(configs, (config) => void expect(messages.config.parse(config)).toEqual(config)),
      { seed: 3, numRuns: 30 },
    );
  });

  it.each([
    { strict: 1 },
    { user: [[0, 8]] },
    { stray: true },
    { code: { kind: 'bch', t: 4 } },
    { geometry: { ...LAYOUT.geometry, pageSize: 2 ** 30 } },
    { spareFields: [{ name: 'tag' }] },
  ])('refuses a layout with %j', (fields) => {
    expect(messages.layout.safeParse({ ...LAYOUT, ...fields }).success).toBe(false);
  });
});

describe('the JSON Schema', () => {
  it('is as `npm run schema` writes it', () => {
    expect(schema).toEqual(configJsonSchema());
  });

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
