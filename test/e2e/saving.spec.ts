/** What the user typed or painted reaches the file, and nothing else in the file changes. */
import { appendFileSync, existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CORRECTED_BITS, writeChip } from './support/chip';
import { cell, configText, dragOver, expectCorrectedBits, pickBrush } from './support/grid';
import { expect, test } from './support/fixtures';
import { answerPrompts, dropFiles, preset, writeInto, writeSample } from './support/tools';
import { button, field } from './support/window';

const read = (path: string) => readFileSync(path, 'utf8');
const notice = (page, text) => page.getByRole('region', { name: 'Notices' }).getByText(text);

async function typeAtEnd(page, text) {
  await configText(page).focus();
  await page.keyboard.press('Control+End');
  await page.keyboard.insertText(text);
}

test('painting waits for valid text, which is saved as typed, with its line ends', async ({
  open,
  folder,
}) => {
  const chip = writeChip(folder);
  const broken = `# Exhibit B\n${read(chip.config)}mistake = [\n`.replaceAll('\n', '\r\n');
  writeFileSync(chip.config, broken);
  const { page } = await open(chip.dump, chip.config);

  await dragOver(page, 0, 16);
  await expect(notice(page, /wait until the TOML is valid.*chip\.toml, line \d+/)).toBeVisible();
  await typeAtEnd(page, '1,\n');
  await page.keyboard.press('Control+S');
  await expect(notice(page, /Saved .* not a valid config/)).toBeVisible();
  expect(read(chip.config)).toBe(`${broken}1,\r\n`);
});

test('a save takes in a typed value, and asks about an outside change', async ({ launch, folder }) => {
  const chip = writeChip(folder);
  const running = await launch([chip.dump, '-c', chip.config]);
  const { app, page } = running;
  const rangeEnd = field(page, 'Message range 1 end');

  await rangeEnd.fill('9999');
  await page.keyboard.press('Control+S');
  await expect(notice(page, /"9999" is typed in a field/)).toBeVisible();
  await rangeEnd.fill('500');
  await page.keyboard.press('Control+S');
  await expect.poll(() => read(chip.config)).toContain('[0, 500]');

  appendFileSync(chip.config, '# From another editor\n');
  let asked = await answerPrompts(running, 'Cancel');
  await rangeEnd.fill('400');
  await page.keyboard.press('Control+S');
  await expect.poll(asked).toEqual(['chip.toml was changed by another program.']);
  expect(read(chip.config)).toContain('another editor');

  await answerPrompts(running, 'Reload');
  await page.keyboard.press('Control+S');
  await expect(configText(page)).toContainText('another editor');
  await expect(page).toHaveTitle('chip.bin – nandscope');

  await test.step('closing the window takes in a typed value too', async () => {
    asked = await answerPrompts(running, 'Cancel');
    await rangeEnd.fill('300');
    await expect(rangeEnd).toHaveAttribute('data-typing', 'true');
    await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
    await expect.poll(asked).toEqual(['Save your changes to the config?']);
    await expect(configText(page)).toContainText('[0, 300]');
  });
});

test('a preset keeps comments and the file, and leaves Inspect as the tool', async ({ open, folder }) => {
  const { config } = writeChip(folder);
  const running = await open(writeSample(folder), config);
  const { page } = running;
  await pickBrush(page, 'Parity');
  await typeAtEnd(page, '# My note\n');
  await preset(page, 'linux_bch').click();
  await expect(page.getByRole('status')).toContainText('100% valid');
  await expect(configText(page)).toContainText('# My note');
  await expect(page.getByRole('contentinfo')).toContainText('chip.toml · edited');

  const text = await configText(page).innerText();
  await dragOver(page, 4, 20);
  for (const key of ['Space', 'Delete', 'Alt+ArrowRight']) await page.keyboard.press(key);
  await expect(cell(page, 10)).toHaveAttribute('aria-selected', 'true');
  await expect(configText(page)).toHaveText(text, { useInnerText: true });

  const asked = await answerPrompts(running, 'Cancel');
  await dropFiles(page, writeInto(folder, 'other.toml', read(config)));
  await expect.poll(asked).toHaveLength(1);
  await expect(configText(page)).toContainText('# My note');
});

test('edits in mid-typing come back for a dump that was renamed', async ({ launch, folder }) => {
  const chip = writeChip(folder);
  const userData = join(folder, 'settings');
  const recovery = join(userData, 'recovery');
  const kept = () =>
    (existsSync(recovery) ? readdirSync(recovery) : [])
      .filter((name) => name.endsWith('.json'))
      .map((name) => read(join(recovery, name)));
  async function crash({ app }) {
    await expect.poll(kept).toEqual([expect.stringContaining('half typed')]);
    const closed = app.waitForEvent('close');
    process.kill(await app.evaluate(() => process.pid), 'SIGKILL');
    await closed;
  }

  const first = await launch([chip.dump, '-c', chip.config], { userData });
  await expectCorrectedBits(first.page, CORRECTED_BITS);
  await typeAtEnd(first.page, 'half typed');
  await crash(first);
  const moved = join(folder, 'moved.bin');
  renameSync(chip.dump, moved);

  const second = await launch([], { userData });
  await button(second.page, 'Restore').click();
  await second.answerDialog(moved);
  await button(second.page, 'Locate the dump…').click();
  await dragOver(second.page, 0, 16);
  await expect(notice(second.page, /wait until the TOML is valid/)).toBeVisible();
  await expect(configText(second.page)).toContainText('half typed');
  await crash(second);
  renameSync(moved, chip.dump);

  const third = await launch([], { userData });
  await button(third.page, 'Restore').click();
  await third.answerDialog(join(folder, 'rescued.toml'));
  await button(third.page, 'Save the text…').click();
  await expect.poll(kept).toEqual([]);
  expect(read(join(folder, 'rescued.toml'))).toBe(`${read(chip.config)}half typed`);
});
