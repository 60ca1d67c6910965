/** Places where a new user is easily misled. */
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Encoder } from '../../core/ecc/encoder';
import { byteRange } from '../../core/layout/ranges';
import { hasShared, sharedPath } from '../support/shared';
import { BLOCK, LAYOUT, RAW_PAGE, randomData, rawImage, ruin, writeChip } from '../support/small-chip';
import { expect, test } from './support/fixtures';
import { byteInfo, cell, expectCorrectedBits, hexGrid, typeInto } from './support/grid';
import {
  answerPrompts,
  detectPanel,
  dropFiles,
  exportTo,
  jobCard,
  pickMenuItem,
  writeInto,
} from './support/tools';
import { button, field, showStage } from './support/window';

const DATA = randomData(4);
const RAW = rawImage(DATA);
const CONFIG = {
  layouts: [LAYOUT],
  partitions: ['boot', 'system'].map((name, i) => ({
    name,
    startBlock: 2 * i,
    endBlock: 2 * i + 1,
    layout: LAYOUT.name,
  })),
};

const partition = (page, name: string) =>
  page
    .getByRole('region', { name: 'Partitions panel' })
    .getByRole('button', { name: new RegExp(`^${name} `) });

test("each page in view is read through its own partition's layout", async ({ open }) => {
  test.skip(!hasShared, 'needs ../shared');
  const inCase = (name: string) => sharedPath('nandtool', 'cases', 'Toyota_Touch_2_Go', name);
  const { page } = await open(inCase('raw.bin'), inCase('config.toml'));
  await typeInto(page, 'Go to', '63');
  await hexGrid(page).hover();
  await expect(async () => {
    await page.mouse.wheel(0, 150);
    await expect(cell(page, 64, 64)).toBeInViewport({ timeout: 200 });
  }).toPass();
  await cell(page, 64, 64).hover();
  await expect(byteInfo(page)).toContainText(/Page 64, byte 64 .*\((clean|corrected).* output 0x/);
});

test('the hover line names a flipped bit, and explains a marker swap', async ({ open, folder }) => {
  const layout = { ...LAYOUT, swaps: [[5, 2048]] };
  const raw = new Encoder(layout).encode(DATA, 0);
  raw[9] ^= 0x20;
  const { dump, config } = writeChip(folder, raw, { ...CONFIG, layouts: [layout] });
  const { page } = await open(dump, config);
  const [stored, corrected] = [raw[9], DATA[9]].map((byte) =>
    byte.toString(16).toUpperCase().padStart(2, '0'),
  );
  await cell(page, 9).hover();
  await expect(byteInfo(page)).toContainText(`bit 5 flipped: ${stored} → ${corrected}`);
  await cell(page, 5).hover();
  await expect(byteInfo(page)).toContainText(/swapped.* byte 2048/);
});

test('fields say why they refuse, Escape takes typing back, and neighbours follow a border', async ({
  open,
  folder,
}) => {
  const { dump, config } = writeChip(folder, RAW, CONFIG);
  const { page } = await open(dump, config);
  const statusBar = page.getByRole('contentinfo');

  await field(page, 'OOB size').fill('128');
  await expect(statusBar).toContainText('edited');
  await page.keyboard.press('Escape');
  await expect(field(page, 'OOB size')).toHaveValue('64');
  await expect(statusBar).not.toContainText('edited');

  await showStage(page, 'Chip');
  await partition(page, 'system').press('F2');
  await typeInto(page, 'Name', 'boot');
  await expect(page.getByRole('alert')).toHaveText('Another partition has this name.');
  await page.keyboard.press('Escape');
  await typeInto(page, 'End block', '1');
  await expect(page.getByRole('alert')).toContainText('cannot end before its start');
  await page.keyboard.press('Escape');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('alert')).toHaveCount(0);

  await partition(page, 'boot').click();
  await page.getByRole('slider', { name: 'Last block of boot' }).press('ArrowRight');
  await expect(partition(page, 'system')).toContainText('Blocks 3–3');
  await page.keyboard.press('Control+z');
  await expect(statusBar).not.toContainText('edited');
});

test('Detect works on a partition that has a layout of its own', async ({ open, folder }) => {
  const weaker = new Encoder({
    ...LAYOUT,
    code: { ...LAYOUT.code, t: 4 },
    codewords: LAYOUT.codewords.map(({ message }, i) => ({
      message,
      parity: [byteRange(2084 + 7 * i, 2091 + 7 * i)],
    })),
  });
  const raw = Buffer.concat([weaker.encode(DATA.subarray(0, 2 * BLOCK), 0), RAW.subarray(128 * RAW_PAGE)]);
  const { dump, config } = writeChip(folder, raw, CONFIG);
  const { page } = await open(dump, config);
  await partition(page, 'boot').press('F2');
  await button(page, 'Give it its own layout').click();
  await page.keyboard.press('Escape');
  await button(page, 'Detect').click();
  await expect(detectPanel(page)).toContainText('Only in boot');
  await button(detectPanel(page), 'Apply').click({ timeout: 90_000 });
  await expectCorrectedBits(page, 128);
  await expect(page.getByRole('status')).toContainText('100% valid');
});

test("an export is repeated after a rename, and with the folder's own config open", async ({
  open,
  folder,
}) => {
  const { dump, config } = writeChip(folder, ruin(RAW, 200, 1), CONFIG);
  const out = join(folder, 'out');
  mkdirSync(out);
  const running = await open(dump, config);
  const { page } = running;
  await exportTo(running, out, 'incomplete');

  await partition(page, 'system').press('F2');
  await typeInto(page, 'Name', 'renamed');
  await page.keyboard.press('Escape');
  await answerPrompts(running, 'Replace');
  await button(page, 'Write anyway').click();
  await expect(jobCard(page)).toContainText('finished, with uncorrectable data');
  expect(readFileSync(join(out, 'renamed.bin')).length).toBe(2 * BLOCK);

  await answerPrompts(running, 'Discard');
  await dropFiles(page, join(out, 'report.toml'));
  await expect(page.getByRole('contentinfo')).toContainText('report.toml');
  await answerPrompts(running, 'Replace');
  await exportTo(running, out, 'incomplete');
});

test('reads of one name are told apart, and stay listed after a merge that fails', async ({
  open,
  folder,
}) => {
  const { dump, config } = writeChip(folder, RAW);
  mkdirSync(join(folder, 'other'));
  const running = await open(dump, config);
  const { page } = running;
  const reads = page.getByRole('list', { name: 'Reads' }).getByRole('listitem');

  await pickMenuItem(running, 'merge');
  await running.answerDialog(writeInto(folder, 'other/dump.bin', RAW));
  await button(page, 'Add reads…').click();
  await expect(reads.last()).toContainText(join(folder, 'other'));
  await running.answerDialog(dump);
  await button(page, 'Merge to a file…').click();
  await expect(jobCard(page)).toContainText('Merge failed');
  await pickMenuItem(running, 'merge');
  await expect(reads).toHaveCount(2);
});

test('a dump shorter than a page says so, and one of a single block has a small cell', async ({
  open,
  folder,
}) => {
  const { page } = await open(writeInto(folder, 'five.bin', 'short'));
  await typeInto(page, 'Go to', '1');
  await expect(page.getByRole('alert')).toHaveText('The dump is shorter than one page.');

  const { dump, config } = writeChip(folder, RAW.subarray(0, 64 * RAW_PAGE));
  await dropFiles(page, dump, config);
  await expectCorrectedBits(page, 64);
  await showStage(page, 'Chip');
  expect((await page.locator('.chip-cursor').boundingBox())!.width).toBeLessThan(60);
});
