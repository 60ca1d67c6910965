import { describe, expect, test } from 'vitest';
import { sentenceOf } from '../../../core/findings';
import { identifyChip, identifyChipHex } from '../../../core/formats/chip';
import { testCases } from '../../support/cases';
import { rows } from '../capture/printers';
import { jedecPage, onfiPage, onfiWithExtendedPage, thrice } from './parameter-pages';

const CHIP = {
  manufacturer: 'MAKER',
  model: 'PART-1',
  pagesize: 4096,
  oobsize: 224,
  pagesPerBlock: 128,
  blocks: 4096,
};
const ONFI = {
  ...CHIP,
  kind: 'onfi',
  ecc: { strength: 8, step: 512 },
  timingModes: [0, 1, 3, 5],
  revision: '2.2',
};

function damaged(bytes: Buffer, ...offsets: number[]) {
  for (const offset of offsets) bytes[offset] ^= 0x04;
  return bytes;
}

describe('a parameter page', () => {
  test.each([
    ['one copy', onfiPage(), 'valid'],
    ['the third copy', damaged(thrice(onfiPage()), 81, 256 + 1), 'valid'],
    ['the majority of three damaged copies', damaged(thrice(onfiPage()), 0, 256 + 81, 512 + 92), 'majority'],
    ['a copy that is cut short', onfiPage().subarray(0, 140), 'unchecked'],
    ['every other byte of a 16-bit bus', Buffer.from([...onfiPage()].flatMap((byte) => [byte, 0])), 'valid'],
  ])('is read from %s', (_, bytes, crc) => expect(identifyChip(bytes)).toMatchObject({ ...ONFI, crc }));

  test.each([
    [damaged(onfiPage(), 81), /CRC fails in 1 of 3/],
    [damaged(thrice(onfiPage()), 81, 256 + 81, 512 + 92), /CRC fails in every copy/],
    [onfiPage().subarray(0, 64), /only 64 of its 256 bytes/],
    [Buffer.alloc(300, 0xa5), /no parameter page/],
    [Buffer.alloc(1e6), /too large/],
  ])('that cannot be trusted is refused (%#)', (bytes, message) => {
    expect(() => identifyChip(bytes)).toThrow(message);
  });

  test('takes the ECC from an extended page, or says that it is missing', () => {
    const needs = { strength: 24, step: 1024 };
    expect(identifyChip(onfiWithExtendedPage()).ecc).toEqual(needs);
    expect(identifyChip(damaged(onfiWithExtendedPage(), 768 + 48)).ecc).toEqual(needs);
    expect(identifyChip(onfiWithExtendedPage().subarray(0, 768))).toMatchObject({
      ecc: { strength: null },
      findings: [{ kind: 'parameters-no-extended-page' }],
    });
  });

  test('may follow JEDEC', () => {
    expect(identifyChip(damaged(thrice(jedecPage()), 81))).toMatchObject({
      ...CHIP,
      kind: 'jedec',
      ecc: { strength: 40, step: 1024 },
      timingModes: [0, 1, 2],
    });
  });
});

describe('pasted hex', () => {
  const page = onfiPage();
  const at = (offset: number, digits = 8, radix = 16) => offset.toString(radix).padStart(digits, '0');
  const pairs = (row: Uint8Array, gap = ' ', prefix = '') =>
    Array.from(row, (byte) => prefix + at(byte, 2)).join(gap);
  const text = (row: Uint8Array) =>
    Buffer.from(row)
      .toString('latin1')
      .replace(/[^ -~]/g, '.');
  const listing = (print, width = 16) => rows(page, width, print).join('\n');
  const LISTINGS = {
    plain: page.toString('hex'),
    'under a title': `ONFI parameter page:\n${listing((row) => pairs(row))}`,
    'under a bare title': `ONFI parameter page of the chip\n\n${listing((row) => pairs(row))}`,
    'after a command': `$ xxd -p page.bin\n${listing((row) => pairs(row, ''), 30)}\n$ `,
    'a C array': `static const u8 page[256] = {\n${listing((row) => `\t${pairs(row, ', ', '0x')},`)}\n};`,
    xxd: listing((row, offset) => `${at(offset)}: ${pairs(row, '').replace(/.{4}/g, '$& ')} ${text(row)}`),
    'hexdump -C': `${listing((row, offset) => `${at(offset)}  ${pairs(row)}  |${text(row)}|`)}\n00000100`,
    od: listing((row, offset) => `${at(offset, 7, 8)} ${pairs(row)}`),
    'md.b': `=> md.b 82000000 100\n${listing((row, offset) => `${at(0x82000000 + offset)}: ${pairs(row)}    ${text(row)}`)}`,
    'the kernel log': listing((row, offset) => `[    1.234567] onfi: ${at(offset)}: ${pairs(row)}`),
  };

  test.each(Object.entries(LISTINGS))('%s, also as Windows saves it', (_, hex) => {
    const windows = `\ufeff${hex.replaceAll('\n', '\r\n')}`;
    for (const file of [Buffer.from(hex), Buffer.from(windows), Buffer.from(windows, 'utf16le')]) {
      expect(identifyChip(file)).toMatchObject({ ...ONFI, crc: 'valid' });
    }
  });

  test('that lacks a line, or has a typo, names the line', () => {
    expect(() => identifyChipHex(LISTINGS.xxd.split('\n').toSpliced(5, 1).join('\n'))).toThrow(
      /^Line 6: .*missing/,
    );
    expect(() => identifyChipHex('2c da\n9O 95')).toThrow('Line 2: "9O" is not hex');
    expect(() => identifyChipHex('2c dz 90 95\n06 00 00 00')).toThrow('Line 1: "dz" is not hex');
  });
});

describe('READ ID', () => {
  test.each([
    '2c da 90 95 06',
    '2CDA909506',
    '0x2c,0xda,0x90,0x95',
    '2Ch DAh 90h 95h',
    '2c:da:90:95',
    'ID: 2c-da-90-95',
  ])('%s', (hex) => {
    const chip = { manufacturer: 'Micron', pagesize: 2048, oobsize: 64, pagesPerBlock: 64, blocks: 2048 };
    expect(identifyChipHex(hex)).toMatchObject(chip);
  });

  test('as binary, of a small-page chip, and of a 16-bit one', () => {
    expect(identifyChip(Buffer.of(0xec, 0x76))).toMatchObject({
      pagesize: 512,
      pagesPerBlock: 32,
      blocks: 4096,
    });
    expect(identifyChip(Buffer.of(0x20, 0x76, 0x20, 0x76))).toMatchObject({
      manufacturer: 'ST',
      blocks: 4096,
    });
    expect(identifyChipHex('2c bc 90 55')).toMatchObject({ busWidth: 16, blocks: 4096 });
  });

  /** As "maker page+spare pages blocks strength/step", with ? for what is unknown. */
  function summaryOf(hex: string) {
    const { manufacturer, pagesize, oobsize, pagesPerBlock, blocks, ecc } = identifyChipHex(hex);
    const text = `${manufacturer} ${pagesize}+${oobsize} ${pagesPerBlock} ${blocks} ${ecc.strength}/${ecc.step}`;
    return text.replaceAll('null', '?');
  }

  test.each([
    ['ec d5 84 72 50 42 ec d5', 'Samsung 8192+436 128 2048 24/1024'],
    ['ec d7 94 7a 54 43', 'Samsung 8192+640 128 4096 24/1024'],
    ['ec d3 14 25 64', 'Samsung 2048+64 128 4096 ?/?'],
    ['ad d5 94 25 44 41', 'Hynix 4096+224 128 4096 16/512'],
    ['ad d7 94 da 74 c3', 'Hynix 8192+640 256 2048 40/1024'],
    ['ad de 94 eb 74 44', 'Hynix 16384+1280 256 2048 40/1024'],
    ['ad de 14 a7 42 4a', 'Hynix 16384+1664 256 2048 40/1024'],
    ['98 f1 80 15 72 16 08 00', 'Toshiba 2048+128 64 1024 8/512'],
    ['98 f1 80 15 f2 16 08 00', 'Toshiba 2048+64 64 1024 8/512'],
    ['98 dc 90 26 76 15 01 08', 'Toshiba 4096+224 64 2048 4/512'],
    ['c8 d1 80 95 40 7f 7f 7f', 'ESMT 2048+64 64 1024 4/512'],
    ['ef aa 90 15 04', 'Winbond 2048+64 64 2048 ?/?'],
    ['92 f0 80 95', 'Eon 2048+64 64 512 ?/?'],
    ['04 e3', 'Fujitsu 512+16 16 512 ?/?'],
    ['ec 56', 'Samsung 512+16 32 4096 ?/?'],
    ['01 76 00 01 10 00 00 00', 'AMD/Spansion 512+16 1024 128 ?/?'],
  ])('of a parallel chip, %s, is %s', (hex, summary) => expect(summaryOf(hex)).toBe(summary));

  test.each([
    ['ef aa 21', 'Winbond 2048+64 64 1024 1/512'],
    ['ff ef aa 22', 'Winbond 2048+128 64 2048 8/512'],
    ['2c 36', 'Micron 2048+128 64 4096 8/512'],
    ['c2 35', 'Macronix 4096+256 64 2048 8/512'],
    ['c8 d1 c8 d1', 'GigaDevice 2048+128 64 1024 8/512'],
    ['c8 51', 'GigaDevice 2048+128 64 1024 4/512'],
    ['c8 51 7f 7f 7f', 'ESMT 2048+128 64 2048 8/512'],
    ['0b 33', 'XTX 4096+256 64 2048 8/512'],
  ])('of SPI NAND, %s, is %s', (hex, summary) => expect(summaryOf(hex)).toBe(summary));

  test.each([
    ['ec d5 84 72 50', 'Samsung ?+? ? ? ?/?', 'takes 6 bytes'],
    ['98 da 90 15 76', 'Toshiba 2048+? 64 2048 ?/?', 'takes 6 bytes'],
    ['98 3a 94 93 76 51', 'Toshiba ?+? ? ? ?/?', 'rules that are not known'],
    ['2c dc 90 a6 54', 'Micron 4096+? 64 2048 ?/?', 'does not settle the OOB'],
    ['c8 f1', 'ESMT ?+? ? ? ?/?', 'either the SPI NAND'],
    ['c2 76 03', 'Macronix ?+? ? ? ?/?', 'does not tell the geometry'],
    ['ef aa 29 00', 'Winbond ?+? ? ? ?/?', 'takes 4 bytes'],
  ])('%s is only %s', (hex, summary, reason) => {
    expect(summaryOf(hex)).toBe(summary);
    expect(sentenceOf(identifyChipHex(hex).findings[0])).toContain(reason);
  });

  test('guesses nothing that the bytes do not tell', () => {
    expect(() => identifyChipHex('ff ff ff ff')).toThrow('did not answer');
    expect(() => identifyChipHex('12 34')).toThrow('Neither the maker');
  });
});

testCases('drivers', ['chip-mlc-six-byte-id', 'chip-spi-nand-id', 'chip-toshiba-24nm-spare']);
