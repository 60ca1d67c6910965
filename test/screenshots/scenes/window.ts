import { expect } from '@playwright/test';
import { byteInfo, dragOver, hexGrid, pickBrush, typeInto } from '../../e2e/support/grid';
import { button, hints, setTheme } from '../../e2e/support/window';
import { writeSampleConfig } from '../../support/sample-config';
import type { Scene } from '../studio';

const FIRST_WORN_PAGE = 40 * 64;

export default (async (studio) => {
  const dump = studio.writeSample();
  let { page } = await studio.open([dump, '-c', writeSampleConfig(studio.folder)], [1440, 860]);
  await setTheme(page, 'dark');
  await typeInto(page, 'Go to', String(FIRST_WORN_PAGE));
  // On to a flip near the end of a page, so that parity and the next page's verdicts are in view too.
  while (!/byte (19|20)\d\d · data/.test(await byteInfo(page).innerText())) {
    const before = await byteInfo(page).innerText();
    await page.keyboard.press('F7');
    await expect(byteInfo(page)).not.toHaveText(before, { useInnerText: true });
  }
  await hexGrid(page).blur();
  await page.mouse.move(0, 0);
  await page.getByRole('progressbar').first().waitFor({ state: 'detached' });
  await studio.capture('window', page);

  ({ page } = await studio.open([dump]));
  await dragOver(page, 0, 512);
  await pickBrush(page, 'Parity');
  await button(page, 'OOB').click();
  await dragOver(page, 2060, 2073);
  await hints(page)
    .getByRole('button', { name: /^Apply/ })
    .first()
    .waitFor();
  await page.mouse.move(0, 0);
  await studio.capture('painting', page);
}) satisfies Scene;
