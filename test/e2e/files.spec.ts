import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Locator, Page } from '@playwright/test';
import { hasShared, sharedJson, sharedPath } from '../support/shared';
import { PAGE, randomData, rawImage, writeChip } from '../support/small-chip';
import { expectNoViolations } from './support/axe';
import { FILES, MARKUP, writeFileChip } from './support/file-chip';
import { choice, details, entry, fileSearch, fileTree, preview } from './support/files';
import { expect, test } from './support/fixtures';
import { byteInfo, cell, hexGrid, typeInto } from './support/grid';
import { answerPrompts, jobCard, sha256 } from './support/tools';
import { button, field, showStage } from './support/window';

const DISCOVERY_MS = 90_000;

function newFolder(folder: string, name: string) {
  mkdirSync(join(folder, name));
  return join(folder, name);
}

/** The entries in files.json for which something was written. */
const savedIn = (out: string) =>
  JSON.parse(readFileSync(join(out, 'files.json'), 'utf8'))
    .fileSystems.flatMap(({ entries }) => entries)
    .filter(({ file }) => file !== null);

/** One that Linux deleted, and whose path no other file of the chip has had. */
function deletedFileOf(chip: string) {
  const { fileSystems } = sharedJson('chips', chip, 'expected.json');
  const paths = fileSystems.flatMap(({ entries, deleted, earlierVersions }) => [
    ...Object.keys(entries),
    ...[...deleted, ...earlierVersions].map(({ path }) => path),
  ]);
  return fileSystems
    .flatMap(({ deleted }) => deleted)
    .find(
      ({ path, onChip, nameOnChip }) =>
        onChip && nameOnChip && paths.filter((each) => each === path).length === 1,
    );
}

function expectSaved(out: string, wanted: { path: string; sha256: string }) {
  const saved = savedIn(out).filter(({ state }) => state !== 'earlier');
  expect(saved).toMatchObject([{ path: wanted.path, state: 'deleted' }]);
  expect(sha256(join(out, saved[0].file))).toBe(wanted.sha256);
}

async function tabTo(page: Page, target: Locator, key = 'Tab') {
  const hasFocus = () => target.evaluate((element) => element.contains(document.activeElement));
  for (let stop = 0; stop < 40 && !(await hasFocus()); stop++) await page.keyboard.press(key);
  expect(await hasFocus(), `${target} is reached by ${key}`).toBe(true);
}

test('the mouse goes from an unknown chip to a saved deleted file, and to two versions side by side', async ({
  open,
  folder,
}) => {
  test.skip(!hasShared, 'needs ../shared');
  const wanted = deletedFileOf('hamming-2k');
  const running = await open(sharedPath('chips', 'hamming-2k', 'raw.bin.gz'));
  const { page } = running;

  await button(page, 'Find the files').click();
  await expect(page.getByRole('list', { name: 'Steps to the files' })).toContainText('Hamming', {
    timeout: DISCOVERY_MS,
  });
  await choice(page, 'Deleted').click({ timeout: DISCOVERY_MS });
  await fileSearch(page).fill(wanted.path);
  await entry(page, basename(wanted.path)).click();
  await expect(details(page)).toContainText(wanted.sha256);
  await running.answerDialog(folder);
  await button(page, 'Save…').click();
  await expect(jobCard(page).getByRole('heading')).toHaveText('Extraction finished');
  expectSaved(folder, wanted);

  await choice(page, 'All').click();
  await fileSearch(page).fill('/logs/system.log');
  await entry(page, 'system.log').filter({ hasText: 'versions' }).first().click();
  await choice(preview(page), 'Versions').click();
  await expect(preview(page).locator('ins').first()).toBeAttached();
  await expect(preview(page)).toContainText(/lines alike/);
  await expectNoViolations(page);
});

test('the keyboard alone goes from an unknown chip to a saved deleted file', async ({ open, folder }) => {
  test.skip(!hasShared, 'needs ../shared');
  const wanted = deletedFileOf('yaffs2-2k');
  const running = await open(sharedPath('chips', 'yaffs2-2k', 'raw.bin.gz'));
  const { page } = running;

  await page.keyboard.press('Control+3');
  await expect(fileTree(page)).toBeFocused({ timeout: DISCOVERY_MS });
  await page.keyboard.press('Control+f');
  await page.keyboard.type(`${wanted.path}\n`);
  await expect(details(page)).toContainText('deleted');
  await running.answerDialog(folder);
  await tabTo(page, button(page, 'Save…'));
  await page.keyboard.press('Enter');
  await expect(jobCard(page).getByRole('heading')).toHaveText('Extraction finished');
  expectSaved(folder, wanted);
});

test('a damaged file leads to its codeword and back, by mouse and by keyboard, and axe passes every stage', async ({
  open,
  folder,
}) => {
  const { dump, config, failed } = writeFileChip(folder);
  const { page } = await open(dump, config);
  const atFailure = new RegExp(
    `Page ${failed.page}, .*codeword ${failed.codeword + 1} \\(uncorrectable\\).*/var/log/messages`,
  );

  await test.step('by keyboard', async () => {
    await page.keyboard.press('Control+3');
    await expect(fileTree(page)).toBeFocused();
    await expect(entry(page, 'var')).toHaveAccessibleName(/holds damaged files/);
    for (const key of ['v', 'ArrowRight', 'ArrowRight', 'Enter', 'End']) await page.keyboard.press(key);
    await expect(entry(page, 'messages')).toHaveAttribute('aria-selected', 'true');
    await expect(preview(page).locator('mark[data-damaged]')).toBeInViewport();
    await expectNoViolations(page);
    await tabTo(page, page.getByRole('list', { name: 'Damage' }));
    await page.keyboard.press('Enter');
    await expect(hexGrid(page)).toBeFocused();
    await expect(byteInfo(page)).toContainText(atFailure);
    await expectNoViolations(page);
    await page.keyboard.press('Control+4');
    await expect(page.getByRole('region', { name: 'Evidence' })).toContainText(sha256(dump));
    await expectNoViolations(page);
  });

  await test.step('by mouse', async () => {
    await showStage(page, 'Files');
    await entry(page, 'etc').click();
    await entry(page, 'hosts').click();
    await choice(page, 'Damaged').click();
    await expect(fileTree(page).getByRole('treeitem')).toHaveCount(4);
    await entry(page, 'messages').click();
    await button(page, 'Show on the chip').click();
    await expect(byteInfo(page)).toContainText(atFailure);
    await page.getByRole('radio', { name: /^Failed/ }).click();
    await expect(page.getByRole('list', { name: 'Failed codewords' })).toContainText(
      `Page ${failed.page}, codeword ${failed.codeword + 1}`,
    );
  });
});

test('files show as text, hex and pictures, never as markup, and are found by content', async ({
  open,
  folder,
}) => {
  const { dump, config, data } = writeFileChip(folder);
  const { page } = await open(dump, config);
  const pick = async (name: string) => {
    await fileSearch(page).fill(name);
    await page.keyboard.press('Enter');
  };
  await showStage(page, 'Files');

  await pick('.html');
  await expect(preview(page)).toContainText(MARKUP);
  await expect(page.locator('#planted')).toHaveCount(0);

  await pick('icon');
  await expect(preview(page).getByRole('img', { name: 'The file as a picture' })).toBeVisible();
  await expect(preview(page)).toContainText(`${FILES['share/icon.png'].readUInt32BE(16)} ×`);

  await test.step('a byte in hex leads to that byte on the chip', async () => {
    await pick('table');
    await preview(page).getByRole('application').press('End');
    await preview(page).locator('[data-byte="199990"]').first().click();
    await expect(preview(page).locator('[data-chosen]').first()).toHaveText(
      (199_990 % 251).toString(16).toUpperCase(),
    );
    await page.keyboard.press('Control+j');
    const stored = data.indexOf(FILES['share/table.bin']) + 199_990;
    await expect(byteInfo(page)).toContainText(`Page ${Math.floor(stored / PAGE)}, byte ${stored % PAGE} `);
  });

  await test.step('a hit leads to its bytes, and the selection follows to its file', async () => {
    await page.getByRole('radio', { name: /^Hits/ }).click();
    await typeInto(page, 'Find every match', 'LocalHost'.toLowerCase());
    await page.getByRole('list', { name: 'Search hits' }).getByRole('button').click();
    const stored = data.indexOf('localhost');
    await cell(page, stored % PAGE, Math.floor(stored / PAGE)).hover();
    await expect(byteInfo(page)).toContainText('/etc/hosts');
    await showStage(page, 'Files');
    await expect(entry(page, 'hosts')).toHaveAttribute('aria-selected', 'true');
  });

  await field(page, 'Search for').selectOption('text');
  await typeInto(page, 'Search the files', 'Entry 7777 ');
  await page.getByRole('list', { name: 'Search hits' }).getByRole('button').click();
  await expect(preview(page).locator('mark[data-chosen]')).toHaveText('Entry 7777 ');
  await expect(preview(page).locator('mark[data-chosen]')).toBeInViewport();
});

test('an extraction withholds a damaged file until asked, and a selection saves only itself', async ({
  open,
  folder,
}) => {
  const { dump, config } = writeFileChip(folder);
  const [all, some] = [newFolder(folder, 'all'), newFolder(folder, 'some')];
  const running = await open(dump, config);
  const { page } = running;
  const filesIn = (out: string) => savedIn(out).flatMap(({ type, path }) => (type === 'file' ? path : []));
  await showStage(page, 'Files');

  await running.answerDialog(all);
  await button(page, 'Extract').click();
  await expect(jobCard(page)).toContainText(/Extraction incomplete.*1 damaged file/);
  expect(filesIn(all)).toHaveLength(Object.keys(FILES).length - 1);
  await answerPrompts(running, 'Replace');
  await button(page, 'Write anyway').click();
  await expect(jobCard(page).getByRole('heading')).toHaveText('Extraction finished, with uncorrectable data');
  expect(filesIn(all)).toContain('/var/log/messages');

  await entry(page, 'etc').click();
  await entry(page, 'hosts').click();
  await entry(page, 'share').click({ modifiers: ['Control'] });
  await running.answerDialog(some);
  await button(page, 'Save 2…').click();
  await expect(jobCard(page)).toContainText(`to ${some}`);
  expect(filesIn(some)).toEqual(['/etc/hosts', '/share/icon.png', '/share/table.bin']);
  expect(existsSync(join(some, 'whole_chip.bin'))).toBe(false);
});

test('a chip with no file system says so, and offers the ways on', async ({ open, folder }) => {
  const { dump, config } = writeChip(folder, rawImage(randomData(1)));
  const { page } = await open(dump, config);
  await showStage(page, 'Files');
  await expect(page.getByRole('list', { name: 'Steps to the files' })).toContainText(
    'No file system or container was found',
  );
  await expectNoViolations(page);
  await button(page, 'Work on the layout').click();
  await expect(hexGrid(page)).toBeVisible();
});
