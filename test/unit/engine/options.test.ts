import { Command } from 'commander';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ALL_COMMANDS, COMMAND_NAMES } from '../../../electron/cli/command-line';
import { addFlags } from '../../../electron/cli/flags';
import { optionsOf } from '../../../electron/cli/perform';
import * as OPERATIONS from '../../../electron/engine/operations';
import { MARKS, PRESET_PARAMETERS } from '../../../electron/engine/options/opening';
import { pathsIn } from '../../../electron/engine/options/option';
import { contentOptions } from '../../../electron/engine/options/output';
import { wordsOf } from '../../../electron/engine/options/words';
import { OPERATION_SCHEMAS } from '../../../electron/main/ipc/operation-schemas';
import { configOf } from './support';

function parse(options, words: string[]) {
  const parser = new Command().exitOverride();
  const values = addFlags(parser, options);
  parser.parse(words, { from: 'user' });
  return values();
}

test('values that are written as flags are read back the same', () => {
  const options = { ...contentOptions('write'), ...MARKS, ...PRESET_PARAMETERS };
  const name = fc.oneof(fc.string({ minLength: 1 }), fc.constantFrom('-x', '--force', '--', 'a=b'));
  const blocks = fc.uniqueArray(fc.nat(40), { minLength: 1 }).map((list) => list.sort((a, b) => a - b));
  const values = fc.record(
    {
      partitions: fc.array(name, { minLength: 1 }),
      withSpare: fc.constant(true),
      markBad: blocks,
      oobSize: fc.maxSafeNat(),
      busWidth: fc.constant(16),
      ecc: name,
    },
    { requiredKeys: [] },
  );
  const readsBack = (given) =>
    void expect(parse(options, wordsOf(options, given))).toEqual({ rescue: true, ...given });
  fc.assert(fc.property(values, readsBack), { seed: 1 });
});

test.for(COMMAND_NAMES)('every path among the flags of %s says what it is used for', async (name) => {
  const { default: command } = await ALL_COMMANDS[name]();
  const looksLikePath = ({ flag }) => /[<[](DUMP|FILE|DIR|RAW|DATA|\w+\.\w+)\b/.test(flag?.usage ?? '');
  const unguarded = Object.values(optionsOf(command)).filter(
    (option) => looksLikePath(option) && !option.use,
  );
  expect(unguarded).toEqual([]);
});

describe('a request from the window', () => {
  const config = configOf();
  const accepts = (name, params) => OPERATION_SCHEMAS[name].safeParse(params).success;

  test.for([
    ['export', { dump: 1, config, directory: 'out' }, { force: true }],
    ['export', { dump: 1, config, directory: 'out' }, { preset: { name: 'x', parameters: {} } }],
    ['export', { dump: 1, config, directory: 'out' }, { directory: undefined }],
    ['detect', { dump: 1 }, { output: 'found.toml' }],
    ['merge', { paths: ['a', 'b'], output: 'c' }, { sources: 'list.csv' }],
    ['encode', { config, data: 'a', output: 'b' }, { config: 'private.toml' }],
    ['identifyChip', { id: ['2c'] }, { config: 'private.toml' }],
  ])('for %s is sound as %j, but not with %j', ([name, sound, change]) => {
    expect([accepts(name, sound), accepts(name, { ...sound, ...change })]).toEqual([true, false]);
  });

  test('names no path that escapes the check', () => {
    expect(pathsIn(OPERATIONS.merge.options, { paths: ['a', 'b'], config, output: 'c' })).toEqual([
      { path: 'a', use: 'read' },
      { path: 'b', use: 'read' },
      { path: 'c', use: 'saveImage' },
    ]);
  });
});
