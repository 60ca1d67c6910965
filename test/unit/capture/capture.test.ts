import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { failCodewordsInGaps } from '../../../core/volume/gaps';
import { CaptureParser, isCapture } from '../../../core/capture/parser';
import { verdictKind } from '../../../core/ecc/verdict';
import { readPlan, type FileNode } from '../../../core/input';
import { placePages } from '../../../core/input/steps/place';
import { makeLayout } from '../../../core/layout/layout';
import { byteRange } from '../../../core/layout/ranges';
import { Random } from '../../../core/random';
import { memorySource, readBytes } from '../../../core/source';
import { sentencesOf } from '../../support/findings';
import { hasShared, sharedBytes, sharedJson } from '../../support/shared';
import { mutate, orRefusal } from '../../support/mutate';
import { PRINTERS, printPages, rows, type Style } from './printers';

const STYLES = Object.keys(PRINTERS) as Style[];
const SIZES = { pageSize: 512, oobSize: 16 };
const PAGE = 528;
const RAW = new Random(1).bytes(6 * PAGE);

function parse(input: string | Uint8Array, chunkBytes = 4099) {
  const text = typeof input === 'string' ? Buffer.from(input, 'latin1') : input;
  const pages: Uint8Array[] = [];
  const parser = new CaptureParser((page) => pages.push(page));
  for (let at = 0; at < text.length; at += chunkBytes) parser.write(text.subarray(at, at + chunkBytes));
  const capture = parser.finish();
  const source = readPlan(placePages({ kind: 'file' } as FileNode, capture.index), () =>
    memorySource(Buffer.concat(pages)),
  );
  return { ...capture, gaps: capture.index.gaps, bytes: () => readBytes(source, 0, source.size) };
}

const parsePages = (pages: string[][]) => parse(pages.flat().join('\n'));

/** Every byte that is not reported missing is the right one, at the right place. */
function expectNothingInvented(capture: ReturnType<typeof parse>) {
  const [got, want] = [capture.bytes(), RAW.slice((capture.summary.firstAddress / 512) * PAGE)];
  for (const { start, end } of capture.gaps) want.set(got.subarray(start, end), start);
  expect(Buffer.from(got).equals(want.subarray(0, got.length))).toBe(true);
}

describe.each(STYLES)('%s', (style) => {
  const pages = () => printPages(style, RAW, SIZES);
  const lines = pages().flat();

  test.each([SIZES, { pageSize: 2048, oobSize: 64 }, { pageSize: 4096, oobSize: 224 }])(
    'reveals %o',
    (sizes) => {
      const raw = new Random(2).bytes(2 * (sizes.pageSize + sizes.oobSize));
      const capture = parsePages(printPages(style, raw, sizes));
      expect(capture.summary).toMatchObject({ ...sizes, pages: 2, missingBytes: 0 });
      expect(capture.bytes()).toEqual(raw);
      expect(capture.findings).toEqual([]);
    },
  );

  const utf16 = Buffer.from(`\ufeff${lines.join('\r\n')}`, 'utf16le');
  test.each(
    Object.entries({
      CRLF: lines.join('\r\n'),
      'CR alone': lines.join('\r'),
      'CR CR LF and NULs': lines.join('\r\r\n\0'),
      'UTF-16LE': utf16,
      'UTF-16BE without a mark': Buffer.from(utf16.subarray(2)).swap16(),
      colours: lines.map((line) => `\x1b[0;32m${line}\x1b[0m\x1b[K`).join('\n'),
      'bracketed timestamps': lines.map((line) => `[2024-05-01 12:00:07.123] ${line}`).join('\n'),
      'bare timestamps': lines.map((line) => `12:00:07.123 -> ${line}`).join('\n'),
      'a quoted mail': lines.map((line) => `> > ${line.replace('\t', '    ')}`).join('\n'),
      'capital digits': lines.join('\n').toUpperCase(),
      'kernel messages': lines.join('\n[   12.345678] eth0: link up, 00 11 22 33\n'),
      'messages that start within a line': lines
        .map((l) => l + (/[^.|] \w\w$/.test(l) && l.length < 60 && l.includes('\t') ? '[ 1.5] usb' : ''))
        .join('\n'),
      'line noise': lines.map((line, i) => (i % 7 ? line : `\xfe\x80${line}\xff\n~\x93{`)).join('\n'),
      'a boot log and other commands': `U-Boot 2020.01\nNAND:  128 MiB\n${lines.join('\n')}\n=> md.b 80000000 20\n80000000: ${'aa '.repeat(16)}\n80000010: ${'aa '.repeat(16)}\n=> `,
    }),
  )('is the same with %s', (_, text) => {
    expect(isCapture(Buffer.from(text as string, 'latin1'))).toBe(true);
    const capture = parse(text);
    expect(capture.findings).toEqual([]);
    expect(capture.bytes()).toEqual(RAW);
  });

  test('a garbled row costs its own bytes only', () => {
    const damaged = pages();
    damaged[2][8] = damaged[2][8].replace(/ (\w)\w (\w\w \w\w )/, ' $1? $2');
    const capture = parsePages(damaged);
    expect(capture.summary.missingBytes).toBe(16);
    expect(capture.summary.problems).toHaveLength(1);
    expectNothingInvented(capture);
  });

  test('a missing page keeps its room and is reported', () => {
    const capture = parsePages(pages().toSpliced(2, 1));
    expect(capture.gaps).toEqual([{ start: 2 * PAGE, end: 3 * PAGE }]);
    expect(sentencesOf(capture)).toContain('1 page(s) from 0x00000400 on are missing');
    expect(Buffer.from(capture.bytes()).toString('latin1', 2 * PAGE, 2 * PAGE + 16)).toBe('<MISSING BYTES!>');
    expectNothingInvented(capture);
  });

  test('pages may come in any order, and a second capture mends the first', () => {
    const [a, b, c, d, e, f] = pages();
    const capture = parsePages([d, a, b.toSpliced(9, 1), f, e, c, b]);
    expect(capture.gaps).toEqual([]);
    expect(capture.bytes()).toEqual(RAW);
  });

  test('copies that differ are reported', () => {
    const [other] = printPages(style, new Random(3).bytes(PAGE), SIZES);
    const capture = parsePages([...pages(), other]);
    expect(sentencesOf(capture)).toMatch(/Page 0x00000000 differs from its copy/);
    expect(capture.bytes()).toEqual(RAW);
  });

  test('a capture that ends within a page keeps the whole ones', () => {
    const capture = parse(lines.slice(0, -12).join('\n'));
    expect(capture.bytes()).toEqual(RAW.subarray(0, 5 * PAGE));
    expect(sentencesOf(capture)).toContain('ends within this page');
  });

  test('no lost, doubled, split or joined line shifts a byte', () => {
    lines.forEach((line, at) => {
      const cut = line.length >> 1;
      for (const damaged of [
        lines.toSpliced(at, 1),
        lines.toSpliced(at, 0, line),
        lines.toSpliced(at, 1, `${line.slice(0, cut)}[ 3.1] oops`, line.slice(cut)),
        lines.toSpliced(at, 2, line + (lines[at + 1] ?? '')),
        lines.toSpliced(at, 11),
      ]) {
        const capture = parse(damaged.join('\n'));
        expectNothingInvented(capture);
        const known = capture.bytes().length - capture.summary.missingBytes;
        expect(known).toBeGreaterThanOrEqual(4 * PAGE);
        if (known < RAW.length) expect(capture.findings).not.toEqual([]);
      }
    });
  });

  test('a wrong digit in an address moves nothing', () => {
    const address = /(?<=^(?:Page (?:at offset )?|0x)?0)0(?=\w{6}(?::| dump))/;
    const [from, to] = [pages()[0].length, lines.length - pages()[0].length];
    for (let at = from; at < to; at++) {
      const capture = parse(lines.with(at, lines[at].replace(address, '8')).join('\n'));
      expect(capture.summary.pages).toBe(6);
      expectNothingInvented(capture);
    }
  });

  test('mutations give a result or a clear error', () => {
    const random = new Random(4);
    const text = new TextEncoder().encode(lines.join('\n'));
    for (let round = 0; round < 150; round++) {
      const capture = orRefusal(() => parse(mutate(text, random)));
      for (const { start, end } of capture?.gaps ?? []) expect(start).toBeLessThan(end);
    }
  });
});

test('a page whose header is lost is placed between its neighbours', () => {
  const pages = printPages('nand dump', RAW, SIZES);
  pages[3][1] = 'Pa#e 0000060 du';
  const capture = parsePages(pages);
  expect(capture.bytes()).toEqual(RAW);
  expect(sentencesOf(capture)).toContain('its neighbours show it to be 0x00000600');
});

test('nanddump: an OOB that is no multiple of 16, no OOB, and addresses past 4 GiB', () => {
  const sizes = { pageSize: 4096, oobSize: 218 };
  const raw = new Random(5).bytes(2 * 4314);
  const far = parsePages(printPages('nanddump -c', raw, sizes, 2 ** 33));
  expect(far.summary).toMatchObject({ ...sizes, firstAddress: 2 ** 33 });
  expect(far.bytes()).toEqual(raw);

  const bare = printPages('nanddump -p', raw.subarray(0, 8192), { pageSize: 4096, oobSize: 0 });
  expect(parsePages([['Block size 262144, page size 4096, OOB size 218'], ...bare]).summary).toMatchObject({
    pageSize: 4096,
    oobSize: 0,
  });
  expect(sentencesOf(parsePages(bare))).toContain('2048 is assumed');
});

test('a capture of the OOB alone is refused', () => {
  const pages = printPages('nand dump', RAW, SIZES).map((page) => page.toSpliced(2, 32));
  expect(() => parsePages(pages)).toThrow(/both its data and its OOB/);
});

test('codewords that need a missing byte are uncorrectable', () => {
  const layout = makeLayout(
    { ...SIZES, pagesPerBlock: 32 },
    {
      codewords: [0, 1].map((i) => ({
        message: [byteRange(256 * i, 256 * i + 256)],
        parity: [byteRange(512 + 3 * i, 515 + 3 * i)],
      })),
      user: [byteRange(0, 512)],
    },
  );
  const verdicts = new Uint16Array(6);
  const gaps = [
    [0, 9 * PAGE],
    [10 * PAGE + 515, 10 * PAGE + 516],
    [11 * PAGE + 520, 12 * PAGE + 1],
  ];
  failCodewordsInGaps(
    verdicts,
    layout,
    10,
    gaps.map(([start, end]) => ({ start, end })),
  );
  expect(Array.from(verdicts, (verdict) => verdictKind(verdict) === 'uncorrectable')).toEqual([
    false,
    true,
    false,
    false,
    true,
    false,
  ]);
});

describe.skipIf(!hasShared)("a real device's capture", () => {
  test('gives its page', () => {
    const expected = sharedJson('records', 'uboot-nand-dump-imx28', 'expected.json');
    const capture = parse(sharedBytes('records', 'uboot-nand-dump-imx28', 'record.txt'));
    expect(capture.summary).toMatchObject({
      pageSize: 2048,
      oobSize: 64,
      firstAddress: Number(expected.addresses[0]),
    });
    expect(createHash('sha256').update(capture.bytes()).digest('hex')).toBe(expected.rawSha256);
  });

  test('is refused when its only page lacks a line', () => {
    const lines = Buffer.from(sharedBytes('records', 'uboot-nand-dump-imx28', 'record.txt'))
      .toString()
      .split('\n');
    expect(() => parse(lines.toSpliced(20, 1).join('\n'))).toThrow(
      /2032 of its 2048 data bytes.*lines are missing/,
    );
    expect(parse(lines.toSpliced(-3, 1).join('\n')).gaps).toEqual([{ start: 2048, end: 2112 }]);
  });
});

describe('what a tool leaves out', () => {
  const sizes = { pageSize: 4096, oobSize: 218 };
  const raw = new Random(5).bytes(3 * 4314);
  const kindsOf = ({ findings }: ReturnType<typeof parse>) => findings.map(({ kind }) => kind);

  test('mtd dump fills the last row of the OOB with other bytes', () => {
    const pages = [0, 1, 2].map((page) => {
      const [data, oob] = [
        raw.subarray(page * 4314).subarray(0, 4096),
        raw.subarray(page * 4314 + 4096).subarray(0, 218),
      ];
      const lines = PRINTERS['mtd dump'](data, Buffer.concat([oob, Buffer.alloc(6, 7)]), page * 4096);
      return lines.map((line) => line.replace('Dump 224', 'Dump 218'));
    });
    expect(parsePages(pages).bytes()).toEqual(raw);
  });

  test('the older nand dump prints only whole rows of it', () => {
    const capture = parsePages(printPages('nand dump', raw, sizes).map((lines) => lines.slice(0, -1)));
    expect(capture.gaps).toEqual([1, 2, 3].map((pages) => ({ start: pages * 4314 - 2, end: pages * 4314 })));
    expect(capture.bytes().subarray(4314, 8626)).toEqual(raw.subarray(4314, 8626));
    expect(kindsOf(capture)).toEqual(['capture-short-oob']);
  });

  test.each([
    ['3072 byte(s) (6 page(s)) at offset 0x00000000 [raw] [oob]', []],
    ['3072 byte(s) (6 page(s)) at offset 0x00000000 [oob]', ['capture-not-raw']],
    ['65536 byte(s) (128 page(s)) at offset 0x00000000 [raw] [oob]', ['capture-closes-up']],
  ])('mtd dump after "Reading %s"', (command, kinds) => {
    expect(kindsOf(parsePages([[`Reading ${command}`], ...printPages('mtd dump', RAW, SIZES)]))).toEqual(
      kinds,
    );
  });

  test('nanddump skips a bad block, but two runs of it may lie apart', () => {
    const banner = ['Block size 1024, page size 512, OOB size 16'];
    const pages = printPages('nanddump -p', RAW, SIZES);
    const skipped = parsePages([banner, ...pages.toSpliced(2, 2)]);
    expect([skipped.summary.omitted, kindsOf(skipped)]).toEqual([
      [{ address: 1024, length: 1024 }],
      ['capture-omitted-blocks'],
    ]);
    expect(kindsOf(parsePages([banner, ...pages.toSpliced(2, 2, banner)]))).toContain('capture-gaps');
  });
});

test.each([SIZES, { pageSize: 2048, oobSize: 64 }])("reads CFE's dn of %o", ({ pageSize, oobSize }) => {
  const raw = Buffer.from(new Random(6).bytes(3 * (pageSize + oobSize)));
  const print = (bytes: Uint8Array, address: number) =>
    rows(bytes, 16, (row, at) => {
      const [words, text] = [Buffer.from(row).toString('hex'), Buffer.from(row).toString('latin1')];
      return `${(address + at).toString(16).padStart(8, '0')}:${words.replace(/.{8}/g, ' $&')}    ${text.replace(/[^ -~]/g, '.')}`;
    });
  const pages = [0, 1, 2].map((page) => {
    const bytes = raw.subarray(page * (pageSize + oobSize)).subarray(0, pageSize + oobSize);
    return [
      `------------------ block: 0, page: ${page} ------------------`,
      ...print(bytes.subarray(0, pageSize), page * pageSize),
      '',
      `----------- spare area for block 0, page ${page} -----------`,
      ...print(bytes.subarray(pageSize), pageSize),
    ];
  });
  const capture = parsePages([['CFE> dn 0 0 3'], ...pages, ['*** command status = 1']]);
  expect([capture.summary.format, capture.findings]).toEqual(['cfe', []]);
  expect(raw.equals(capture.bytes())).toBe(true);
});
