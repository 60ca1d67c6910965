import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { serializeConfig } from '../../core/config';
import { wholeChipConfig } from '../../core/layout/layout';
import { LAYOUT, PAGE, RAW_PAGE, randomData, rawImage, writeChip } from '../support/small-chip';
import { printPages } from '../unit/capture/printers';
import { configText, expectCorrectedBits } from './support/grid';
import { expect, test } from './support/fixtures';
import { dropFiles, exportTo, pickMenuItem, writeInto } from './support/tools';
import { button, hints } from './support/window';

const DATA = randomData(1);
const RAW = Buffer.from(rawImage(DATA));
const FLIPS = RAW.length / RAW_PAGE;
const PAGES = Array.from({ length: FLIPS }, (_, page) => RAW.subarray(page * RAW_PAGE).subarray(0, RAW_PAGE));

const title = (page) => page.getByRole('heading', { level: 1 });

/** Its name ends with the number of forms in use. */
const dumpForm = (page) => page.getByRole('button', { name: /^Dump form/ });

test('a dump opens by dialog, by drop, as the sample and from the recent list', async ({
  launch,
  folder,
}) => {
  const { dump, config } = writeChip(folder, RAW);
  const running = await launch();
  const { page } = running;

  await running.answerDialog(dump);
  await button(page, 'Open dump…').click();
  await expect(title(page)).toHaveText('dump.bin');
  await running.answerDialog(config);
  await page.keyboard.press('Control+Shift+o');
  await expectCorrectedBits(page, FLIPS);

  await dropFiles(page, writeInto(folder, 'half.bin', RAW.subarray(0, RAW.length / 2)), config);
  await expect(title(page)).toHaveText('half.bin');
  await expectCorrectedBits(page, FLIPS / 2);

  await page.keyboard.press('Control+w');
  await button(page, 'Try the sample').click();
  await expect(page.getByRole('status')).toContainText('% valid');
  await expect(page.getByRole('region', { name: 'Partitions panel' })).toContainText('rootfs');

  await pickMenuItem(running, 'closeDump');
  await expect(page.getByRole('region', { name: 'Recent' }).getByRole('button')).toHaveText([
    /^half\.bin/,
    /^dump\.bin/,
  ]);
  await page.getByRole('button', { name: /^dump\.bin/ }).click();
  await expect(title(page)).toHaveText('dump.bin');
});

test('bad input gets a message that names the cause, and what is open stays', async ({ launch, folder }) => {
  const { dump, config } = writeChip(folder, RAW);
  const text = readFileSync(config, 'utf8');
  const running = await launch(['missing.bin']);
  const { page } = running;
  const expectMessage = (cause: RegExp) =>
    expect(page.getByRole('alert').filter({ hasText: cause }).first()).toBeVisible();

  await expectMessage(/missing\.bin.*(exist|no such)/i);
  await dropFiles(page, dump);
  await button(page, 'Export').click();
  await expectMessage(/no layout yet/);

  await dropFiles(page, config);
  await expectCorrectedBits(page, FLIPS);
  await dropFiles(page, writeInto(folder, 'empty.bin', ''));
  await expectMessage(/empty\.bin is empty/);
  await dropFiles(page, folder);
  await expectMessage(/is a directory/);
  await expect(title(page)).toHaveText('dump.bin');

  const parityCut = LAYOUT.codewords.map(({ message, parity: [{ start, end }] }) => ({
    message,
    parity: [{ start, end: end - 16 }],
  }));
  const faults: [string, RegExp][] = [
    ['partitions = [', /0\.toml\W+(line )?1/],
    [text.replace('2112', '9000'), /9000/],
    [serializeConfig(wholeChipConfig({ ...LAYOUT, codewords: parityCut })), /13 parity bytes/],
    [text.replace(/0x201b|8219/i, '8193'), /not primitive/],
  ];
  await running.answerDialog(folder);
  for (const [index, [broken, cause]] of faults.entries()) {
    await dropFiles(page, writeInto(folder, `${index}.toml`, broken));
    await expect(page.getByRole('contentinfo')).toContainText(`${index}.toml`);
    await button(page, 'Export').click();
    await expectMessage(cause);
  }
  expect(existsSync(join(folder, 'whole_chip.bin'))).toBe(false);

  for (let step = 0; step < faults.length; step++) await button(page, 'Undo').click();
  await expect(configText(page)).toContainText('2112');
  await expectCorrectedBits(page, FLIPS);
});

test('gzip, split files and text captures open as they are', async ({ open, folder }) => {
  const { dump, config } = writeChip(folder, RAW);
  const running = await open(dump, config);
  const { page } = running;
  const capture = printPages('nand dump', RAW, LAYOUT.geometry).flat().join('\r\n');
  await expectCorrectedBits(page, FLIPS);

  const forms = {
    'dump.gz': [writeInto(folder, 'dump.gz', gzipSync(RAW))],
    'part.2': [
      writeInto(folder, 'part.10', RAW.subarray(5000)),
      writeInto(folder, 'part.2', RAW.subarray(0, 5000)),
    ],
    'serial.log': [writeInto(folder, 'serial.log', capture)],
  };
  for (const [name, paths] of Object.entries(forms)) {
    await dropFiles(page, ...paths, config);
    await expect(title(page)).toHaveText(name);
    await expectCorrectedBits(page, FLIPS);
  }
  await exportTo(running, folder);
  expect(readFileSync(join(folder, 'whole_chip.bin')).equals(DATA)).toBe(true);
});

test('an OOB file and interleaved parts are set under Dump form', async ({ open, folder }) => {
  const { config } = writeChip(folder, RAW);
  const fileOf = (name: string, pieces: Buffer[]) => writeInto(folder, name, Buffer.concat(pieces));
  const main = fileOf(
    'main.bin',
    PAGES.map((page) => page.subarray(0, PAGE)),
  );
  const oob = fileOf(
    'oob.bin',
    PAGES.map((page) => page.subarray(PAGE)),
  );
  const running = await open(main, config);
  const { page } = running;

  await dumpForm(page).click();
  await running.answerDialog(oob);
  await button(page, 'OOB file…').click();
  await expectCorrectedBits(page, FLIPS);
  await page.keyboard.press('Escape');

  const halves = [0, 1].map((side) =>
    fileOf(
      `die${side}.bin`,
      PAGES.filter((_, page) => page % 2 === side),
    ),
  );
  await dropFiles(page, ...halves, config);
  await expect(title(page)).toHaveText('die0.bin');
  await dumpForm(page).click();
  await page.getByLabel('Joined').selectOption('interleave');
  await page.keyboard.press('Escape');
  await exportTo(running, folder);
  expect(readFileSync(join(folder, 'whole_chip.bin')).equals(DATA)).toBe(true);
});

test('a swap or a header that would decode is offered, and saved with the config', async ({
  open,
  folder,
}) => {
  const { dump, config } = writeChip(folder, Buffer.from(RAW).swap16());
  const running = await open(dump, config);
  const { page } = running;
  const offer = hints(page);

  await expect(offer).toContainText(/Try this.*16-bit/);
  await offer
    .getByRole('button', { name: /^Apply/ })
    .first()
    .click();
  await expectCorrectedBits(page, FLIPS);
  await page.keyboard.press('Control+s');
  await expect.poll(() => readFileSync(config, 'utf8')).toMatch(/swap = 16/);

  await dropFiles(page, writeInto(folder, 'headed.bin', Buffer.concat([Buffer.alloc(512, 7), RAW])), config);
  await expect(title(page)).toHaveText('headed.bin');
  await dumpForm(page).click();
  await page.getByLabel('Swap bytes').selectOption('0');
  await expect(offer).toContainText(/Try this.*512/);
  await page.getByLabel('Skip header').fill('0x200');
  await expectCorrectedBits(page, FLIPS);
  await expect(page.getByText('Try this')).toBeHidden();
});
