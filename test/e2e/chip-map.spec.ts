import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { BAD_BLOCK, CORRECTED_BITS, FAILED, WORN_BLOCK, writeChip } from './support/chip';
import { cell, configText, dragBetween, expectCorrectedBits, typeInto } from './support/grid';
import { expect, test } from './support/fixtures';
import { button, field, showStage, unfoldSection } from './support/window';

const BLOCKS = 16;

const chipMap = (page: Page) => page.getByRole('slider', { name: 'Chip map' });
const legend = (page: Page) => page.getByRole('list', { name: 'Blocks by health', includeHidden: true });

/** So few blocks lie in one row, in cells of the size of the cursor and its gap. */
async function pointOfBlock(page: Page, block: number) {
  const { x, y } = (await chipMap(page).boundingBox())!;
  const { width, height } = (await page.locator('.chip-cursor').boundingBox())!;
  return [x + block * (width + 1), y + height / 2] as const;
}

async function inLayout(page: Page, work: () => Promise<unknown>) {
  await showStage(page, 'Layout');
  await work();
  await showStage(page, 'Chip');
}

test('the chip map shows health, jumps on a click, and takes bad blocks by hand', async ({
  open,
  folder,
}) => {
  const chip = writeChip(folder, { damaged: true });
  const { page } = await open(chip.dump, chip.config);
  await showStage(page, 'Chip');
  const status = page.getByRole('status');
  const failedBlock = Math.floor(FAILED.page / 64);
  await expect(legend(page).locator('li')).toHaveText([
    '3 erased',
    '8 clean',
    '2 corrected',
    '1 worn',
    '1 failed',
    '1 bad',
  ]);
  await expect(status).toContainText(/1 failed.*1 bad block/);
  for (const bar of [
    '1 flip: 1 codeword',
    '3 flips: 0 codewords',
    '8 flips: 1 codeword',
    'Beyond repair: 1 codeword',
  ]) {
    await expect(field(page, bar)).toBeAttached();
  }

  await page.mouse.click(...(await pointOfBlock(page, WORN_BLOCK + 0.5)));
  await expect(cell(page, 0, WORN_BLOCK * 64)).toBeInViewport();
  await expect(chipMap(page)).toHaveAttribute('aria-valuetext', /Block 3: worn, 8 flips/);

  await test.step('a failing block that is set bad no longer counts as a failure', async () => {
    for (let block = WORN_BLOCK; block < failedBlock; block++) await page.keyboard.press('ArrowRight');
    await page.keyboard.press('b');
    await inLayout(page, () => expect(configText(page)).toContainText(`bad_blocks = [${failedBlock}]`));
    await expect(status).toContainText(/0 failed.*2 bad blocks/);
    await expect(chipMap(page)).toHaveAttribute('aria-valuetext', /set bad by hand/);
    await button(page, `Mark block ${failedBlock} good`).click();
    await inLayout(page, () => expect(configText(page)).not.toContainText('bad_blocks ='));
    await expect(status).toContainText(/1 failed.*1 bad block/);
  });

  await test.step('a marked block is set good', async () => {
    await page.mouse.click(...(await pointOfBlock(page, BAD_BLOCK + 0.5)));
    await button(page, `Mark block ${BAD_BLOCK} good`).click();
    await expect(legend(page)).toContainText('4 erased');
    await inLayout(page, async () => {
      await unfoldSection(page, 'Bad blocks');
      await expect(field(page, 'Set good')).toHaveValue(String(BAD_BLOCK));
      await typeInto(page, 'Set bad', `12, ${BAD_BLOCK}`);
      await expect(field(page, 'Set good')).toHaveValue('');
    });
    await expect(legend(page)).toContainText('2 bad');
  });
});

test('partitions are added, renamed, resized, given a layout and exported', async ({ open, folder }) => {
  const chip = writeChip(folder);
  const { page, answerDialog } = await open(chip.dump, chip.config);
  const row = (name: string) =>
    page
      .getByRole('region', { name: 'Partitions panel' })
      .getByRole('button', { name: new RegExp(`^${name} `) });
  await expectCorrectedBits(page, CORRECTED_BITS);

  await showStage(page, 'Chip');
  await row('whole_chip').press('F2');
  await typeInto(page, 'Name', 'boot');
  await typeInto(page, 'End block', '1');
  await page.keyboard.press('Escape');
  await expect(row('boot')).toContainText(/Blocks 0–1\s+1 bit fixed/);
  await expect(legend(page)).toContainText('14 not covered');

  await button(page, 'Add partition').click();
  await typeInto(page, 'Name', 'system');
  await button(page, 'Give it its own layout').click();
  await page.keyboard.press('Escape');
  await expect(row('system')).toContainText(/Blocks 2–end\s+10 bits fixed/);

  const handle = (await page.getByRole('slider', { name: 'Last block of system' }).boundingBox())!;
  const grip = [handle.x + handle.width / 2, handle.y + handle.height / 2] as const;
  await dragBetween(page, grip, [(await pointOfBlock(page, 4))[0], grip[1]]);
  await expect(row('system')).toContainText(/Blocks 2–3\s+8 bits fixed/);

  await inLayout(page, () => field(page, 'Bit order').selectOption('lsb'));
  await expect(row('system')).toContainText('failed');
  await expect(row('boot')).toContainText('1 bit fixed');
  await page.keyboard.press('Control+Z');

  await field(page, 'Include boot').uncheck();
  await answerDialog(join(folder, 'out'));
  await button(page, 'Export').click();
  await expect(page.getByText('Export finished')).toBeVisible();
  expect(readdirSync(join(folder, 'out')).filter((name) => name.endsWith('.bin'))).toEqual(['system.bin']);
  const blockBytes = chip.data.length / BLOCKS;
  const written = readFileSync(join(folder, 'out', 'system.bin'));
  expect(written.equals(chip.data.subarray(2 * blockBytes, 4 * blockBytes))).toBe(true);
});
