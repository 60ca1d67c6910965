import { describe, expect, test } from 'vitest';
import { Random } from '../../../core/random';
import { readBytes } from '../../../core/source';
import { prepareDump, type DumpSpec } from '../../../electron/engine/source';
import { sentencesOf } from '../../support/findings';
import { printPages } from '../capture/printers';
import { fileOf, open } from './support';

const geometry = { pageSize: 512, oobSize: 16 };
const RAW = new Random(1).bytes(12 * 528);
const PAGES = Array.from({ length: 12 }, (_, i) => RAW.subarray(i * 528, (i + 1) * 528));
const JUNK = Buffer.from('header!');
const joined = (...pieces: Uint8Array[]) => fileOf(Buffer.concat(pieces));
const data = (pages = PAGES) => pages.map((page) => page.subarray(0, 512));
const oob = (pages = PAGES) => pages.map((page) => page.subarray(512));
const die = (index: number, dies: number) => PAGES.filter((_, page) => page % dies === index);
const reversed = (bytes: Uint8Array, word: number) => bytes.map((_, i) => bytes[i ^ (word - 1)]);
const capture = (pages: string[][]) => fileOf(pages.flat().join('\r\n'), 'putty.log');

const FORMS: Record<string, () => DumpSpec> = {
  'a header and a trailer': () => ({ paths: [joined(JUNK, RAW, JUNK, JUNK)], skip: 7, trailer: 14 }),
  'pieces end to end': () => ({
    paths: [joined(JUNK, RAW.subarray(0, 1001)), joined(RAW.subarray(1001))],
    skip: 7,
  }),
  'three dies': () => ({
    paths: [0, 1, 2].map((i) => joined(JUNK, ...die(i, 3))),
    join: 'interleave',
    skip: 7,
    geometry,
  }),
  'an OOB file': () => ({ paths: [joined(...data())], oobFile: joined(...oob()), geometry }),
  'two dies and an OOB file': () => ({
    paths: [0, 1].map((i) => joined(...data(die(i, 2)))),
    join: 'interleave',
    oobFile: joined(...oob()),
    geometry,
  }),
  '16-bit words after an odd header': () => ({ paths: [joined(JUNK, reversed(RAW, 2))], skip: 7, swap: 16 }),
  '32-bit words': () => ({ paths: [joined(reversed(RAW, 4))], swap: 32 }),
  'a text capture': () => ({ paths: [capture(printPages('nand dump', RAW, geometry))] }),
  'a capture of swapped words': () => ({
    paths: [capture(printPages('nanddump -p', reversed(RAW, 2), geometry))],
    swap: 16,
  }),
};

test.each(Object.keys(FORMS))('%s: any read gives the chip’s bytes', async (name) => {
  const { source, dump, holds } = await open(FORMS[name]());
  expect(dump.findings).toEqual([]);
  expect(holds(RAW)).toBe(true);
  const random = new Random(2);
  for (let round = 0; round < 300; round++) {
    const start = random.below(RAW.length);
    const length = Math.min(RAW.length - start, random.below(random.pick([5, 40, 2000])));
    expect(Buffer.from(readBytes(source, start, length)).equals(RAW.subarray(start, start + length))).toBe(
      true,
    );
  }
});

test('another shape needs no second preparation, and records what applied', async () => {
  const { prepared } = await open({ paths: [joined(JUNK, RAW)], swap: 16 });
  expect(sentencesOf(prepared.dump)).toContain('1 bytes into a 16-bit word');
  expect(prepared.reshape({ skip: 7, trailer: 0, geometry })).toMatchObject({
    size: RAW.length,
    findings: [],
  });
  expect(prepared.reshape({ skip: 7, trailer: 0, geometry }).spec).toEqual({
    paths: prepared.dump.spec.paths,
    skip: 7,
  });
  expect(() => prepared.reshape({ skip: RAW.length, trailer: 7 })).toThrow(/leave none/);
  expect(() => prepared.reshape({ skip: -1 })).toThrow(/whole number/);
});

describe('an OOB file', () => {
  test('reveals the geometry, and says when it is a guess', async () => {
    const files = { paths: [joined(...data())], oobFile: joined(...oob()) };
    expect((await open({ ...files, geometry: { pageSize: 512 } })).dump).toMatchObject({
      geometry,
      findings: [],
    });
    expect(sentencesOf((await open(files)).dump)).toMatch(/2048\+64 bytes are assumed.*512\+16/);
  });

  test('that is cut short leaves the whole pages, with a warning', async () => {
    const { dump, holds } = await open({
      paths: [joined(...data())],
      oobFile: joined(...oob().slice(0, 11)),
      geometry,
    });
    expect(holds(RAW.subarray(0, 11 * 528))).toBe(true);
    expect(sentencesOf(dump)).toContain('12 and 11 whole pages');
  });

  test('of another OOB size is refused', async () => {
    const spec = { paths: [joined(...data())], oobFile: joined(...oob(), ...oob()), geometry };
    await expect(prepareDump(spec)).rejects.toThrow(/holds 32 bytes for each 512-byte page, not 16/);
  });
});

test('interleaving needs the geometry', async () => {
  await expect(prepareDump({ paths: [joined(RAW), joined(RAW)], join: 'interleave' })).rejects.toThrow(
    /--page/,
  );
});

describe('a capture', () => {
  const pages = printPages('nand dump', RAW, geometry);

  test('reveals its geometry and refuses another', async () => {
    const { dump, prepared } = await open({ paths: [capture(pages)] });
    expect(dump).toMatchObject({ geometry, files: [{ capture: { format: 'u-boot', pages: 12 } }] });
    expect(() => prepared.reshape({ geometry: { pageSize: 2048, oobSize: 64 } })).toThrow(
      /512\+16-byte pages/,
    );
  });

  test('keeps its gaps in place when joined and cut', async () => {
    const paths = [capture(pages.slice(0, 4)), capture(pages.slice(4).toSpliced(2, 1))];
    const { dump } = await open({ paths, skip: 528 });
    expect(dump.gaps).toEqual([{ start: 5 * 528, end: 6 * 528 }]);
  });

  test('that is merely stored on a chip does not make the dump one', async () => {
    const text = Buffer.from(pages.flat().join('\n'));
    const raw = Buffer.concat(
      PAGES.flatMap((page, i) => [text.subarray(i * 512, (i + 1) * 512), page.subarray(512)]),
    );
    expect((await open({ paths: [fileOf(raw)] })).holds(raw)).toBe(true);
  });
});
