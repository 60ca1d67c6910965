import { CORRECTED_BITS, writeChip } from './support/chip';
import {
  cell,
  configText,
  dragBetween,
  dragOver,
  expectCorrectedBits,
  pickBrush,
  typeInto,
} from './support/grid';
import { expect, test } from './support/fixtures';
import { expectSavedConfigExports } from './support/round-trip';
import { button, field, hints, unfoldSection } from './support/window';

test('a layout painted with the mouse alone gives the exact count, and its TOML the right bytes', async ({
  launch,
  folder,
}) => {
  const chip = writeChip(folder);
  const running = await launch(chip.bare);
  const { page } = running;
  await expect(page.getByRole('status')).toContainText('No layout yet');

  await dragOver(page, 0, 512);
  await expect(configText(page)).toContainText('ecc_protected_data = [[[0, 512]]]');
  await expect(hints(page)).toContainText('pick the Parity brush');
  await pickBrush(page, 'Parity');
  await dragOver(page, 2060, 2072);
  await expect(hints(page)).toContainText('BCH-8 needs 13 parity bytes; 12 painted');
  await cell(page, 2072).click();
  await expectCorrectedBits(page, 1);
  await expect(hints(page)).toContainText('exports only 512 bytes of 2,048');

  for (const index of [1, 2, 3]) {
    await button(page, 'Add codeword').click();
    await pickBrush(page, 'Data');
    await dragOver(page, 512 * index, 512 * (index + 1));
    await pickBrush(page, 'Parity');
    await dragOver(page, 2060 + 13 * index, 2073 + 13 * index);
  }
  await expectCorrectedBits(page, CORRECTED_BITS);
  await expect(page.getByRole('status')).toContainText('100% valid');
  await expect(hints(page)).toBeEmpty();
  await expect(button(page, 'Inspect')).toHaveAttribute('aria-pressed', 'true');
  await expectSavedConfigExports(running, chip.dump, chip.data);
});

test('every way to paint edits the config, and undo takes each back', async ({ launch, folder }) => {
  const { page } = await launch(writeChip(folder).bare);
  const { keyboard } = page;
  const expectMessage = (ranges: string) =>
    expect(configText(page)).toContainText(`ecc_protected_data = [${ranges}]`);

  await test.step('a click only places the cursor, and Shift+click extends', async () => {
    await cell(page, 10).click();
    await expect(page.getByRole('status')).toContainText('No layout yet');
    await cell(page, 99).click({ modifiers: ['Shift'] });
    await expectMessage('[[10, 100]]');
  });

  await test.step('an edge is dragged', async () => {
    const border = async (offset: number) => {
      const { x, y, height } = (await cell(page, offset).boundingBox())!;
      return [x + 0.5, y + height / 2] as const;
    };
    await dragBetween(page, await border(100), await border(90));
    await expectMessage('[[10, 90]]');
  });

  await test.step('ranges are typed in decimal or hex', async () => {
    await typeInto(page, 'Range to paint', '0x100+0x10');
    await expectMessage('[[10, 90], [256, 272]]');
    await typeInto(page, 'Range to paint', '2100-2200');
    await expect(page.getByRole('alert')).toHaveText('The page ends at 2112.');
    await typeInto(page, 'Message range 2 end', '280');
    await expectMessage('[[10, 90], [256, 280]]');
  });

  await test.step('ranges change their order', async () => {
    await button(page, 'Move message range 2 up').click();
    await expectMessage('[[256, 280], [10, 90]]');
  });

  await test.step('each brush has its key and its role', async () => {
    const brushes = { o: 'protected', u: 'user', s: 'spare', p: 'parity' };
    for (const [index, [key, role]] of Object.entries(brushes).entries()) {
      await keyboard.press(key);
      await dragOver(page, 130 + 10 * index, 134 + 10 * index);
      await expect(cell(page, 133 + 10 * index)).toHaveAttribute('data-role', role);
    }
    await keyboard.press('x');
    await dragOver(page, 128, 170);
    await expectMessage('[[256, 280], [10, 90]]');
    await expect(configText(page)).toContainText('user_data = [[[10, 90], [256, 280]]]');
  });

  await test.step('Escape drops a drag, and the inspect tool paints nothing', async () => {
    await keyboard.press('d');
    await cell(page, 200).hover();
    await page.mouse.down();
    await cell(page, 210).hover();
    await expect(cell(page, 205)).toHaveAttribute('data-role', 'data');
    await keyboard.press('Escape');
    await page.mouse.up();
    await keyboard.press('v');
    await dragOver(page, 200, 210);
    await expect(cell(page, 205)).toHaveAttribute('aria-selected', 'true');
    await expect(cell(page, 205)).not.toHaveAttribute('data-role');
  });

  await test.step('undo goes back to nothing, and redo returns', async () => {
    const painted = await configText(page).innerText();
    for (let step = 0; step < 10; step++) await keyboard.press('Control+Z');
    await expect(page.getByRole('status')).toContainText('No layout yet');
    await expect(button(page, 'Undo')).toBeDisabled();
    for (let step = 0; step < 10; step++) await keyboard.press('Control+Shift+Z');
    await expect(configText(page)).toHaveText(painted, { useInnerText: true });
  });
});

test('a layout is made without the mouse', async ({ launch, folder }) => {
  const { page } = await launch(writeChip(folder).bare);
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const goToOffset = async (offset: number) => {
    await press('Control+G');
    await page.keyboard.type(`offset ${offset}\n`);
  };
  await cell(page, 0).waitFor();
  const perRow = await page.locator('[data-page="0"]').first().getByRole('gridcell').count();

  await goToOffset(0);
  await press(...Array(512 / perRow).fill('Shift+ArrowDown'), 'Shift+ArrowLeft', 'd');
  await goToOffset(2060);
  await press(...Array(11).fill('Shift+ArrowRight'), 'p', 'Alt+ArrowRight');
  await expect(configText(page)).toContainText('ecc = [[[2060, 2073]]]');
  await expectCorrectedBits(page, 1);

  await unfoldSection(page, 'Repeat by stride');
  await field(page, 'Parity stride').fill('12');
  await expect(page.getByText('Codeword 2 would overlap at byte 2072.')).toBeVisible();
  await field(page, 'Parity stride').fill('13');
  await press('Tab', 'Enter');
  await expectCorrectedBits(page, CORRECTED_BITS);

  await press('4');
  await expect(page.getByRole('tab', { name: 'Codeword 4' })).toHaveAttribute('aria-selected', 'true');
  await button(page, 'Remove codeword').press('Enter');
  await expectCorrectedBits(page, 3);
});

test('a near miss is named and mended', async ({ open, folder }) => {
  const chip = writeChip(folder);
  const { page } = await open(chip.dump, chip.config);
  const mistakes: [offer: RegExp, make: () => Promise<unknown>][] = [
    [/highest bit first/, () => field(page, 'Bit order').selectOption('lsb')],
    [/inversion/, () => field(page, 'Invert parity').check()],
    [/0x201B/, () => typeInto(page, 'Polynomial', '0x2027')],
    [/codeword 1, .* 2 bytes earlier/, () => typeInto(page, 'Message range 1 start', '2')],
  ];
  for (const [offer, make] of mistakes) {
    await expectCorrectedBits(page, CORRECTED_BITS);
    await make();
    await hints(page).getByRole('button', { name: offer }).first().click();
    await expect(page.getByRole('status')).toContainText('100% valid');
  }
  await expectCorrectedBits(page, CORRECTED_BITS);

  await typeInto(page, 'Polynomial', '0x2001');
  await expect(page.getByRole('status')).toContainText(/not primitive/);
});
