import type { Page } from '@playwright/test';
import { writeChip } from './support/chip';
import {
  byteInfo,
  cell,
  configText,
  dragBetween,
  dragInPicture,
  expectCorrectedBits,
  picture,
  pointInPicture,
} from './support/grid';
import { expect, test } from './support/fixtures';
import { button, field } from './support/window';

const WHOLE_PAGE: [number, number] = [0, 2112];
const AROUND_OOB: [number, number] = [2032, 2112];

const panel = (page: Page) => page.getByRole('region', { name: 'Page picture panel' });

/** How much ink each of the canvas's pixel columns has, among the pages. */
const inkOfColumns = (page: Page) =>
  picture(page)
    .locator('canvas')
    .evaluate((canvas: HTMLCanvasElement) => {
      const { width, height } = canvas;
      const { data } = canvas.getContext('2d')!.getImageData(0, height - 20, width, 20);
      const ink = Array<number>(width).fill(0);
      for (let pixel = 0; pixel < width * 20; pixel++) ink[pixel % width] += data[4 * pixel + 3];
      return ink;
    });

test('the picture shows the columns, takes paint, and refolds with the page size', async ({
  launch,
  folder,
}) => {
  const { page } = await launch(writeChip(folder).bare);
  await cell(page, 2060).and(page.locator('[data-column=noise]')).waitFor({ state: 'attached' });

  await test.step('the strip tells the run under the pointer', async () => {
    await page.mouse.move(...(await pointInPicture(page, 2090, WHOLE_PAGE)));
    await expect(panel(page)).toContainText('run [2060, 2112), 52 bytes');
  });

  await test.step('erased columns are blank only in the right page size', async () => {
    const blankColumns = async () => (await inkOfColumns(page)).filter((ink) => ink === 0).length;
    await expect.poll(blankColumns).toBeGreaterThan(1);
    await field(page, 'OOB size').fill('100');
    await expect.poll(blankColumns).toBe(0);
    await field(page, 'OOB size').fill('64');
    await expect.poll(blankColumns).toBeGreaterThan(1);
  });

  await test.step('a drag snaps to a sector, and zoomed in to a byte', async () => {
    await dragInPicture(page, 0, 516, WHOLE_PAGE);
    await expect(configText(page)).toContainText('ecc_protected_data = [[[0, 512]]]');
    await page.keyboard.press('p');
    await button(page, 'OOB').click();
    await expect(button(page, 'Bits')).toHaveAttribute('aria-pressed', 'true');
    await dragInPicture(page, 2060, 2073, AROUND_OOB);
    await expectCorrectedBits(page, 1);
  });

  await test.step('an edge is dragged above the pages', async () => {
    const { y } = (await picture(page).boundingBox())!;
    const above = async (offset: number) =>
      [(await pointInPicture(page, offset, AROUND_OOB))[0], y + 50] as const;
    await dragBetween(page, await above(2073), await above(2075));
    await expect(configText(page)).toContainText('ecc = [[[2060, 2075]]]');
  });

  await test.step('keys zoom and pan, and a click takes the grid along', async () => {
    await picture(page).press('0');
    await expect(button(page, 'Bits')).toHaveAttribute('aria-pressed', 'false');
    await picture(page).press('PageDown');
    await page.mouse.move(0, 0);
    await expect(panel(page)).toContainText(/pages [1-9]\d+–/);
    await page.mouse.click(...(await pointInPicture(page, 1050, WHOLE_PAGE)));
    await expect(byteInfo(page)).toContainText(/Page [1-9]\d+, byte 10[45]\d/);
  });
});
