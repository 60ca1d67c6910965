import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { KNOWN_CODE_CHIPS, UNKNOWN_CODE_CHIPS, writeChip } from '../presets/reference/chips';
import { test } from './support';

test.for([
  'imx_gpmi 2048+64 bch8 no-swap',
  'mediatek_nfi 2048+64 bch4 mt7622',
  'denali 2048+64 bch8 socfpga-linux-raw',
])('a preset given only its sizes finds the rest of %s', async (name, { folder, json }) => {
  const chip = [...KNOWN_CODE_CHIPS, ...UNKNOWN_CODE_CHIPS].find((each) => each.name === name)!;
  const { raw, data } = writeChip(chip, 64);
  folder.write('dump.bin', raw);
  await json(`export dump.bin -c ${chip.preset} --page 2048 --oob 64 -o out`);
  expect(readFileSync(join(folder.root, 'out/whole_chip.bin')).equals(data)).toBe(true);
});
