/** The content as a witness: its checksums, what they rescue, and a patch that keeps them true. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateSample } from '../../core/sample';
import { RAW_PAGE, randomData, rawImage, writeChip } from '../support/small-chip';
import { writeSampleConfig } from '../support/sample-config';
import { details, fileSearch, preview } from './support/files';
import { expect, test } from './support/fixtures';
import { byteInfo, cell, typeInto } from './support/grid';
import { jobCard, pickMenuItem, writeInto, writeSample } from './support/tools';
import { button, showStage } from './support/window';

const RAW_BLOCK = 64 * RAW_PAGE;

test('checksums are counted beside the codewords, and a rescue shows in the grid and on its file', async ({
  open,
  folder,
}) => {
  const raw = generateSample();
  // One flip more than the code corrects, in a page of the kernel that has no other.
  const page = 7 * 64 + 3;
  for (let byte = 0; byte < 9; byte++) raw[page * RAW_PAGE + 20 + 30 * byte] ^= 0x08;
  const { page: window } = await open(writeInto(folder, 'worn.bin', raw), writeSampleConfig(folder));
  await expect(window.getByRole('status')).toContainText(/0 failed.*checksums hold.*1 rescued/);

  await typeInto(window, 'Go to', String(page));
  await cell(window, 20, page).hover();
  await expect(byteInfo(window)).toContainText(/rescued, 9 flips.*bit 3 flipped/);
  await showStage(window, 'Files');
  await expect(details(window)).toContainText('rescued');
});

test('a failed read is named, and leads to its place', async ({ open, folder }) => {
  const raw = rawImage(randomData(4));
  raw.fill(0, 70 * RAW_PAGE, 80 * RAW_PAGE);
  const { dump, config } = writeChip(folder, raw);
  const { page } = await open(dump, config);
  await showStage(page, 'Chip');
  await page
    .getByRole('list', { name: 'Findings' })
    .getByRole('button', { name: /read as zeros/ })
    .click();
  await expect(byteInfo(page)).toContainText('Page 70, byte 0 ');
});

test('a patch replaces the partition that its file is named after, and sets a variable', async ({
  open,
  folder,
}) => {
  const dump = writeSample(folder);
  const patched = join(folder, 'patched.bin');
  const running = await open(dump, writeSampleConfig(folder));
  const { page } = running;
  const dialog = page.getByRole('dialog');

  await pickMenuItem(running, 'encode');
  await running.answerDialog(writeInto(folder, 'boot-new.bin', 'A new boot loader'));
  await button(dialog, 'Choose file…').click();
  await expect(dialog.getByLabel('It fills')).toHaveValue('boot');
  await button(dialog, 'Put it into the dump instead…').click();
  await button(dialog, 'Replace a partition or volume…').click();
  await expect(dialog.getByLabel('What boot-new.bin replaces')).toHaveValue('boot');
  await dialog.getByLabel(/^Variables/).fill('no value');
  await button(dialog, 'Write raw image…').click();
  await expect(dialog.getByRole('alert')).toContainText('"no value" is no variable');
  await dialog.getByLabel(/^Variables/).fill('bootdelay=9');
  await running.answerDialog(patched);
  await button(dialog, 'Write raw image…').click();
  await expect(jobCard(page)).toContainText(/Patch finished.*Replaced boot.*Set the environment in env/);

  const [before, after] = [readFileSync(dump), readFileSync(patched)];
  expect(after.toString('latin1', 0, 17)).toBe('A new boot loader');
  expect(after.subarray(6 * RAW_BLOCK).equals(before.subarray(6 * RAW_BLOCK))).toBe(true);
  await button(page, 'Open it').click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('patched.bin');
  await showStage(page, 'Files');
  await fileSearch(page).fill('environment');
  await page.keyboard.press('Enter');
  await expect(preview(page)).toContainText('bootdelay=9');
});
