import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { CASE_EXTENSION } from '../../core/case';
import { randomData, rawImage, writeChip } from '../support/small-chip';
import { expect, test } from './support/fixtures';
import { byteInfo, expectCorrectedBits, typeInto } from './support/grid';
import { dropFiles, exportTo, sha256 } from './support/tools';
import { button, field, showStage } from './support/window';

const RAW = rawImage(randomData(2));

test('a case keeps its hashes, notes, bookmarks and steps, and restores the work', async ({
  open,
  folder,
}) => {
  const { dump, config } = writeChip(folder, RAW);
  const [out, casePath] = [join(folder, 'out'), join(folder, `exhibit${CASE_EXTENSION}`)];
  mkdirSync(out);
  const running = await open(dump, config);
  const { page } = running;
  const evidence = page.getByRole('region', { name: 'Evidence' });

  await typeInto(page, 'Go to', 'offset 5000');
  await page.keyboard.press('Control+b');
  await exportTo(running, out);
  await showStage(page, 'Case');
  await expect(evidence).toContainText(sha256(dump));
  await typeInto(page, 'Acquisition hash', createHash('md5').update(RAW).digest('hex'));
  await expect(evidence).toContainText('Matches the MD5');
  await typeInto(page, 'Acquisition hash', createHash('sha1').update('another').digest('hex'));
  await expect(evidence).toContainText('Does not match the SHA-1');
  await field(page, 'Case number').fill('2031/17');
  await field(page, 'Notes').fill('Desoldered.\n<b>Pin 9 was bent.</b>');
  await typeInto(page, 'Label of bookmark 1', 'Serial number');
  await running.answerDialog(casePath);
  await button(page, 'Save case').click();
  await expect(page.getByText(`Saved ${casePath}`)).toBeVisible();

  await page.keyboard.press('Control+w');
  await button(page, 'Try the sample').waitFor();
  await dropFiles(page, casePath);
  await expectCorrectedBits(page, 128);
  await showStage(page, 'Case');
  await expect(field(page, 'Case number')).toHaveValue('2031/17');
  await expect(field(page, 'Notes')).toHaveValue('Desoldered.\n<b>Pin 9 was bent.</b>');
  await expect(page.getByRole('list', { name: 'Steps taken' })).toContainText(/Export.*128 bits corrected/);
  await button(page, 'Show Serial number').click();
  await expect(byteInfo(page)).toContainText('Page 2, byte 776 ');
});
