import { expect, type Page } from '@playwright/test';

export const cell = (page: Page, offset: number, pageNumber = 0) =>
  page.locator(`[data-page="${pageNumber}"] [data-offset="${offset}"]`);

export const configText = (page: Page) => page.getByLabel('Config', { exact: true });

export const pickBrush = (page: Page, name: string) =>
  page.getByRole('toolbar', { name: 'Brushes' }).getByRole('button', { name, exact: true }).click();

/** Drags over bytes `[start, end)` of page 0. */
export async function dragOver(page: Page, start: number, end: number) {
  await cell(page, start).hover();
  await page.mouse.down();
  await cell(page, end - 1).hover();
  await page.mouse.up();
}

export async function typeInto(page: Page, label: string, text: string) {
  const field = page.getByLabel(label, { exact: true });
  await field.fill(text);
  await field.press('Enter');
}

export async function expectCorrectedBits(page: Page, bits: number) {
  await expect(page.locator('[data-step="exact"]')).toBeVisible();
  await expect(page.getByRole('status')).toContainText(
    new RegExp(`\\b${bits.toLocaleString('en')} bits? corrected`),
  );
}

export const hexGrid = (page: Page) => page.getByRole('grid', { name: 'Hex grid' });
export const byteInfo = (page: Page) => page.locator('.byte-info');
export const picture = (page: Page) => page.getByRole('application', { name: 'Page picture' });

/** The point of the picture's pixels at a byte offset, while it shows bytes `[first, end)`. */
export async function pointInPicture(page: Page, offset: number, [first, end]: [number, number]) {
  const { x, y, width, height } = (await picture(page).boundingBox())!;
  return [x + Math.max(1, ((offset - first) / (end - first)) * width), y + height - 20] as const;
}

export async function dragBetween(
  page: Page,
  from: readonly [number, number],
  to: readonly [number, number],
) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

export async function dragInPicture(page: Page, start: number, end: number, shown: [number, number]) {
  await dragBetween(page, await pointInPicture(page, start, shown), await pointInPicture(page, end, shown));
}
