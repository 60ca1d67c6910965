import { expectNoViolations } from './support/axe';
import { writeChip } from './support/chip';
import { cell, configText, dragOver, hexGrid, pickBrush, picture } from './support/grid';
import { expect, test } from './support/fixtures';
import { button, field, hints, resizeWindow } from './support/window';

test('a half-painted window passes axe in both themes', async ({ launch, folder }) => {
  const { page } = await launch(writeChip(folder).bare);
  for (const [index, brush] of ['Data', 'Parity', 'Protected', 'Unprotected', 'Spare'].entries()) {
    await pickBrush(page, brush);
    await dragOver(page, 3 * index, 3 * index + 2);
  }
  const looks = await page.locator('[data-page="0"] [data-role]').evaluateAll((cells) =>
    cells.map((each) => {
      const { backgroundImage, backgroundSize } = getComputedStyle(each);
      return backgroundSize + backgroundImage.replace(/(rgba?|color)\([^)]*\)/g, '');
    }),
  );
  expect(new Set(looks).size, 'patterns, apart from their colours').toBe(5);
  await expectNoViolations(page);
});

test('a full window passes axe, fits 1280×720, and is reached by Tab', async ({ launch, folder }) => {
  const chip = writeChip(folder, { damaged: true });
  const running = await launch([chip.dump, '-c', chip.config]);
  const { page } = running;
  await resizeWindow(running, 1280, 720);
  await page.locator('[data-step=exact]').waitFor();
  await expect(page.getByRole('status')).toHaveCount(1);

  const controls = [
    field(page, 'Page size'),
    button(page, 'Export'),
    button(page, 'Add partition'),
    picture(page),
    button(page, 'Add codeword'),
    field(page, 'Search'),
    button(page, 'Next failed codeword'),
    hexGrid(page),
    field(page, 'Strength t'),
  ];
  for (const control of [...controls, cell(page, 100)]) await expect(control).toBeInViewport({ ratio: 0.99 });

  await page.evaluate(() =>
    addEventListener('focusin', ({ target }) => ((target as HTMLElement).dataset.reached = 'yes')),
  );
  await button(page, 'Open dump…').focus();
  for (let stop = 0; stop < 200 && !(await controls.at(-1)!.getAttribute('data-reached')); stop++) {
    await page.keyboard.press('Tab');
  }
  for (const control of [...controls, configText(page)])
    await expect(control).toHaveAttribute('data-reached');

  await page.locator('details').evaluateAll((all) => all.forEach((each) => each.setAttribute('open', '')));
  await field(page, 'Invert data').check();
  await hints(page)
    .getByRole('button', { name: /^Apply/ })
    .first()
    .waitFor();
  await expectNoViolations(page);
});
