import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { corpusSample, hasShared, sharedBytes, sharedPath } from '../support/shared';
import { configText, expectCorrectedBits } from './support/grid';
import { expect, test } from './support/fixtures';
import { dropFiles, exportTo, preset, presetList, writeInto } from './support/tools';
import { button } from './support/window';

test.skip(!hasShared, sharedBytes, 'Needs ../shared');

const corpus = (name: string) => sharedPath('corpus', name, 'raw.bin');

test('a preset gives the exact count and exports the exact bytes', async ({ open, folder }) => {
  const { info, expected } = corpusSample('qcom-bch4-2k');
  const running = await open(corpus('qcom-bch4-2k'));
  const { page } = running;

  await preset(page, 'qcom_nandc').click();
  await expectCorrectedBits(page, info.correctedBits);
  await expect(presetList(page).getByRole('button').first()).toHaveText(/^qcom_nandc 100% .* bch4$/);

  await exportTo(running, folder);
  expect(readFileSync(join(folder, 'whole_chip.bin')).equals(expected)).toBe(true);
  const report = JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8'));
  expect(report.partitions[0].correctedBits).toBe(info.correctedBits);
});

test('the form changes parameters, and the list works by keyboard', async ({ open }) => {
  const { correctedBits } = corpusSample('qcom-bch8-4k').info;
  const { page } = await open(corpus('qcom-bch8-4k'));
  const rows = presetList(page).locator('.preset > button');
  const mode = page.getByRole('group', { name: 'Preset parameters' }).getByRole('combobox', { name: 'ECC' });

  await expect(rows.first()).toContainText('100%');
  await page.getByLabel('Filter presets').focus();
  await page.keyboard.press('Tab');
  await page.keyboard.press('ArrowDown');
  await expect(rows.nth(1)).toBeFocused();
  await page.keyboard.press('Home');
  await page.keyboard.press('Enter');
  await expectCorrectedBits(page, correctedBits);
  await expect(mode).toHaveValue('bch8');
  await expect(presetList(page)).toContainText('Checked on independent data');

  await mode.selectOption('bch4');
  await expect(page.getByRole('status')).toContainText(/^[0-9.]{1,3}% valid/);
  await expect(page.getByRole('status')).not.toContainText('100%');
  await page.keyboard.press('Control+z');
  await expect(mode).toHaveValue('bch8');
  await expectCorrectedBits(page, correctedBits);

  const before = await configText(page).innerText();
  await page.getByLabel('Filter presets').fill('memory card');
  await expect(rows).toHaveCount(1);
  await rows.click();
  await expect(page.getByRole('alert')).toContainText('not 4096');
  expect(await configText(page).innerText()).toBe(before);
});

test('under wrong page sizes, the list finds the right ones', async ({ launch }) => {
  const { page } = await launch([corpus('qcom-bch8-4k'), '--page', '2048', '--oob', '64']);
  const { page: pageSize, oob, correctedBits } = corpusSample('qcom-bch8-4k').info;
  await expect(page.getByText(`scores are for pages of ${pageSize}+${oob} bytes`)).toBeVisible();
  await preset(page, 'qcom_nandc').click();
  await expectCorrectedBits(page, correctedBits);
  await expect(page.getByLabel('Page size')).toHaveValue(String(pageSize));
});

test('a preset follows the page sizes, also one that refused them at first', async ({ launch, folder }) => {
  const { page } = await launch([
    writeInto(folder, 'blank.bin', Buffer.alloc(4320, 0xff)),
    '--page',
    '4096',
    '--oob',
    '8',
  ]);
  await preset(page, 'qcom_nandc').click();
  await expect(page.getByRole('alert')).toContainText('needs 128 OOB bytes');
  await page.getByLabel('OOB size').fill('128');
  await expect(page.getByRole('status')).toContainText('8 erased');
  await page.getByLabel('Page size').fill('2048');
  await expect(page.getByRole('status')).toContainText('4 erased');
});

test('a chip identified on the welcome screen gives its geometry to the next dump', async ({ launch }) => {
  const { page } = await launch();
  await button(page, 'Identify chip…').click();
  await page
    .getByLabel('Hex bytes')
    .fill(Buffer.from(sharedBytes('records', 'onfi-micron-mt29f8g08abacawp', 'record.bin')).toString('hex'));
  await button(page, 'Apply geometry').click();
  await dropFiles(page, corpus('atmel-pmecc24-1k-4k'));
  await preset(page, 'atmel_pmecc').click();
  await expect(page.getByLabel('OOB size')).toHaveValue('224');
  await expect(page.getByRole('group', { name: 'ECC advisor' })).toContainText('8 bits in 512 bytes');
});

test("a chip's identity sets the geometry and feeds the ECC advisor", async ({ launch }) => {
  const running = await launch([corpus('qcom-bch8-4k'), '-c', 'qcom_nandc', '--ecc', 'bch4']);
  const { page } = running;
  const dialog = page.getByRole('dialog', { name: 'Identify chip' });
  await button(page, 'Identify chip…').click();

  await dialog.getByLabel('Hex bytes').fill('2c zz');
  await expect(dialog).toContainText('"zz" is not hex');
  await expect(button(dialog, 'Apply geometry')).toBeDisabled();
  await dialog.getByLabel('Hex bytes').fill('2c da 90 95 06');
  await expect(dialog).toContainText('2048 + 64 bytes');

  await running.answerDialog(sharedPath('records', 'onfi-micron-mt29f8g08abacawp', 'record.bin'));
  await button(dialog, 'Open file…').click();
  await expect(dialog).toContainText('MT29F8G08ABACAWP');
  await button(dialog, 'Apply geometry').click();
  await expect(page.getByLabel('Page size')).toHaveValue('4096');
  await expect(page.getByLabel('OOB size')).toHaveValue('224');

  const warning = page.getByText('The chip asks for 8 bits in 512 bytes, but this layout corrects only 4');
  await expect(warning).toBeVisible();
  await button(page, 'Weakest that meets it: bch8').click();
  await expect(warning).toBeHidden();
});
