import { readFileSync, writeFileSync } from 'node:fs';
import { CORRECTED_BITS, writeChip } from './support/chip';
import { cell, configText, dragOver, expectCorrectedBits, pickBrush } from './support/grid';
import { expect, test } from './support/fixtures';
import { field } from './support/window';

test('the TOML is edited both ways, shows errors at their line, and keeps its comments', async ({
  open,
  folder,
}) => {
  const chip = writeChip(folder);
  const original = readFileSync(chip.config, 'utf8').replace(/^t = 8$/m, 't = 8 # From the data sheet');
  writeFileSync(chip.config, `# Case 17, exhibit B\n${original}${'# A long note\n'.repeat(150)}# The end\n`);
  const { page } = await open(chip.dump, chip.config);
  const problems = page.getByRole('list', { name: 'Problems in the TOML' });
  await expectCorrectedBits(page, CORRECTED_BITS);
  await expect(configText(page)).toContainText('# The end');

  async function retypeLine(start: string, text: string) {
    await configText(page)
      .locator('.cm-line', { hasText: new RegExp(`^${start}`) })
      .click();
    await page.keyboard.press('Alt+l');
    await page.keyboard.insertText(`${text}\n`);
  }

  await test.step('typing changes the grid', async () => {
    await retypeLine('user_data', 'user_data = [[[16, 2048]]]');
    await expect(cell(page, 0)).toHaveAttribute('data-role', 'protected');
    await page.keyboard.press('Control+Z');
    await expect(cell(page, 0)).toHaveAttribute('data-role', 'data');
  });

  await test.step('an error is shown at its line, and the last good config stays', async () => {
    const line = original.split('\n').findIndex((text) => text.startsWith('oobsize')) + 2;
    await retypeLine('oobsize', 'oobsize = "many"');
    await expect(problems).toContainText(new RegExp(`Line ${line}: .*oobsize`));
    await expect(configText(page).locator('.cm-line:has(.cm-lintRange-error)')).toHaveText(
      'oobsize = "many"',
    );
    await expect(page.getByRole('status')).toContainText('Last valid config');
    await expect(field(page, 'OOB size')).toHaveValue('64');
    await page.keyboard.press('Control+Z');
    await expect(problems).toBeEmpty();
  });

  await test.step('painting changes the text, and saving keeps the comments', async () => {
    await pickBrush(page, 'Spare');
    await dragOver(page, 2050, 2060);
    await expect(configText(page)).toContainText('[2050, 2060]');
    await page.keyboard.press('Control+S');
    await expect.poll(() => readFileSync(chip.config, 'utf8')).toContain('[2050, 2060]');
    for (const comment of ['# Case 17, exhibit B', 't = 8 # From the data sheet', '# The end']) {
      expect(readFileSync(chip.config, 'utf8')).toContain(comment);
    }
  });
});
