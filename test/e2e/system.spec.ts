/** The system's own dialogs and refusals, which the other tests replace by stubs. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasCommand } from '../../build/setup/system';
import { startMount, unmount, whyNoMounting } from '../support/mounting';
import { randomData, rawImage, writeChip } from '../support/small-chip';
import { expect, test } from './support/fixtures';
import { expectCorrectedBits } from './support/grid';
import { exportTo, jobCard, pickMenuItem } from './support/tools';
import { button, field } from './support/window';

const RAW = rawImage(randomData(2));

/** Waits for the window with this title, and gives it the keyboard: the test's display has no window manager. */
async function answer(title: string, work: (xdotool: (...words: string[]) => void) => void) {
  const find = () =>
    spawnSync('xdotool', ['search', '--onlyvisible', '--name', `^${title}$`], {
      encoding: 'utf8',
    }).stdout.trim();
  await expect.poll(find).not.toBe('');
  const xdotool = (...words: string[]) => void execFileSync('xdotool', words);
  xdotool('windowfocus', '--sync', find());
  work(xdotool);
  // GTK completes a typed path before it takes Enter for an answer.
  await expect
    .poll(
      () => {
        if (find() !== '') spawnSync('xdotool', ['windowfocus', find(), 'key', 'Return']);
        return find();
      },
      { intervals: [500] },
    )
    .toBe('');
}

const typePath = (title: string, path: string) =>
  answer(title, (xdotool) => {
    xdotool('key', title.startsWith('Save') ? 'ctrl+a' : 'ctrl+l');
    xdotool('type', '--delay', '0', path);
  });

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
  await typePath('Open a dump, or all of its parts', dump);
  await pickMenuItem(running, 'openConfig');
  await typePath('Open a config', config);
  await expectCorrectedBits(page, 128);
  await pickMenuItem(running, 'saveConfigAs');
  await typePath('Save the config', saved);
  await expect.poll(() => existsSync(saved)).toBe(true);

  await field(page, 'Config').click();
  await page.keyboard.press('Control+End');
  await page.keyboard.insertText('\n# Read twice.');
  await pickMenuItem(running, 'closeDump');
  // The prompt's usual answer is to save.
  await answer('nandscope', () => {});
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
