import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { dragOver, pickBrush } from '../../e2e/support/grid';
import { button, hints, setTheme } from '../../e2e/support/window';
import { writeSampleConfig } from '../../support/sample-config';
import type { Scene } from '../studio';

const RAW_BLOCK = 2112 * 64;

/** Every state of the window, in both themes and at its smallest intended size. */
export default (async (studio) => {
  async function captureBoth(name: string, page: Page) {
    for (const theme of ['light', 'dark'] as const) {
      await setTheme(page, theme);
      await studio.capture(`${name}-${theme}`, page);
    }
  }

  let { page } = await studio.open([studio.writeSample()]);
  await page.getByRole('status').waitFor();
  await captureBoth('empty', page);
  await dragOver(page, 0, 512);
  await pickBrush(page, 'Parity');
  await dragOver(page, 2060, 2072);
  await captureBoth('half-painted', page);
  await dragOver(page, 2060, 2073);
  const offer = hints(page)
    .getByRole('button', { name: /^Apply/ })
    .first();
  await offer.waitFor();
  await captureBoth('wrong-layout', page);
  await offer.click();
  await button(page, 'Repeat').click();
  await captureBoth('all-good', page);

  const config = writeSampleConfig(studio.folder);
  const damaged = studio.writeSample((raw) => {
    for (const block of [8, 9, 41]) raw.fill(0x55, block * RAW_BLOCK + 100, block * RAW_BLOCK + 140);
  });
  ({ page } = await studio.open([damaged, '-c', config]));
  await button(page, 'Next failed codeword').click();
  await captureBoth('failing-blocks', page);

  // Long enough to be caught at it.
  const large = studio.writeSample();
  truncateSync(large, 8192 * RAW_BLOCK);
  const running = await studio.open([large, '-c', config]);
  await running.answerDialog(join(studio.folder, 'out'));
  await running.page.locator('[data-step=exact]').waitFor({ timeout: 300_000 });
  await button(running.page, 'Export').click();
  await captureBoth('exporting', running.page);
}) satisfies Scene;
