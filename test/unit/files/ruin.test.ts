/** With codewords ruined at random, no wrong file passes as good. `NANDSCOPE_SEEDS=200` ruins more of them. */
import { describe, expect, test } from 'vitest';
import { Encoder } from '../../../core/ecc/encoder';
import { makeLayout } from '../../../core/layout/layout';
import { byteRange } from '../../../core/layout/ranges';
import { Random } from '../../../core/random';
import { type ByteSource, memorySource } from '../../../core/source';
import { CorrectedChip, type Volume } from '../../../core/volume';
import { bch } from '../../../presets/parts';
import { hasShared } from '../../support/shared';
import { CHIP_NAMES, factsOf, livedOnChip } from './chips';
import { SAMPLES, writtenPieces } from './samples';
import { type Found, readAll } from './support';
import { erased, yaffsData, yaffsHeader, yaffsImage } from './writers';

const SEEDS = Number(process.env.NANDSCOPE_SEEDS ?? 0);
const LONG = { timeout: 60_000 + 5000 * SEEDS };
const GOOD = ['intact', 'corrected', 'rescued', 'unchecked'];

interface Chip {
  readonly raw: Uint8Array;
  readonly pageBytes: number;
  /** The bytes of a page that codewords cover, and of one codeword. */
  readonly pageSize: number;
  readonly step: number;
  open(): Volume;
  /** Spoils the codeword at a raw offset, so that it fails. */
  ruin(at: number, random: Random): void;
}

const keyed = ({ fileSystems }: Found) =>
  new Map(
    fileSystems.flatMap(({ type, volume, entries }) =>
      entries.map((entry) => [`${volume} ${type} ${entry.path}`, entry] as const),
    ),
  );

function readRuined(chip: Chip, codewords: readonly number[], random: Random): Found {
  const kept = codewords.map((at) => Uint8Array.from(chip.raw.subarray(at, at + chip.step)));
  for (const at of new Set(codewords)) chip.ruin(at, random);
  const found = readAll(chip.open());
  for (const [i, at] of codewords.entries()) chip.raw.set(kept[i], at);
  return found;
}

/** Whatever passes as good is right, and a loss never goes unsaid. */
function expectTruth(found: Found, sound: Found, hint: string): void {
  const [now, before] = [keyed(found), keyed(sound)];
  for (const [key, entry] of now) {
    if (GOOD.includes(entry.verdict) && (entry.type !== 'dir' || !before.has(key)))
      expect.soft(factsOf(entry), `${hint}: ${key}`).toEqual(factsOf(before.get(key) ?? {}));
  }
  const isSaid = found.findings.length > 0 || found.entries.some(({ verdict }) => !GOOD.includes(verdict));
  if (found.fileSystems.length > 0 && !isSaid) expect.soft([...now.keys()], hint).toEqual([...before.keys()]);
}

function rawOffsetOf(layer: Volume | ByteSource, offset: number): number | undefined {
  if (!('origin' in layer)) return offset;
  const [run] = layer.origin(offset, 1);
  return run.kind === 'copied' ? rawOffsetOf(layer.below, run.offset) : undefined;
}

/** Codewords that hold nothing but a piece of a file, each with all the files that have that piece. */
function codewordsInFiles({ pageBytes, pageSize, step }: Chip, { fileSystems }: Found) {
  const found = new Map<number, Set<string>>();
  for (const { type, volume, stored, entries } of fileSystems) {
    for (const { path, runs = [] } of entries) {
      for (const run of runs) {
        if (!('offset' in run)) continue;
        const length = run.kind === 'decoded' ? run.storedLength : run.length;
        const at = length > 2 * step ? rawOffsetOf(stored, run.offset + step) : undefined;
        if (at === undefined || at % pageBytes >= pageSize) continue;
        const codeword = at - ((at % pageBytes) % step);
        found.set(codeword, (found.get(codeword) ?? new Set()).add(`${volume} ${type} ${path}`));
      }
    }
  }
  return found;
}

function expectOnlyHitFilesDamaged(chip: Chip, sound: Found, seed: number, count: number): void {
  const random = new Random(seed);
  const victims = random.shuffled([...codewordsInFiles(chip, sound)]).slice(0, count);
  const found = keyed(
    readRuined(
      chip,
      victims.map(([at]) => at),
      random,
    ),
  );
  const verdicts = [...keyed(sound)].map(([key, { verdict }]) => [
    key,
    victims.some(([, files]) => files.has(key)) ? 'damaged' : verdict,
  ]);
  expect(Object.fromEntries([...found].map(([key, { verdict }]) => [key, verdict]))).toEqual(
    Object.fromEntries(verdicts),
  );
  for (const [at, files] of victims) {
    const codeword = { page: Math.floor(at / chip.pageBytes), codeword: (at % chip.pageBytes) / chip.step };
    for (const key of files)
      expect(found.get(key)!.damaged.flatMap(({ codewords }) => codewords)).toContainEqual(codeword);
  }
}

describe('small images', () => {
  /** The whole image as user data under BCH-8, which all but never takes a ruined codeword for a sound one. */
  function onChip(image: Buffer, pageSize: number): Chip {
    const step = pageSize / 4;
    const codewords = [0, 1, 2, 3].map((i) => ({
      message: [byteRange(i * step, (i + 1) * step)],
      parity: [byteRange(pageSize + 2 + 13 * i, pageSize + 15 + 13 * i)],
    }));
    const geometry = { pageSize, oobSize: 64, pagesPerBlock: 8 };
    const layout = makeLayout(geometry, { code: bch(8, 0x201b), codewords, user: [byteRange(0, pageSize)] });
    const raw = new Encoder(layout).encode(
      Buffer.concat([image, erased(8 * pageSize - (image.length % (8 * pageSize)))]),
      0,
    );
    return {
      ...{ raw, pageBytes: pageSize + 64, pageSize, step },
      open: () => new CorrectedChip(memorySource(raw)).volume(layout),
      ruin(at, random) {
        if (random.below(2) === 0) return raw.set(random.bytes(step), at);
        for (let i = 0; i < 12; i++) raw[at + 20 * i + random.below(20)] ^= 1 << random.below(8);
      },
    };
  }
  const PAGES: Record<string, number> = { ETFS: 1040, YAFFS2: 2112, 'YAFFS2 with links': 2112 };

  test.each(Object.keys(SAMPLES))('%s', LONG, (name) => {
    const chip = onChip(SAMPLES[name](), PAGES[name] ?? 2048);
    const sound = readAll(chip.open());
    expect([sound.entries.length > 1, sound.findings]).toEqual([true, []]);
    const pages = writtenPieces(chip.raw, chip.pageSize, chip.pageBytes);
    for (let seed = 0; seed < (SEEDS || 8); seed++) {
      const random = new Random(seed);
      const codewords = Array.from(
        { length: 1 + random.below(3) },
        () => random.pick(pages) + chip.step * random.below(4),
      );
      expectTruth(readRuined(chip, codewords, random), sound, `seed ${seed}`);
    }
    if (/^(UBIFS|JFFS2|FAT|QNX6|EFS|cpio|CramFS|SquashFS)$/.test(name))
      expectOnlyHitFilesDamaged(chip, sound, 1, 1);
  });

  describe('YAFFS2 whose newest block has lost its tags', () => {
    const block = (sequence: number, text: string, chunks = 1) =>
      yaffsImage([
        [sequence, yaffsHeader(257, 'a', { size: 5 }), ...Array(chunks).fill(yaffsData(257, 1, text))],
      ]);
    const [older, newer, full, free] = [
      block(1, 'older'),
      block(2, 'newer'),
      block(2, 'newer', 7),
      erased(8 * 2112),
    ];
    const other = Buffer.concat([new Random(1).bytes(2048), erased(8 * 2112 - 2048)]);

    function verdictWithout(lost: Buffer, blocks: Buffer[]) {
      const chip = onChip(Buffer.concat(blocks), 2112);
      for (let page = 0; page < 8; page++) {
        const tagParity = (8 * blocks.indexOf(lost) + page) * chip.pageBytes + 2112 + 2 + 3 * 13;
        if (lost[page * 2112 + 2051] === 0xff) continue;
        for (let i = 0; i < 13; i++) chip.raw[tagParity + i] ^= 0x11;
      }
      return readAll(chip.open()).at('/a').verdict;
    }

    test.each([
      ['before the known blocks', newer, [newer, free, older]],
      ['behind free blocks', newer, [older, free, free, newer]],
      ['written to its end', full, [older, full, free]],
    ])('an older version is not good if it lies %s', (_, lost, blocks) => {
      expect(verdictWithout(lost, blocks)).toBe('doubtful');
    });

    test('a loss beyond other content is not its own', () => {
      expect(verdictWithout(newer, [older, free, other, newer])).toBe('intact');
    });
  });

  test.skipIf(!hasShared).each([
    ['a full page that begins a block', 0, 1],
    ['a tiny page that begins a block', 0xff, 1],
    ['a tiny page within a block', 0xff, 2],
  ])('ETFS: an older version is not good when the record is lost of %s', (_, fill, writes) => {
    const [stride, firstFree, path] = [1040, 112, '/directory_1/directory_1_1/message.txt'];
    const image = Buffer.from(SAMPLES.ETFS());
    const [{ offset }] = readAll(image).at(path).runs;
    const newest = firstFree + writes - 1;
    for (let page = firstFree; page <= newest; page++) {
      image.copy(image, page * stride, offset, offset + stride);
      image.writeUInt16LE(1, page * stride + 1032);
      image.writeUInt32LE(2, page * stride + 1036);
    }
    image.fill(fill, newest * stride, newest * stride + 1024).write('NEWER', newest * stride);
    const chip = onChip(image, stride);
    expect(readAll(chip.open()).at(path).bytes.toString('latin1', 0, 5)).toBe('NEWER');

    const recordParity = newest * chip.pageBytes + stride + 2 + 3 * 13;
    for (let i = 0; i < 13; i++) chip.raw[recordParity + i] ^= 0x11;
    expect(readAll(chip.open()).at(path)).toMatchObject({ verdict: 'doubtful', reason: 'lost-newer' });
  });
});

describe.skipIf(!hasShared).each(CHIP_NAMES)('%s', (name) => {
  test('ruined in its files, and anywhere', LONG, () => {
    const lived = livedOnChip(name);
    const { raw, pageBytes, pageSize, step, strength, info } = lived;
    const written = writtenPieces(raw, pageSize, pageBytes);
    for (const partition of lived.partitions) {
      // Hamming's code takes any odd number of flips for one. Only a file system's checksums can then tell.
      const flips = (random: Random) => strength + 1 + (name.startsWith('yaffs2') ? 0 : random.below(4) ** 3);
      const chip: Chip = {
        ...{ raw, pageBytes, pageSize, step, open: () => lived.open(partition) },
        ruin(at, random) {
          const places = random.shuffled(Array.from({ length: step }, (_, i) => at + i));
          for (const place of places.slice(0, flips(random))) raw[place] ^= 1 << random.below(8);
        },
      };
      const sound = readAll(chip.open());
      const { startblock, endblock } = info.partitionsWithBadBlocksSkipped[partition];
      const pages = written.filter(
        (at) => at >= startblock * 64 * pageBytes && at < (endblock + 1) * 64 * pageBytes,
      );
      for (let seed = 0; seed < Math.max(1, SEEDS / 10); seed++) {
        expectOnlyHitFilesDamaged(chip, sound, seed, 10);
        const random = new Random(seed);
        const codewords = Array.from(
          { length: 40 },
          () => random.pick(pages) + step * random.below(pageSize / step),
        );
        const found = readRuined(chip, codewords, random);
        expectTruth(found, sound, `${partition}, seed ${seed}`);
      }
    }
  });
});
