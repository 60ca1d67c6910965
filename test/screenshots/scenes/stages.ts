import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { choice, fileSearch, fileTree, preview } from '../../e2e/support/files';
import { button, field, resizeWindow, setTheme, showStage } from '../../e2e/support/window';
import type { Scene } from '../studio';

const SIZES = { least: [960, 600], usual: [1440, 860] } as const;

/** Every stage in both themes, at the least size and the usual one. */
export default (async (studio) => {
  const running = await studio.open([process.env.DUMP ?? studio.writeSample()]);
  const { page } = running;
  async function captureAll(name: string) {
    for (const [size, [width, height]] of Object.entries(SIZES)) {
      await resizeWindow(running, width, height);
      for (const theme of ['light', 'dark'] as const) {
        await setTheme(page, theme);
        await studio.capture(`${name}-${size}-${theme}`, page);
      }
    }
  }

  await page.getByRole('status').waitFor();
  await captureAll('unknown');
  await button(page, 'Find the files').click();
  await fileTree(page).waitFor({ timeout: 120_000 });
  await captureAll('summary');
  await choice(page, 'Damaged').click();
  await fileSearch(page).press('Enter');
  await choice(page, 'All').click();
  await captureAll('files');
  await choice(preview(page), 'Hex').click();
  await captureAll('hex');
  await button(page, 'Show on the chip').click();
  await page.keyboard.press('Control+b');
  await captureAll('chip');
  await showStage(page, 'Files');
  await choice(page, 'Earlier').click();
  await fileSearch(page).press('Enter');
  await choice(preview(page), 'Versions').click();
  await captureAll('versions');
  await showStage(page, 'Layout');
  mkdirSync(join(studio.folder, 'out'));
  await running.answerDialog(join(studio.folder, 'out'));
  await page.keyboard.press('Control+Shift+x');
  await button(page, 'View report').waitFor({ timeout: 120_000 });
  await captureAll('layout');
  await button(page.getByRole('region', { name: /job$/ }), 'Dismiss').click();
  await showStage(page, 'Case');
  await field(page, 'Case number').fill('2031/17');
  await captureAll('case');
}) satisfies Scene;
