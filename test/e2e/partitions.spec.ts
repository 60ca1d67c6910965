import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Encoder } from '../../core/ecc/encoder';
import { byteRange } from '../../core/layout/ranges';
import { BLOCK, LAYOUT, randomData, rawImage, ruin, writeChip } from '../support/small-chip';
import { expect, test } from './support/fixtures';
import { detectPanel, exportTo, pickMenuItem } from './support/tools';
import { button, field } from './support/window';

const NAMES = ['loader', 'kernel', 'rootfs'];
const CONFIG = {
  layouts: [LAYOUT],
  partitions: NAMES.map((name, i) => ({ name, startBlock: 2 * i, endBlock: 2 * i + 1, layout: LAYOUT.name })),
};
const DATA = randomData(6);

test('named partitions outlast a detection of two layouts', async ({ open, folder }) => {
  const main = new Encoder(LAYOUT);
  const boot = new Encoder({
    ...LAYOUT,
    code: { ...LAYOUT.code, t: 4 },
    codewords: LAYOUT.codewords.map(({ message }, i) => ({
      message,
      parity: [byteRange(2084 + 7 * i, 2091 + 7 * i)],
    })),
  });
  const raw = [boot.encode(DATA.subarray(0, 2 * BLOCK), 0), main.encode(DATA.subarray(2 * BLOCK), 128)];
  const { dump, config } = writeChip(folder, Buffer.concat(raw), CONFIG);
  const running = await open(dump, config);
  const { page } = running;
  const rows = page.getByRole('region', { name: 'Partitions panel' }).getByRole('listitem');

  await button(page, 'Detect').click();
  await expect(detectPanel(page)).toContainText('Regions', { timeout: 90_000 });
  await running.answerDialog();
  await button(page, 'Export').click();
  await expect(detectPanel(page)).toBeHidden();
  await expect(rows).toContainText(NAMES);

  await page.keyboard.press('Control+z');
  await button(page, 'Detect').click();
  await button(detectPanel(page), 'Apply').click({ timeout: 90_000 });
  await exportTo(running, folder);
  const written = NAMES.map((name) => readFileSync(join(folder, `${name}.bin`)));
  expect(Buffer.concat(written).equals(DATA)).toBe(true);
});

test('an export leaves out a renamed partition, and takes no option from a mount', async ({
  open,
  folder,
}) => {
  const { dump, config } = writeChip(folder, ruin(rawImage(DATA), 300, 1), CONFIG);
  const out = join(folder, 'out');
  mkdirSync(out);
  const running = await open(dump, config);
  const { page } = running;
  const dialog = page.getByRole('dialog');

  await page.getByLabel('Include loader').uncheck();
  await button(page, 'Edit partition').click();
  await field(page, 'Name').fill('secret');
  await field(page, 'Name').press('Enter');
  await expect(page.getByLabel('Include secret')).not.toBeChecked();
  await page.keyboard.press('Escape');

  await pickMenuItem(running, 'mount');
  const policy = await dialog.getByLabel('Bad blocks').inputValue();
  await dialog.getByLabel('Bad blocks').selectOption('skip');
  await dialog.getByLabel('Serve failed codewords').check();
  await dialog.getByLabel('With spare bytes').check();
  await dialog.getByLabel('kernel').uncheck();
  await page.keyboard.press('Escape');

  await exportTo(running, out, 'incomplete');
  expect(readdirSync(out).filter((name) => name.endsWith('.bin'))).toEqual(['kernel.bin']);
  expect(readFileSync(join(out, 'kernel.bin')).length).toBe(2 * BLOCK);
  await pickMenuItem(running, 'exportOptions');
  await expect(dialog.getByLabel('Bad blocks')).toHaveValue(policy);
});
