import { join } from 'node:path';
import { Random } from '../../core/random';
import { hasShared, sharedJson, sharedNames, sharedPath } from '../support/shared';
import { RAW_PAGE, randomData, rawImage } from '../support/small-chip';
import { configText, dragOver, expectCorrectedBits } from './support/grid';
import { expect, test } from './support/launch';
import { detectPanel, jobCard, preset, sha256, writeInto } from './support/tools';
import { button } from './support/window';

for (const chip of hasShared ? sharedNames('dumps') : []) {
  test(`a few clicks take ${chip} from the bare file to its partitions`, async ({ launch, folder }) => {
    const expected = sharedJson('dumps', chip, 'expected.json');
    const running = await launch([sharedPath('dumps', chip, 'raw.bin.gz')]);
    const { page } = running;
    const dialog = page.getByRole('dialog');

    await button(page, 'Detect').click();
    await button(detectPanel(page), 'Apply').click();
    await expectCorrectedBits(page, expected.correctedBits);

    await button(page, 'Find partition tables…').first().click();
    await expect(dialog).toContainText(/U-Boot environment.* In block 4, offset 0x80000/);
    await expect(dialog.getByRole('row', { name: /^rootfs/ })).toContainText('UBI');
    await dialog.getByRole('radio', { name: /^UBI areas/ }).check();
    await expect(dialog.getByRole('row')).toHaveCount(2);
    await dialog.getByRole('radio', { name: /best/ }).check();
    await button(dialog, 'Apply').click();

    await button(page, 'Choose partitions and options').click();
    await dialog.getByLabel('Bad blocks').selectOption('skip');
    await running.answerDialog(folder);
    await button(dialog, 'Export to a folder…').click();
    await expect(jobCard(page)).toContainText('3 bad blocks skipped');

    for (const [name, partition] of Object.entries(expected.partitionsWithBadBlocksSkipped))
      expect(sha256(join(folder, `${name}.bin`)), name).toBe(partition.sha256);

    // Another preset changes the layout, and leaves the partitions.
    await preset(page, 'strip_spare').click();
    await expect(page.getByRole('status')).toContainText('No ECC checked');
    await expect(page.getByRole('region', { name: 'Partitions panel' })).toContainText('rootfs');
  });
}

test('a candidate is previewed, then applied as one undo step', async ({ launch, folder }) => {
  const raw = rawImage(randomData(2));
  const flips = raw.length / RAW_PAGE;
  const { page } = await launch([writeInto(folder, 'dump.bin', raw)]);
  const panel = detectPanel(page);
  const totals = page.getByRole('status');
  await dragOver(page, 0, 16);
  await expect(configText(page)).toContainText('[0, 16]');
  const painted = await configText(page).innerText();

  await page.keyboard.press('Control+d');
  await expect(panel.getByRole('radio').first()).toBeChecked();
  await expect(panel).toContainText('Proven by the ECC');
  await expect(totals).toContainText('Preview');
  await expectCorrectedBits(page, flips);

  await page.keyboard.press('Escape');
  await expect(panel).toBeHidden();
  await expect(totals).not.toContainText('corrected');
  await expect(configText(page)).toHaveText(painted, { useInnerText: true });

  await button(page, 'Detect').click();
  await panel.getByLabel('Only what fits the painted ranges').check();
  await button(panel, 'Apply').click();
  await expect(totals).not.toContainText('Preview');
  await expectCorrectedBits(page, flips);

  await page.keyboard.press('Control+z');
  await expect(configText(page)).toHaveText(painted, { useInnerText: true });
});

test('a search can be cancelled, and says so when it finds no code', async ({ launch, folder }) => {
  const noise = writeInto(folder, 'noise.bin', new Random(5).bytes(64 * RAW_PAGE));
  const { page } = await launch([noise, '--page', '2048', '--oob', '64']);
  const panel = detectPanel(page);

  // From inside the page, so that even a quick search cannot end between the two clicks.
  await button(page, 'Detect').evaluate(async (detect: HTMLElement) => {
    detect.click();
    await new Promise((resolve) => setTimeout(resolve));
    [...document.querySelectorAll('button')].find(({ textContent }) => textContent === 'Cancel').click();
  });
  await expect(panel).toContainText('The search was cancelled.');

  await button(panel, 'Retry').click();
  await expect(panel).toContainText('No error-correcting code was found.', { timeout: 90_000 });
  await expect(panel.getByRole('heading', { name: 'Tried' })).toBeAttached();
  await expect(page.getByRole('status')).not.toContainText('Preview');

  await panel.getByRole('radio', { name: /Strip the spare/ }).check();
  await button(panel, 'Apply').click();
  await expect(page.getByRole('status')).toContainText('64 unchecked');
});
