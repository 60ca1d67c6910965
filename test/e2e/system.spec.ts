/** The system's own dialogs and refusals, which the other tests replace by stubs. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasCommand } from '../../build/setup/system';
import { startMount, unmount, whyNoMounting } from '../support/mounting';
import { randomData, rawImage, writeChip } from '../support/small-chip';
import { expect, test } from './support/fixtures';
import { expectCorrectedBits } from './support/grid';
import type { RunningApp } from './support/launch';
import { exportTo, jobCard, pickMenuItem } from './support/tools';
import { button, field } from './support/window';

const RAW = rawImage(randomData(2));

const xdotool = (...words: string[]) => spawnSync('xdotool', words, { encoding: 'utf8' }).stdout.trim();

/** Types into the app's window with this title, and presses `accept`. The display has no window manager to focus it. */
async function answer({ app }: RunningApp, title: string, accept: string, ...typing: string[][]) {
  const pid = String(await app.evaluate(() => process.pid));
  const find = () => xdotool('search', '--all', '--onlyvisible', '--pid', pid, '--name', `^${title}$`);
  await expect.poll(find).not.toBe('');
  const id = find();
  xdotool('windowfocus', '--sync', id);
  for (const words of typing) xdotool(...words);
  // GTK takes no answer until it has looked at a typed path.
  const pressed = () => (find() === id ? (xdotool('key', accept), 'open') : 'closed');
  await expect.poll(pressed, { intervals: [500] }).toBe('closed');
}

const openPath = (running: RunningApp, title: string, path: string) =>
  answer(running, title, 'alt+o', ['key', 'ctrl+l'], ['type', path]);
const savePath = (running: RunningApp, title: string, path: string) =>
  answer(running, title, 'alt+s', ['key', 'ctrl+a'], ['type', path]);

test("files are opened and saved through the system's dialogs, and its prompt keeps unsaved edits", async ({
  launch,
  folder,
}) => {
  test.skip(process.platform !== 'linux' || !hasCommand('xdotool'), 'It types with xdotool.');
  const { dump, config } = writeChip(folder, RAW);
  const saved = join(folder, 'saved.toml');
  const running = await launch([], { env: { GTK_USE_PORTAL: '0', HOME: folder } });
  const { page } = running;

  await button(page, 'Open dump…').click();
  await openPath(running, 'Open a dump, or all of its parts', dump);
  await pickMenuItem(running, 'openConfig');
  await openPath(running, 'Open a config', config);
  await expectCorrectedBits(page, 128);
  await pickMenuItem(running, 'saveConfigAs');
  await savePath(running, 'Save the config', saved);
  await expect.poll(() => existsSync(saved)).toBe(true);

  await field(page, 'Config').click();
  await page.keyboard.press('Control+End');
  await page.keyboard.insertText('\n# Read twice.');
  await pickMenuItem(running, 'closeDump');
  // The prompt's usual answer is to save.
  await answer(running, 'nandscope', 'Return');
  await expect(button(page, 'Try the sample')).toBeVisible();
  expect(readFileSync(saved, 'utf8')).toContain('# Read twice.');
});

test('an export to a read-only folder names the cause, and the next one works', async ({ open, folder }) => {
  test.skip(whyNoMounting() !== undefined, 'A mount gives a folder that even root cannot write to.');
  const { dump, config } = writeChip(folder, RAW);
  const [locked, out] = ['locked', 'out'].map((name) => join(folder, name));
  for (const each of [locked, out]) mkdirSync(each);
  const running = await open(dump, config);
  const mount = await startMount(locked, [dump, '-c', config]);
  try {
    await exportTo(running, locked, 'failed');
    await expect(jobCard(running.page)).toContainText(/locked.*read-only/);
  } finally {
    unmount(locked);
    await mount.status;
  }
  await exportTo(running, out);
});
