/** Each code and primitive, set in the inspector, on pages that others wrote. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { Encoder } from '../../core/ecc/encoder';
import { Random } from '../../core/random';
import { corpusSample, hasShared, sharedPath } from '../support/shared';
import { GEOMETRY_FLAGS, LAYOUT, writeChip } from './support/chip';
import { cell, configText, expectCorrectedBits, pickBrush, typeInto } from './support/grid';
import { expect, test } from './support/fixtures';
import { expectSavedConfigExports } from './support/round-trip';
import { button, field, unfoldSection } from './support/window';

async function paintTyped(page: Page, ranges: Record<string, string>) {
  for (const [brush, range] of Object.entries(ranges)) {
    await pickBrush(page, brush);
    await typeInto(page, 'Range to paint', range);
  }
}

async function repeat(page: Page) {
  await expect(page.getByText('The copies decode with these strides.')).toBeVisible();
  await button(page, 'Repeat').click();
}

const choose = (page: Page, label: string, option: string) =>
  field(page, label).selectOption({ label: option });

const RECIPES: Record<string, [shows: string, make: (page: Page) => Promise<void>]> = {
  'kirkwood-rs-2k': [
    'Reed-Solomon and its symbol orders',
    async (page) => {
      await paintTyped(page, { Data: '0-512', Parity: '2072+10' });
      await choose(page, 'Code', 'Reed-Solomon');
      await choose(page, 'Data symbols', 'Lowest degree first');
      await choose(page, 'Parity symbols', 'Lowest degree first');
      await repeat(page);
    },
  ],
  'openwrt-hamming-2k': [
    'Hamming and the mask under which erased is valid',
    async (page) => {
      await paintTyped(page, { Data: '0-256', Parity: '2088+3' });
      await choose(page, 'Variant', 'SmartMedia, 256 bytes');
      await expect(page.getByRole('status')).not.toContainText('100% valid');
      await choose(page, 'Variant', 'Linux, 256 bytes');
      await expect(field(page, 'Parity mask')).toHaveValue('erased');
      await repeat(page);
    },
  ],
  'brcm-bch4-m13-2k': [
    'ranges in bits',
    async (page) => {
      await paintTyped(page, { Data: '0-512', Protected: '2048-2057.4', Parity: '2057.4-2064' });
      await repeat(page);
    },
  ],
  'device-marvell-nfcv2-bch16': [
    'swapped nibbles',
    async (page) => {
      await paintTyped(page, { Data: '0-2048', Protected: '2048+32', Parity: '2080+30' });
      await choose(page, 'Bit order', 'Nibbles swapped');
    },
  ],
  'sunxi-bch40-8k-scrambled': [
    'a scrambler with a seed for each page',
    async (page) => {
      await paintTyped(page, { Data: '0-1024', Protected: '8192+4', Parity: '8196+70' });
      await typeInto(page, 'Polynomial', '0x5803');
      await choose(page, 'Bit order', 'LSB first (reversed)');
      await unfoldSection(page, 'Scrambler');
      await choose(page, 'Scrambler', 'Allwinner, 128 or more pages a block');
      await repeat(page);
    },
  ],
  'device-imx28-gpmi-bch8-marker-swap': [
    'the marker swap',
    async (page) => {
      await paintTyped(page, { Protected: '0-10', Data: '10-522', Parity: '522+13' });
      await choose(page, 'Bit order', 'LSB first (reversed)');
      await button(page, 'Add codeword').click();
      await paintTyped(page, { Data: '535+512', Parity: '1047+13' });
      await repeat(page);
      await unfoldSection(page, 'Output');
      await typeInto(page, 'Byte swaps', '0 2048');
    },
  ],
};

for (const [name, [shows, make]] of Object.entries(RECIPES)) {
  test(`${shows}: ${name}`, async ({ launch }) => {
    test.skip(!hasShared, 'needs ../shared');
    const { info, expected } = corpusSample(name);
    const dump = sharedPath('corpus', name, 'raw.bin');
    const running = await launch([dump, '--page', String(info.page), '--oob', String(info.oob)]);
    await make(running.page);
    await expectCorrectedBits(running.page, info.correctedBits + (info.markerBits ?? 0));
    await expect(running.page.getByRole('status')).toContainText('100% valid');
    await expectSavedConfigExports(running, dump, expected);
  });
}

test('a key file, constant padding, a parity mask and spare bytes with a code of their own', async ({
  launch,
  folder,
}) => {
  const random = new Random(3);
  const [key, data] = [random.bytes(2 * 2112), random.bytes(32 * 512)];
  const bytes = (start: number, end: number) => ({ start: start * 8, end: end * 8 });
  const raw = new Encoder({
    ...LAYOUT,
    codewords: [
      { message: [bytes(0, 512), { fill: 0x5a, bytes: 3 }], parity: [bytes(2060, 2073)] },
      { message: [bytes(2050, 2058)], parity: [bytes(2080, 2082)], code: { kind: 'bch', t: 2, poly: 0x11d } },
    ],
    user: [bytes(0, 512)],
    marker: undefined,
    parityMask: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13],
    scrambler: {
      key: { kind: 'table', bytes: key, rowLength: 2112 },
      streams: [[bytes(0, 2112)]],
      exempt: [],
      stage: 'after-ecc',
    },
  }).encode(data, 0);
  raw[100] ^= 0x11;
  raw[2051] ^= 0x02;
  const [dump, keyFile] = [join(folder, 'scrambled.bin'), join(folder, 'key.bin')];
  writeFileSync(dump, raw);
  writeFileSync(keyFile, key);

  const running = await launch([dump, ...GEOMETRY_FLAGS]);
  const { page } = running;
  await paintTyped(page, { Data: '0-512', Parity: '2060+13' });
  await button(page, 'Add a fill').click();
  await typeInto(page, 'Message range 2 fill length', '3');
  await typeInto(page, 'Message range 2 fill byte', '0x5a');
  await choose(page, 'Parity mask', 'Given bytes');
  await typeInto(page, 'Mask bytes', '01 02 03 04 05 06 07 08 09 0a 0b 0c 0d');
  await unfoldSection(page, 'Scrambler');
  await running.answerDialog(keyFile);
  await choose(page, 'Scrambler', 'Key file');
  await expectCorrectedBits(page, 2);

  await button(page, 'Add codeword').click();
  await paintTyped(page, { Protected: '2050+8', Parity: '2080+2' });
  await unfoldSection(page, 'Own code of codeword 2');
  await choose(page, 'Own code', 'BCH');
  await field(page, 'Polynomial').last().fill('0x11d');
  await page.keyboard.press('Enter');
  await expectCorrectedBits(page, 3);
  await expect(page.getByRole('status')).toContainText('100% valid');
  await expectSavedConfigExports(running, dump, data);
});

test('the erased threshold, the shift, the marker, the table and ETFS reach the config', async ({
  open,
  folder,
}) => {
  const chip = writeChip(folder);
  const { page } = await open(chip.dump, chip.config);
  for (const section of ['Erased rule', 'Bad blocks', 'Spare fields']) await unfoldSection(page, section);
  await typeInto(page, 'Threshold', '3');
  await typeInto(page, 'Ignored bytes', '2048-2050');
  await typeInto(page, 'Shift', '2');
  await typeInto(page, 'Marker offset', '2053');
  await field(page, 'Look for an on-flash table').check();
  await page.getByRole('button', { name: 'Add a QNX ETFS transaction' }).click();
  const lines = [
    /erased_threshold = 3/,
    /erased_ignores = .*2048, 2050/,
    /ecc_shift = 2/,
    /offset = 2053/,
    /Bbt0/,
    /nclusters/,
  ];
  for (const line of lines) await expect(configText(page)).toContainText(line);
  await expect(page.locator('[data-step=exact]')).not.toContainText('bad block');
});

test('spare fields are painted like any other role', async ({ open, folder }) => {
  const chip = writeChip(folder);
  const { page } = await open(chip.dump, chip.config);
  await paintTyped(page, { Field: '2106-2110' });
  await expect(configText(page)).toContainText('{ name = "field1", ranges = [[2106, 2110]] }');
  await unfoldSection(page, 'Spare fields');
  await typeInto(page, 'Name', 'tags');
  await field(page, 'Append it to each exported page').check();
  await button(page, 'Add a field').click();
  await typeInto(page, 'Range to paint', '2109-2112');
  await expect(configText(page)).toContainText('{ name = "tags", ranges = [[2106, 2109]], exported = true }');
  await expect(configText(page)).toContainText('{ name = "field2", ranges = [[2109, 2112]] }');
  await expect(cell(page, 2110).first()).toHaveAttribute('data-role', 'field');
});
