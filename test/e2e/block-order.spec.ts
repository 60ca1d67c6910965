import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BLOCK, RAW_PAGE, randomData, rawImage, writeChip } from '../support/small-chip';
import { expect, test } from './support/fixtures';
import { byteInfo, typeInto } from './support/grid';
import { exportTo } from './support/tools';
import { button, showStage, unfoldSection } from './support/window';

const NUMBER_AT = 2052;

test('a painted block number puts the map and the export in logical order', async ({ open, folder }) => {
  const numbers = [2, 0, 3, 1];
  const data = randomData(numbers.length);
  const raw = rawImage(
    Buffer.concat(numbers.map((number) => data.subarray(number * BLOCK, (number + 1) * BLOCK))),
  );
  for (let page = 0; page < raw.length / RAW_PAGE; page++)
    raw.set([numbers[page >> 6], 0], page * RAW_PAGE + NUMBER_AT);
  const { dump, config } = writeChip(folder, raw);
  const running = await open(dump, config);
  const { page } = running;

  await unfoldSection(page, 'Block numbers');
  await button(page, 'Paint the block number').click();
  await typeInto(page, 'Range to paint', `${NUMBER_AT}+2`);
  await showStage(page, 'Chip');
  await page.getByRole('radio', { name: 'Logical' }).click();
  const map = page.getByRole('slider', { name: 'Chip map' });
  await map.press('Home');
  await expect(map).toHaveAttribute('aria-valuetext', /^Block 1: .*logical block 0/);
  await expect(byteInfo(page)).toContainText('physical block 1, logical block 0 · output 0x0');

  await exportTo(running, folder);
  expect(readFileSync(join(folder, 'whole_chip.bin')).equals(data)).toBe(true);
});
