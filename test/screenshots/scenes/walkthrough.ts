import { detectPanel, preset } from '../../e2e/support/tools';
import { button } from '../../e2e/support/window';
import type { Scene } from '../studio';

export default (async (studio) => {
  const { page } = await studio.open([studio.writeSample()]);
  const dialog = page.getByRole('dialog');
  await preset(page, 'linux_bch').getByText('100%').waitFor();
  await page.mouse.move(0, 0);
  await studio.capture('walkthrough-opened', page);

  await button(page, 'Detect').click();
  const apply = button(detectPanel(page), 'Apply');
  await apply.waitFor();
  await studio.capture('walkthrough-detect', page);
  await apply.click();

  await button(page, 'Find partition tables…').click();
  await dialog.getByRole('table').waitFor();
  await studio.capture('walkthrough-tables', dialog);
  await button(dialog, 'Apply').click();

  await button(page, 'Choose partitions and options').click();
  await page.locator('[data-step=exact]').waitFor();
  await studio.capture('walkthrough-export', dialog);
}) satisfies Scene;
