/** Layouts that others wrote, worked out from what the window shows: no preset, no Detect, no typed offset. */
import type { Page } from '@playwright/test';
import { corpusSample, hasShared, sharedPath } from '../support/shared';
import { cell, dragInPicture, dragOver, expectCorrectedBits, pickBrush } from './support/grid';
import { expect, test } from './support/fixtures';
import { expectSavedConfigExports } from './support/round-trip';
import { button, field, hints } from './support/window';

test.skip(!hasShared, 'needs ../shared');

/** The bytes of page 0 that the grid marks as always FF, or as noisy like parity. */
async function markedColumns(page: Page, kind: 'idle' | 'noise'): Promise<number[]> {
  const cells = page.locator(`[data-page="0"] [data-column="${kind}"]`);
  await cells.first().waitFor({ state: 'attached' });
  return cells.evaluateAll((all) => all.map((each) => Number(each.dataset.offset)));
}

async function repeatAsProven(page: Page) {
  await expect(page.getByText('The copies decode with these strides.')).toBeVisible();
  await button(page, 'Repeat').click();
}

test('qcom-bch8-4k: data around a marker byte, then parity, eight times', async ({ open }) => {
  const { info, expected } = corpusSample('qcom-bch8-4k');
  const dump = sharedPath('corpus', 'qcom-bch8-4k', 'raw.bin');
  const running = await open(dump);
  const { page } = running;
  await expect(field(page, 'Page size')).toHaveValue('4096');

  const [gap, padding] = await markedColumns(page, 'idle');
  const [parity] = await markedColumns(page, 'noise');
  await dragOver(page, 0, gap);
  await dragOver(page, gap + 1, parity);
  await pickBrush(page, 'Parity');
  await dragOver(page, parity, padding);
  await expect(page.getByRole('status')).toContainText(/100% valid.*Part of each page/);

  await repeatAsProven(page);
  await expect(page.getByRole('status')).not.toContainText('Part of each page');
  await expectCorrectedBits(page, info.correctedBits);
  await expectSavedConfigExports(running, dump, expected);
});

test('atmel-pmecc4-2k: plain sectors, parity at the end, and the other bit order', async ({ open }) => {
  const { info, expected } = corpusSample('atmel-pmecc4-2k');
  const dump = sharedPath('corpus', 'atmel-pmecc4-2k', 'raw.bin');
  const running = await open(dump);
  const { page } = running;

  const [parity] = await markedColumns(page, 'noise');
  await dragInPicture(page, 0, 512, [0, 2112]);
  await page.keyboard.press('p');
  await button(page, 'OOB').click();
  await expect(cell(page, parity)).toBeInViewport();
  await dragOver(page, parity, info.page + info.oob - 1);

  await expect(hints(page)).toContainText('the parity of all 4 codewords. Keep its first 7 bytes.');
  await button(page, 'Shorten').click();
  await hints(page).getByRole('button', { name: 'Apply: Read bytes lowest bit first' }).click();
  await repeatAsProven(page);
  await expectCorrectedBits(page, info.correctedBits);
  await expectSavedConfigExports(running, dump, expected);
});
