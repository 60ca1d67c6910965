import { existsSync, mkdirSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Encoder } from '../../core/ecc/encoder';
import { isMounted, unmount, whyNoMounting } from '../support/mounting';
import { BLOCK, LAYOUT, RAW_PAGE, randomData, rawImage, ruin, writeChip } from '../support/small-chip';
import { expectCorrectedBits } from './support/grid';
import { expect, test } from './support/fixtures';
import {
  answerPrompts,
  dropFiles,
  exportTo,
  jobCard,
  pickMenuItem,
  sha256,
  writeInto,
} from './support/tools';
import { button } from './support/window';

const DATA = randomData(2);
const RAW = rawImage(DATA);
const FLIPS = RAW.length / RAW_PAGE;

const holds = (path: string, bytes: Uint8Array) => readFileSync(path).equals(bytes);

function subfolder(folder: string, name: string) {
  mkdirSync(join(folder, name));
  return join(folder, name);
}

test('an export withholds failed data, asks before replacing, and can add the spare', async ({
  open,
  folder,
}) => {
  const partitions = ['good', 'worn'].map((name, block) => ({
    name,
    startBlock: block,
    endBlock: block,
    layout: LAYOUT.name,
  }));
  const { dump, config } = writeChip(folder, ruin(RAW, 70, 1), { layouts: [LAYOUT], partitions });
  const out = subfolder(folder, 'out');
  const running = await open(dump, config);
  const { page } = running;

  await exportTo(running, out, 'incomplete');
  expect(holds(join(out, 'good.bin'), DATA.subarray(0, BLOCK))).toBe(true);
  expect(existsSync(join(out, 'worn.bin'))).toBe(false);

  const declined = await answerPrompts(running, 'Cancel');
  await button(page, 'Write anyway').click();
  await expect.poll(declined).toEqual([expect.stringMatching(/^Replace/)]);
  await expect(jobCard(page)).toContainText('Export incomplete');
  expect(existsSync(join(out, 'worn.bin'))).toBe(false);

  await answerPrompts(running, 'Replace');
  await button(page, 'Write anyway').click();
  await expect(jobCard(page)).toContainText(/finished, with uncorrectable data.*odds of 1 in/);
  expect(readFileSync(join(out, 'worn.bin')).length).toBe(BLOCK);

  const opened = await running.app.evaluateHandle(({ shell }) => {
    const paths: string[] = [];
    shell.openPath = async (path) => (paths.push(path), '');
    return paths;
  });
  await button(page, 'View report').click();
  await expect.poll(() => opened.jsonValue()).toEqual([join(out, 'report.html')]);

  const withSpare = subfolder(folder, 'spare');
  await page.keyboard.press('Control+Shift+e');
  await page.getByRole('dialog').getByLabel('worn').uncheck();
  await page.getByLabel('With spare bytes').check();
  await running.answerDialog(withSpare);
  await button(page, 'Export to a folder…').click();
  await expect(jobCard(page).getByRole('heading')).toHaveText('Export finished');
  expect(readdirSync(withSpare).filter((name) => name.endsWith('.bin'))).toEqual(['good.bin']);
  expect(holds(join(withSpare, 'good.bin'), new Encoder(LAYOUT).encode(DATA.subarray(0, BLOCK), 0))).toBe(
    true,
  );
});

test('a finished export shows its dump and hashes, and goes when another dump opens', async ({
  open,
  folder,
}) => {
  const { dump, config } = writeChip(folder, RAW);
  const out = subfolder(folder, 'out');
  const running = await open(dump, config);
  const card = jobCard(running.page);

  await exportTo(running, out);
  const [file] = readdirSync(out).filter((name) => name.endsWith('.bin'));
  await expect(card).toContainText(`From ${basename(dump)} to ${out}`);
  await expect(card).toContainText(sha256(join(out, file)));

  await dropFiles(running.page, writeInto(folder, 'other.bin', RAW));
  await expect(card).toBeHidden();
});

test('a cancelled export leaves no file', async ({ open, folder }) => {
  const { dump, config } = writeChip(folder, RAW);
  // Sparse, and far too long to finish first.
  truncateSync(dump, 8_000_000 * RAW_PAGE);
  const out = subfolder(folder, 'out');
  const running = await open(dump, config);
  const { page } = running;

  await running.answerDialog(out);
  await button(page, 'Export').click();
  await expect(jobCard(page).getByRole('progressbar')).toHaveAttribute('aria-valuenow');
  await button(jobCard(page), 'Cancel').click();
  await expect(jobCard(page)).toContainText('Export cancelled');
  expect(readdirSync(out)).toEqual([]);
});

test('user data is encoded and a dump repaired, but never over the dump', async ({ open, folder }) => {
  const { dump, config } = writeChip(folder, RAW);
  const clean = new Encoder(LAYOUT).encode(DATA, 0);
  const running = await open(dump, config);
  const { page } = running;

  await pickMenuItem(running, 'encode');
  await running.answerDialog(writeInto(folder, 'data.bin', DATA));
  await button(page, 'Choose file…').click();
  await expect(page.getByRole('dialog')).toContainText('data.bin');
  await running.answerDialog(join(folder, 'encoded.bin'));
  await button(page, 'Write raw image…').click();
  await expect(jobCard(page)).toContainText('Encoding finished');
  expect(holds(join(folder, 'encoded.bin'), clean)).toBe(true);

  await running.answerDialog(join(folder, 'repaired.bin'));
  await pickMenuItem(running, 'repair');
  await expect(jobCard(page)).toContainText(`${FLIPS} bits corrected`);
  expect(holds(join(folder, 'repaired.bin'), clean)).toBe(true);

  await running.answerDialog(dump);
  await pickMenuItem(running, 'repair');
  await expect(jobCard(page)).toContainText('Repair failed');
  expect(holds(dump, RAW)).toBe(true);
});

test('reads that each fail somewhere merge into one that decodes', async ({ open, folder }) => {
  const { dump, config } = writeChip(folder, ruin(RAW, 3, 0));
  const running = await open(dump, config);
  const { page } = running;
  await expect(page.getByRole('status')).toContainText('1 failed');

  await pickMenuItem(running, 'merge');
  await expect(button(page, 'Merge to a file…')).toBeDisabled();
  await running.answerDialog(writeInto(folder, 'second.bin', ruin(RAW, 9, 2)));
  await button(page, 'Add reads…').click();
  await expect(page.getByRole('list', { name: 'Reads' }).getByRole('listitem')).toHaveCount(2);
  await running.answerDialog(join(folder, 'merged.bin'));
  await button(page, 'Merge to a file…').click();
  await expect(jobCard(page).getByRole('row', { name: /^second\.bin 1 / })).toBeVisible();
  await expect(jobCard(page).getByRole('row', { name: 'Still lost 0' })).toBeVisible();

  await button(page, 'Open it').click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('merged.bin');
  await exportTo(running, folder);
  expect(holds(join(folder, 'whole_chip.bin'), DATA)).toBe(true);
});

test('a mount serves corrected bytes until it is unmounted or the app quits', async ({ launch, folder }) => {
  const obstacle = whyNoMounting();
  test.skip(obstacle !== undefined, obstacle);
  const { dump, config } = writeChip(folder, RAW);
  const mountPoint = subfolder(folder, 'mounted');
  const running = await launch([dump, '-c', config]);
  const { page } = running;
  await expectCorrectedBits(page, FLIPS);

  try {
    await pickMenuItem(running, 'mount');
    await running.answerDialog(folder);
    await button(page, 'Mount in a folder…').click();
    await expect(page.getByRole('alert')).toContainText('empty');

    await running.answerDialog(mountPoint);
    await button(page, 'Mount in a folder…').click();
    await expect(button(page, 'Unmount')).toBeVisible();
    expect(holds(join(mountPoint, 'whole_chip'), DATA)).toBe(true);
    await button(page, 'Unmount').click();
    await expect.poll(() => isMounted(mountPoint)).toBe(false);

    await expect(button(page, 'Unmount')).toBeHidden();
    await button(page, 'Mount in a folder…').click();
    await expect(button(page, 'Unmount')).toBeVisible();
    await Promise.all([running.app.waitForEvent('close'), pickMenuItem(running, 'closeWindow')]);
    expect(isMounted(mountPoint)).toBe(false);
  } finally {
    unmount(mountPoint);
  }
});
