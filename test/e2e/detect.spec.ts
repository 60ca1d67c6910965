import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Encoder } from '../../core/ecc/encoder';
import { makeLayout } from '../../core/layout/layout';
import { byteRange } from '../../core/layout/ranges';
import { hasShared, sharedJson, sharedNames, sharedPath } from '../support/shared';
import { LAYOUT, RAW_PAGE, randomData, rawImage } from '../support/small-chip';
import { configText, dragOver, expectCorrectedBits } from './support/grid';
import { expect, test } from './support/fixtures';
import { detectPanel, exportTo, jobCard, preset, sha256, writeInto } from './support/tools';
import { button } from './support/window';

for (const chip of hasShared ? sharedNames('dumps') : []) {
  test(`a few clicks take ${chip} from the bare file to its partitions`, async ({ open, folder }) => {
    const expected = sharedJson('dumps', chip, 'expected.json');
    const running = await open(sharedPath('dumps', chip, 'raw.bin.gz'));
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

test('a candidate is previewed, then applied as one undo step', async ({ open, folder }) => {
  const raw = rawImage(randomData(2));
  const flips = raw.length / RAW_PAGE;
  const { page } = await open(writeInto(folder, 'dump.bin', raw));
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

test('a layout that no preset has is found behind a header, and exported from its preview', async ({
  launch,
  folder,
}) => {
  const data = randomData(2);
  const [step, parityBytes] = [512, 10];
  const starts = [0, 1, 2, 3].map((index) => index * (step + parityBytes + 3));
  const messages = starts.map((start) => byteRange(start, start + step));
  const layout = makeLayout(LAYOUT.geometry, {
    code: { kind: 'bch', t: 6, poly: 0x2027 },
    codewords: starts.map((start, index) => ({
      message: [messages[index]],
      parity: [byteRange(start + step, start + step + parityBytes)],
    })),
    user: messages,
  });
  const raw = new Encoder(layout).encode(data, 0);
  for (const page of [3, 40, 99]) raw[page * RAW_PAGE + 7] ^= 0x20;
  const running = await launch([
    writeInto(folder, 'dump.bin', Buffer.concat([Buffer.alloc(512, 'header'), raw])),
  ]);
  const { page } = running;

  await button(page, 'Detect').click();
  await expect(detectPanel(page).getByRole('radio', { name: /BCH-6.* proven/ })).toBeChecked({
    timeout: 90_000,
  });
  await expectCorrectedBits(page, 3);
  await exportTo(running, folder);
  await expect(detectPanel(page)).toBeHidden();
  expect(readFileSync(join(folder, 'whole_chip.bin')).equals(data)).toBe(true);
});

test('a search can be cancelled, and says so when it finds no code', async ({ launch, folder }) => {
  const zeros = writeInto(folder, 'zeros.bin', Buffer.alloc(64 * RAW_PAGE));
  const { page } = await launch([zeros, '--page', '2048', '--oob', '64']);
  const panel = detectPanel(page);

  // From inside the page, so that even a quick search cannot end between the two clicks.
  await button(page, 'Detect').evaluate(async (detect: HTMLElement) => {
    detect.click();
    await new Promise((resolve) => setTimeout(resolve));
    [...document.querySelectorAll('button')].find(({ textContent }) => textContent === 'Cancel').click();
  });
  await expect(panel).toContainText('The search was cancelled.');

  await button(panel, 'Retry').click();
  await expect(panel).toContainText('No error-correcting code was found.');
  await expect(panel.getByRole('heading', { name: 'Tried' })).toBeAttached();
  await expect(page.getByRole('status')).not.toContainText('Preview');

  await panel.getByRole('radio', { name: /Strip the spare/ }).check();
  await button(panel, 'Apply').click();
  await expect(page.getByRole('status')).toContainText('64 unchecked');
});

test('a candidate shows its score, and one click takes another reading', async ({ open, folder }) => {
  const { page } = await open(writeInto(folder, 'dump.bin', rawImage(randomData(2))));
  const panel = detectPanel(page);
  await button(page, 'Detect').click();
  await expect(panel.getByRole('group', { name: 'Score' })).toContainText(/Score\+[\d,]+ bits.*Parity\+/);
  const best = await configText(page).innerText();
  await button(panel, 'Take this reading').first().click();
  await expect(panel).toBeHidden();
  await expect(page.getByRole('status')).not.toContainText(/Preview|No layout/);
  await expect(configText(page)).not.toHaveText(best, { useInnerText: true });
});
