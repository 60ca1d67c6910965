import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { RAW_PAGE, randomData, rawImage, writeChip } from '../support/small-chip';
import { configText, dragOver, expectCorrectedBits, typeInto } from './support/grid';
import { expect, test } from './support/fixtures';
import { answerPrompts, dropFiles, exportTo, writeInto } from './support/tools';
import { button } from './support/window';

const RAW = rawImage(randomData(2));
const FLIPS = RAW.length / RAW_PAGE;
const EDIT = '[0, 16]';

test('unsaved edits are lost only after a prompt', async ({ launch, folder }) => {
  const { dump } = writeChip(folder, RAW);
  const other = writeInto(folder, 'other.bin', RAW);
  const running = await launch([dump]);
  const { app, page } = running;
  await dragOver(page, 0, 16);
  await expect(page).toHaveTitle('• dump.bin – nandscope');

  const asked = await answerPrompts(running, 'Cancel');
  await dropFiles(page, other);
  await expect.poll(asked).toHaveLength(1);
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await expect.poll(asked).toHaveLength(2);
  await expect(configText(page)).toContainText(EDIT);

  await answerPrompts(running, 'Discard');
  await dropFiles(page, other);
  await expect(page).toHaveTitle('other.bin – nandscope');

  await dragOver(page, 0, 16);
  await expect(page).toHaveTitle(/^•/);
  await answerPrompts(running, 'Save');
  await running.answerDialog(join(folder, 'saved.toml'));
  const closed = app.waitForEvent('close');
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await closed;
  expect(readFileSync(join(folder, 'saved.toml'), 'utf8')).toContain(EDIT);
  expect(
    readdirSync(running.userData, { recursive: true }).filter((name) => /^recovery./.test(name)),
  ).toEqual([]);
});

test('edits come back after the app is killed', async ({ launch, folder }) => {
  const { dump } = writeChip(folder, RAW);
  const userData = join(folder, 'settings');
  const recovery = join(userData, 'recovery');
  const kept = () =>
    (existsSync(recovery) ? readdirSync(recovery) : [])
      .filter((name) => name.endsWith('.json'))
      .map((name) => readFileSync(join(recovery, name), 'utf8'));

  const first = await launch([dump], { userData });
  await dragOver(first.page, 0, 16);
  await expect.poll(kept).toEqual([expect.stringContaining(EDIT)]);
  const closed = first.app.waitForEvent('close');
  process.kill(await first.app.evaluate(() => process.pid), 'SIGKILL');
  await closed;

  const { app, page } = await launch([], { userData });
  await button(page, 'Restore').click();
  await expect(configText(page)).toContainText(EDIT);
  await expect(page).toHaveTitle('• dump.bin – nandscope');
  await expect.poll(kept).toHaveLength(1);

  // Playwright cannot follow a page through its crash, so the rest is asked of the main process.
  const contents = await app.evaluateHandle(async ({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    const reloaded = new Promise((resolve) => webContents.once('did-finish-load', resolve));
    process.kill(webContents.getOSProcessId(), 'SIGKILL');
    await reloaded;
    return webContents;
  });
  const shown = () => contents.evaluate((page) => page.executeJavaScript('document.body.innerText'));
  await expect.poll(shown).toContain('dump.bin were recovered');
});

test('the window and its edits outlive a dump that shrinks or vanishes', async ({ open, folder }) => {
  const { dump, config } = writeChip(folder, RAW);
  const out = join(folder, 'out');
  mkdirSync(out);
  const running = await open(dump, config);
  const { page } = running;
  await expectCorrectedBits(page, FLIPS);

  for (const [pagesPerBlock, harm] of [
    ['32', () => truncateSync(dump, RAW_PAGE)],
    ['16', () => rmSync(dump)],
  ] as const) {
    harm();
    await typeInto(page, 'Pages per block', pagesPerBlock);
    await expect(page.getByRole('alert').filter({ hasText: 'Your edits are kept' })).toContainText(
      'dump.bin',
    );
    await expect(page.getByRole('status')).not.toContainText('corrected');
    await exportTo(running, out, 'failed');
    expect(readdirSync(out)).toEqual([]);

    writeFileSync(dump, RAW);
    await button(page, 'Reload dump').click();
    await expectCorrectedBits(page, FLIPS);
    await expect(page.getByLabel('Pages per block')).toHaveValue(pagesPerBlock);
  }
});
