import { appendFileSync, truncateSync } from 'node:fs';
import { BAD_BLOCK, FAILED, NEEDLE, writeChip } from './support/chip';
import { byteInfo, cell, dragOver, hexGrid, typeInto } from './support/grid';
import { expect, test } from './support/fixtures';
import { button, field, showStage } from './support/window';

const hex = (value: number) => value.toString(16).toUpperCase().padStart(2, '0');

test('the grid shows raw, corrected and user bytes, and finds its way about', async ({ open, folder }) => {
  const chip = writeChip(folder, { damaged: true });
  const { page, app } = await open(chip.dump, chip.config);
  const view = (name: string) => page.getByRole('radio', { name, exact: true }).click();
  const expectCursor = async (pageNumber: number, offset: number) => {
    await expect(byteInfo(page)).toContainText(`Page ${pageNumber}, byte ${offset} `);
    await expect(cell(page, offset, pageNumber)).toBeInViewport();
  };

  await test.step('views', async () => {
    await expect(cell(page, 5)).toHaveText(hex(chip.data[5]));
    await expect(cell(page, 5)).toHaveAttribute('data-flipped');
    await expect(hexGrid(page)).toContainText(chip.data.toString('latin1', 0, 16));
    await view('Raw');
    await expect(cell(page, 5)).toHaveText(hex(chip.data[5] ^ 1));
    await view('User');
    await expect(cell(page, 2047)).toHaveText(hex(chip.data[2047]));
    await expect(cell(page, 2048)).toHaveCount(0);
    await view('Corrected');
  });

  await test.step('copying', async () => {
    await page.keyboard.press('v');
    await dragOver(page, 4, 7);
    await page.keyboard.press('Control+c');
    const copied = () => app.evaluate(({ clipboard }) => clipboard.readText());
    await expect.poll(copied).toBe([...chip.data.subarray(4, 7)].map(hex).join(' '));
  });

  await test.step('go to, and hover', async () => {
    await typeInto(page, 'Go to', '3');
    await cell(page, 600, 3).hover();
    await expect(byteInfo(page)).toContainText(
      `data, codeword 2 (clean) · file 0x${hex(3 * 2112 + 600)} · output 0x${hex(3 * 2048 + 600)}`,
    );
    await page.mouse.move(0, 0);
    await typeInto(page, 'Go to', `block ${BAD_BLOCK}`);
    await expectCursor(BAD_BLOCK * 64, 0);
    await expect(hexGrid(page)).toContainText('bad block');
    await field(page, 'Unit of the place').selectOption('offset');
    await typeInto(page, 'Go to', '0x1880');
    await expectCursor(2, 2048);
    await expect(byteInfo(page)).toContainText('bad-block marker');
    await typeInto(page, 'Go to', 'page 1024');
    await expect(page.getByRole('alert')).toHaveText('The last page is 1,023.');
  });

  await test.step('corrected and failed codewords', async () => {
    await page.keyboard.press('F7');
    await expectCursor(200, 1600);
    await button(page, 'Next corrected codeword').click();
    await expectCursor(NEEDLE.page, NEEDLE.offset + 1);
    await page.keyboard.press('Shift+F7');
    await expectCursor(200, 1600);
    await page.keyboard.press('Shift+F8');
    await expectCursor(FAILED.page, FAILED.offset);
    await expect(byteInfo(page)).toContainText('codeword 3 (uncorrectable)');
  });

  await test.step('search', async () => {
    await typeInto(page, 'Search', NEEDLE.text);
    await expectCursor(NEEDLE.page, NEEDLE.offset);
    await page.keyboard.press('Control+Home');
    await expectCursor(0, 0);
    await field(page, 'Kind of pattern').selectOption('hex');
    await typeInto(page, 'Search', Buffer.from(NEEDLE.text).toString('hex'));
    await expectCursor(NEEDLE.page, NEEDLE.offset);
    await typeInto(page, 'Search', 'de ad be ef');
    await expect(page.getByText('Not found')).toBeVisible();
  });
});

test('a dump of 64 GiB is scrolled to its last page', async ({ open, folder }) => {
  const chip = writeChip(folder);
  const lastPage = Math.floor(2 ** 36 / 2112) - 1;
  truncateSync(chip.dump, lastPage * 2112);
  appendFileSync(chip.dump, Buffer.alloc(2112, 0xa5));
  const { page } = await open(chip.dump, chip.config);
  await expect(cell(page, 0)).toHaveText(hex(chip.data[0]));
  await expect(page.getByRole('status')).toContainText('Estimate');
  await showStage(page, 'Chip');
  await expect(page.getByRole('list', { name: 'Blocks by health' })).toContainText(/not scanned.*clean/);

  await page.keyboard.press('Control+End');
  await expect(cell(page, 2111, lastPage)).toBeInViewport();
  await expect(cell(page, 2111, lastPage)).toHaveText('A5');
  await expect(byteInfo(page)).toContainText(`file 0x${hex((lastPage + 1) * 2112 - 1)}`);

  await test.step('the wheel moves by rows, in the middle too', async () => {
    await typeInto(page, 'Go to', '20000000');
    await expect(cell(page, 0, 20_000_000)).toBeInViewport();
    await hexGrid(page).hover();
    await page.mouse.wheel(0, -100);
    await expect(cell(page, 2111, 19_999_999)).toBeInViewport();
    await expect(cell(page, 0, 20_000_000)).toBeInViewport();
  });

  await test.step('the scroll bar spans the dump', async () => {
    await hexGrid(page).evaluate((grid) => grid.scrollTo(0, grid.scrollHeight));
    await expect(cell(page, 2111, lastPage)).toBeInViewport();
    await hexGrid(page).evaluate((grid) => grid.scrollTo(0, 0));
    await expect(cell(page, 0)).toBeInViewport();
  });
});
