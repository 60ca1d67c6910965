/** Verifying, comparing, a batch and a timeline. */
import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { Encoder } from '../../core/ecc/encoder';
import { generateSample, SAMPLE_LAYOUT } from '../../core/sample';
import { writeSampleConfig } from '../support/sample-config';
import { RAW_PAGE } from '../support/small-chip';
import { expectNoViolations } from './support/axe';
import { expect, test } from './support/fixtures';
import { byteInfo } from './support/grid';
import { exportTo, jobCard, pickMenuItem, writeInto, writeSample } from './support/tools';
import { button } from './support/window';

test('an export is verified, also once its dump has moved, and a changed file is named', async ({
  open,
  folder,
}) => {
  const [dump, out, moved] = [writeSample(folder), join(folder, 'out'), join(folder, 'moved.bin')];
  mkdirSync(out);
  const running = await open(dump, writeSampleConfig(folder));
  const card = jobCard(running.page);
  async function verify() {
    await running.answerDialog(join(out, 'report.json'));
    await pickMenuItem(running, 'verify');
  }
  await exportTo(running, out);
  await verify();
  await expect(card).toContainText(/Verification found all as recorded.*repeated and compared/);

  await pickMenuItem(running, 'closeDump');
  renameSync(dump, moved);
  appendFileSync(join(out, 'env.bin'), 'x');
  await verify();
  await expect(card).toContainText(/Verification found differences.*env\.bin/);
  await running.answerDialog(moved);
  await button(card, 'Not at hand. Locate it…').click();
  await expect(card).toContainText('repeated and compared');
  await expectNoViolations(running.page);
  await button(card, 'Dismiss').click();
});

test('a comparison marks the blocks that differ on the map, and leads to them', async ({ open, folder }) => {
  const [raw, page] = [generateSample(), 21 * 64];
  raw.set(new Encoder(SAMPLE_LAYOUT).encode(new Uint8Array(2048).fill(7), page), page * RAW_PAGE);
  const running = await open(writeSample(folder), writeSampleConfig(folder));
  const [card, legend] = [
    jobCard(running.page),
    running.page.getByRole('list', { name: 'Blocks by health' }),
  ];
  await running.answerDialog(writeInto(folder, 'other.bin', raw));
  await pickMenuItem(running, 'compare');
  await expect(legend).toContainText('1 different');
  await button(card, 'rootfs changed, in block 21').click();
  await expect(byteInfo(running.page)).toContainText(`Page ${page}, byte 0`);
  await expectNoViolations(running.page);
  await button(card, 'Dismiss').click();
  await expect(legend).not.toContainText('different');

  await running.answerDialog(join(folder, 'sample.body'));
  await pickMenuItem(running, 'timeline');
  await expect(card).toContainText(/Timeline.*lines/);
  expect(readFileSync(join(folder, 'sample.body'), 'utf8')).toContain('/data/etc/old-wifi.conf');
});

test('a batch gives each dump its folder and its verdict', async ({ open, folder }) => {
  const running = await open();
  const out = join(folder, 'out');
  mkdirSync(out);
  const dumps = [writeInto(folder, 'blank.bin', new Uint8Array(135_168).fill(0xff)), writeSample(folder)];
  await running.app.evaluate(
    ({ dialog }, answers) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: answers.shift() });
    },
    [dumps, [out]],
  );
  await pickMenuItem(running, 'batch');
  const card = jobCard(running.page);
  await expect(card.getByRole('row')).toHaveText([
    /^Dump/,
    /blank\.bin.*failed read/,
    /sample\.bin.*lost data/,
  ]);
  expect(existsSync(join(out, 'sample/files/data/etc/hostname'))).toBe(true);
  await button(card, 'Dismiss').click();
});
