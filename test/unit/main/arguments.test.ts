import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { parseArguments, userArguments } from '../../../electron/main/arguments';

test("Chromium's switches pass by the window's own arguments", () => {
  const argv = ['electron', '--no-sandbox', '.', '--disable-gpu', 'dump.bin', '--lang=de', '--skip', '0x200'];
  expect(parseArguments(userArguments(argv, true))).toMatchObject({
    files: { paths: [resolve('dump.bin')] },
    form: { skip: 512 },
  });
  expect(userArguments(['nandscope', 'dump.bin'], false)).toEqual(['dump.bin']);
});

test('-c names a preset, unless it looks like a path', () => {
  expect(parseArguments(['-c', 'qcom_nandc', '--page=4096', '--oob', '0'])).toMatchObject({
    preset: 'qcom_nandc',
    parameters: { pageSize: 4096, oobSize: 0 },
  });
  expect(parseArguments(['-c', 'missing.toml']).configFile).toBe(resolve('missing.toml'));
});

test.each([
  [['--page', 'big'], '--page takes a whole number'],
  [['--swap', '8'], '--swap takes 16 or 32'],
  [['--oob'], '--oob needs a value'],
])('%j is refused', (args, message) => {
  expect(() => parseArguments(args)).toThrow(message);
});
