/** Chips damaged in every way that a read can fail. Status 0 must mean the right bytes wherever a checksum covers them. */
import { existsSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { crc32 } from '../../../core/binary/crc';
import { Encoder } from '../../../core/ecc/encoder';
import { assess } from '../../../core/findings';
import { Random } from '../../../core/random';
import { presetLayout } from '../presets/support';
import { configOf, test } from '../engine/support';

const SEEDS = Number(process.env.NANDSCOPE_SEEDS ?? 1);
const [PAGE, RAW, PAGES_PER_BLOCK, BLOCKS] = [2048, 2112, 16, 16];
const [BLOCK, RAW_BLOCK] = [PAGE * PAGES_PER_BLOCK, RAW * PAGES_PER_BLOCK];
const PARTITIONS = { first: [0, 7], second: [8, 15] };
const IMAGE_BYTES = 6.5 * BLOCK;
const SIZES = { pageSize: PAGE, oobSize: RAW - PAGE, pagesPerBlock: PAGES_PER_BLOCK };
const LAYOUTS = {
  Hamming: presetLayout('linux_hamming', SIZES),
  'BCH-4 with a mask': presetLayout('linux_bch', { ...SIZES, ecc: 'bch4' }),
  'plain BCH-8': presetLayout('atmel_pmecc', { ...SIZES, ecc: 'bch8/512' }),
};

function uImage(random: Random): Buffer {
  const image = Buffer.from(random.bytes(IMAGE_BYTES)).fill(0, 0, 64);
  image.writeUInt32BE(0x27051956, 0);
  image.writeUInt32BE(IMAGE_BYTES - 64, 12);
  image.writeUInt32BE(crc32(image.subarray(64)), 24);
  image.set([5, 2, 2, 0], 28);
  image.writeUInt32BE(crc32(image.subarray(0, 64)), 4);
  return image;
}

interface Chip {
  raw: Buffer;
  random: Random;
  /** A written page of the first image, past its first block. */
  page: number;
  /** The flips that a codeword of 256 bytes or more can take. */
  t: number;
}

function flip({ raw, random }: Chip, page: number, count: number): Buffer {
  const bits = new Set<number>();
  while (bits.size < count) bits.add(random.below(8 * 256));
  for (const bit of bits) raw[page * RAW + (bit >> 3)] ^= 1 << (bit & 7);
  return raw;
}

function remap(raw: Buffer, sourceOf: (page: number) => number): Buffer {
  const pages = Array.from({ length: raw.length / RAW }, (_, page) => sourceOf(page));
  return Buffer.concat(pages.map((page) => raw.subarray(page * RAW, (page + 1) * RAW)));
}

const splice = (raw: Buffer, at: number, removed: number, added: Uint8Array = new Uint8Array()) =>
  Buffer.concat([raw.subarray(0, at), added, raw.subarray(at + removed)]);
const withinPage = ({ page, random }: Chip) => page * RAW + random.below(PAGE);

function setInEachPage(raw: Buffer, from: number, to: number, first = 0, count = raw.length / RAW): Buffer {
  for (let page = first; page < first + count; page++) raw.fill(0xff, page * RAW + from, page * RAW + to);
  return raw;
}

/** The damage, the finding that names it, and whether the right bytes still come out. */
const DAMAGES: Record<string, [(chip: Chip) => Uint8Array, named: string | null, isUndone?: boolean]> = {
  none: [({ raw }) => raw, null, true],
  'a blank read': [({ raw }) => raw.fill(0xff), 'blank-read'],
  'only zeros': [({ raw }) => raw.fill(0), 'zero-read'],
  'mostly zeros': [({ raw, random }) => raw.map((byte) => (random.below(40) === 0 ? byte : 0)), 'zero-read'],
  'FF from some page on': [({ raw, page }) => raw.fill(0xff, page * RAW), 'blank-tail'],
  'a run of zeros': [({ raw, page }) => raw.fill(0, page * RAW, (page + 5) * RAW), 'zero-pages'],
  'a stuck line': [({ raw, page }) => raw.map((byte) => byte | (1 << (page % 8))), 'stuck-lines'],
  'two shorted lines': [({ raw }) => raw.map((byte) => ((byte & 6) === 6 ? byte : byte & ~6)), 'stuck-lines'],
  'one page for all': [({ raw }) => remap(raw, () => 0), 'repeated-start'],
  'the first half twice': [({ raw }) => remap(raw, (page) => page % 128), 'repeated-start'],
  'even blocks for odd ones': [
    ({ raw }) => remap(raw, (page) => page & ~PAGES_PER_BLOCK),
    'dead-address-bit',
  ],
  'a page that hangs': [
    ({ raw, page }) => remap(raw, (each) => (each > page && each < page + 20 ? page : each)),
    'repeated-pages',
  ],
  'a spare cut short': [({ raw }) => setInEachPage(raw, RAW - 6, RAW), 'short-spare'],
  'pages without parity': [({ raw, page }) => setInEachPage(raw, PAGE, RAW, page, 3), 'pages-without-parity'],
  'doubled bytes': [
    ({ raw }) => Buffer.from([...raw].flatMap((byte) => [byte, byte])),
    'bytes-doubled',
    true,
  ],
  'converted line ends': [
    ({ raw }) => Buffer.from(raw.toString('latin1').replaceAll('\n', '\r\n'), 'latin1'),
    'line-ends-restored',
    true,
  ],
  'bytes slipped in': [
    (chip) => splice(chip.raw, withinPage(chip), 0, chip.random.bytes(1 + chip.random.below(200))),
    'slips-undone',
    true,
  ],
  'bytes slipped in twice': [
    (chip) =>
      splice(
        splice(chip.raw, withinPage(chip) + 8 * RAW_BLOCK, 0, chip.random.bytes(3)),
        withinPage(chip),
        0,
        chip.random.bytes(40),
      ),
    'slips-undone',
    true,
  ],
  'bytes slipped into a read of fixed length': [
    (chip) => splice(chip.raw, withinPage(chip), 0, chip.random.bytes(7)).subarray(0, chip.raw.length),
    'slipped-bytes',
  ],
  'bytes lost': [(chip) => splice(chip.raw, withinPage(chip), 30), 'slips-undone'],
  'a worn erased page': [(chip) => flip(chip, 7 * PAGES_PER_BLOCK + 3, chip.t + 1), 'worn-erased', true],
  'two flips in a marker': [
    ({ raw }) => raw.fill(0xf5, RAW_BLOCK + PAGE, RAW_BLOCK + PAGE + 1),
    'flipped-marker',
    true,
  ],
  'failures behind a flipped marker': [
    (chip) => flip(chip, PAGES_PER_BLOCK + 2, 60).fill(0xf5, RAW_BLOCK + PAGE, RAW_BLOCK + PAGE + 1),
    'flipped-marker',
  ],
  'one flip too many': [(chip) => flip(chip, chip.page, chip.t + 1), null],
  'two flips too many': [(chip) => flip(chip, chip.page, chip.t + 2), null],
  'many flips too many': [(chip) => flip(chip, chip.page, 2 * chip.t + 9), null],
};

describe.each(Object.entries(LAYOUTS))('under %s', (_, layout) => {
  test.for(Object.entries(DAMAGES))(
    '%s',
    { timeout: 60_000 * SEEDS },
    async ([name, [damage, named, isUndone]], { engine, folder }) => {
      for (let seed = 0; seed < SEEDS; seed++) {
        const random = new Random(1000 * seed + (crc32(Buffer.from(name)) % 1000));
        const images = [uImage(random), uImage(random)];
        const user = Buffer.alloc(BLOCKS * BLOCK, 0xff);
        images.forEach((image, i) => user.set(image, 8 * i * BLOCK));
        const raw = Buffer.from(new Encoder(layout).encode(user, 0));
        const chip = {
          raw,
          random,
          page: 20 + random.below(50),
          t: layout.code!.kind === 'bch' ? layout.code!.t : 1,
        };
        for (let page = 80; page < 100; page += 3) flip(chip, page, 1);

        const paths = [folder.write(`${seed}.bin`, damage(chip))];
        const workspace = await engine.open({ paths, config: configOf(PARTITIONS, layout) });
        const out = `out${seed}`;
        const { findings } = await engine.ask('export', { ...workspace, directory: folder.path(out) });
        const { status } = assess(findings);
        const about = `seed ${seed}: ${findings.map(({ kind }) => kind)}`;
        if (named)
          expect(
            findings.map(({ kind }) => kind),
            about,
          ).toContain(named);
        if (isUndone) expect(status, about).toBe(0);
        if (status > 0) continue;
        for (const [i, partition] of Object.keys(PARTITIONS).entries()) {
          expect(existsSync(folder.path(out, `${partition}.bin`)), about).toBe(true);
          expect(folder.read(out, `${partition}.bin`).subarray(0, IMAGE_BYTES).equals(images[i]), about).toBe(
            true,
          );
        }
      }
    },
  );
});
