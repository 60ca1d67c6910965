import { choice, fileSearch, fileTree, preview } from '../../e2e/support/files';
import { button } from '../../e2e/support/window';
import type { Scene } from '../studio';

export default (async (studio) => {
  const { page } = await studio.open([studio.writeSample()], [1280, 640]);
  await button(page, 'Find the files').click();
  await fileTree(page).waitFor();
  await choice(page, 'Damaged').click();
  await fileSearch(page).press('Enter');
  await choice(page, 'All').click();
  await preview(page).locator('mark[data-damaged]').waitFor();
  await page.mouse.move(0, 0);
  await studio.capture('files', page);
}) satisfies Scene;
