import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { expect, test } from './support/fixtures';
import { detectPanel, exportTo, jobCard, pickMenuItem, preset, writeSample } from './support/tools';
import { button } from './support/window';

for (const theme of ['light', 'dark']) {
  test(`panels and dialogs are accessible and fit 1280×720 in the ${theme} theme`, async ({
    launch,
    folder,
  }) => {
    const sample = writeSample(folder);
    const running = await launch();
    const { app, page } = running;
    const dialog = page.getByRole('dialog');
    const complaints: string[] = [];
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.on('pageerror', ({ message }) => complaints.push(message));
    await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(1280, 720));
    await pickMenuItem(running, `theme-${theme}`);
    await expect(page.locator('html')).toHaveAttribute('data-theme', theme);

    async function check(state: string, selector = '[role=dialog]') {
      await expect(page.locator(selector), state).toBeInViewport({ ratio: 0.99 });
      // Electron cannot open the helper page that axe otherwise uses.
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().include(selector).analyze();
      const faults = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
      expect.soft(faults, state).toEqual([]);
    }

    async function close() {
      await page.keyboard.press('Escape');
      await expect(dialog).toBeHidden();
    }

    await check('welcome', '.welcome');
    await running.answerDialog(sample);
    await page.keyboard.press('Control+o');
    await button(page, 'Detect').press('Enter');
    await expect(button(detectPanel(page), 'Apply')).toBeFocused();
    await check('detect', '[aria-label="Detect panel"]');
    await page.keyboard.press('Enter');
    await expect(button(page, 'Detect')).toBeFocused();
    await expect(page.getByRole('group', { name: 'ECC advisor' })).toBeVisible();
    await check('presets', '[aria-label="Presets panel"]');

    await page.keyboard.press('Control+t');
    await expect(button(dialog, 'Apply')).toBeFocused();
    await check('tables');
    await page.keyboard.press('Enter');
    await expect(button(page, 'Detect')).toBeFocused();
    await expect(preset(page, 'linux_bch')).toHaveAttribute('aria-current', 'true');

    await pickMenuItem(running, 'chip');
    await expect(dialog.getByLabel('Hex bytes')).toBeFocused();
    await page.keyboard.insertText('2c da 90 95 06');
    await check('chip');
    await close();

    await button(page, 'Dump form').press('Enter');
    await check('form');
    await close();

    for (const command of ['exportOptions', 'encode', 'mount'] as const) {
      await pickMenuItem(running, command);
      await check(command);
      await close();
    }

    await exportTo(running, folder);
    await check('exported', '.job-drawer');

    await pickMenuItem(running, 'merge');
    await running.answerDialog(writeSample(folder, 'second read.bin'));
    await button(dialog, 'Add reads…').press('Enter');
    await expect(dialog.getByRole('listitem')).toHaveCount(2);
    await check('merge');
    await running.answerDialog(join(folder, 'merged.bin'));
    await button(dialog, 'Merge to a file…').press('Enter');
    await expect(jobCard(page)).toContainText('Merge finished');
    await check('merged', '.job-drawer');

    expect(complaints).toEqual([]);
  });
}
