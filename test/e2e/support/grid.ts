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
