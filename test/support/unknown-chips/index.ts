/** Dumps of chips that no preset knows, each drawn from a seed, with the bytes that a right export gives. */
import { bitMask, popCount, xorInto } from '../../../core/binary/bits';
import { strength } from '../../../core/codes/codes';
import { primitivePolynomials } from '../../../core/codes/field';
import { withWordsSwapped } from '../../../core/detect/geometry/frame';
import { gather } from '../../../core/detect/sample/words';
import { Decoder } from '../../../core/ecc/decoder';
import { Encoder } from '../../../core/ecc/encoder';
import {
  layoutOf,
  outputLayout,
  outputPageSize,
  partitionPages,
  rawPageSize,
} from '../../../core/layout/layout';
import type { Config } from '../../../core/layout/model';
import { bitLength, byteRange, sliceStream } from '../../../core/layout/ranges';
import { Random } from '../../../core/random';
import { sunxiKey } from '../../../presets/scramblers';
import { drawContent, SPARE_USES } from './content';
import { chance, drawGeometry, drawLayout } from './layouts';

/** With seeds of its own for each page of a block, or one for all. */
function drawRegister(random: Random, { pagesPerBlock }) {
  const width = random.pick([12, 15, 15, 16]);
  const seeds = Array.from(
    { length: random.pick([1, 8, pagesPerBlock]) },
    () => 1 + random.below(2 ** width - 1),
  );
  const taps = random.pick(primitivePolynomials(width)) - 2 ** width;
  return { kind: 'lfsr', width, taps, warmUp: 0, stepsPerByte: 8, reverseBits: chance(random, 0.3), seeds };
}

function drawScrambler(random: Random, kind: string, { geometry, codewords }) {
  const size = rawPageSize(geometry);
  const rows = random.pick([1, 1, 4, 8]);
  const rowLength = random.pick([size, size, 512]);
  const key =
    kind === 'known'
      ? sunxiKey(random.pick([64, 128]))
      : kind === 'register'
        ? drawRegister(random, geometry)
        : { kind: 'table', bytes: random.bytes(rows * rowLength), rowLength };
  const stage = random.pick(['before-ecc', 'after-ecc']);
  const touched = (ranges) => ranges.map(({ start, end }) => ({ start: start & ~7, end: (end + 7) & ~7 }));
  const exempt = stage === 'before-ecc' ? touched(codewords.flatMap(({ parity }) => parity)) : [];
  return { key, streams: [[byteRange(0, size)]], exempt, stage };
}

function addFlips(random: Random, page: Uint8Array, layout, share: number): void {
  for (const { message, parity } of layout.codewords) {
    if (!chance(random, share)) continue;
    const ranges = [...message, ...parity];
    const most = chance(random, 0.5) ? strength(layout.code) : Math.min(2, strength(layout.code));
    for (let flips = 1 + random.below(most); flips > 0; flips--) {
      const index = random.below(bitLength(ranges));
      const [{ start }] = sliceStream(ranges, index, index + 1);
      page[start >> 3] ^= bitMask(start, layout.messageOrder);
    }
  }
}

/**
 * Flips all over a page, as many as give a codeword a mean of `wear` times what its code corrects. Tells whether that
 * gave one of them more flips than any layout could undo.
 */
function addWear(random: Random, page: Uint8Array, { code, codewords, messageOrder }, wear: number): boolean {
  const { message, parity } = codewords[codewords.length >> 1];
  const meanGap = bitLength([...message, ...parity]) / (wear * code.t);
  const gap = () => -meanGap * Math.log(1 - random.fraction());
  const flips = new Uint8Array(page.length);
  for (let bit = gap(); bit < 8 * page.length; bit += gap()) flips[bit >> 3] ^= bitMask(Math.floor(bit));
  xorInto(page, flips);
  return codewords.some((codeword) => {
    const own = gather(flips, [...codeword.message, ...codeword.parity], messageOrder);
    return own.reduce((sum, byte) => sum + popCount(byte), 0) > (codeword.code ?? code).t;
  });
}

/**
 * `fixed` overrides what would be drawn: `geometry`, `kind`, `written`, `header`, `scrambler`, `boot`, `mix`. It may
 * add `wear` for a BCH code with t from 8 to 72, `drawMain` for another layout, `blocksOf` for other content, and `stored`
 * for what happens to the data before the ECC.
 */
export function unknownChip(seed: number, fixed = {}) {
  const random = new Random(Math.imul(seed, 0x9e3779b1));
  const drawn = {
    geometry: drawGeometry(random),
    written: random.pick([24, 24, 32, 48, 64, 100, 200]),
    header: chance(random, 0.2) ? random.pick([16, 32, 100, 256, 512, 1000, 4096]) : 0,
    scrambler: random.pick([...Array(18).fill(''), 'known', 'periodic']),
    boot: chance(random, 0.07),
    mix: random.pick(['firmware', 'firmware', 'archive', 'documents']),
    ...fixed,
  };
  const { geometry, header, scrambler, boot } = drawn;
  const { pageSize, pagesPerBlock } = geometry;
  const size = rawPageSize(geometry);
  // An unknown key can only be recovered from enough blank content.
  const isKeyUnknown = scrambler === 'periodic' || scrambler === 'register';
  const least = scrambler === 'register' ? 4 * pagesPerBlock : 0;
  const [written, mix] = isKeyUnknown ? [Math.max(least, 256), 'sparse'] : [drawn.written, drawn.mix];
  const content = isKeyUnknown ? undefined : drawn.blocksOf?.(geometry);
  const flipShare = random.pick([0, 0.05, 0.2, 1 / 3, 1 / 3]);
  const spareUse = random.pick([
    'erased',
    'erased',
    'zeroed',
    'random',
    'random',
    'random',
    'counter',
    'seldom',
  ]);
  const hasTags = chance(random, 0.2);

  const main = (drawn.drawMain ?? drawLayout)(random, geometry, drawn.kind);
  const { kind, t } = main.layout.code;
  const wear = kind === 'bch' && t >= 8 && t <= 72 ? (drawn.wear ?? 0) : 0;
  if (scrambler) main.layout = { ...main.layout, scrambler: drawScrambler(random, scrambler, main.layout) };
  const regions = [
    ...(boot ? [{ ...drawLayout(random, geometry), pages: 24 + random.below(9) }] : []),
    { ...main, pages: written },
  ];
  const blocks = Math.ceil((written * random.pick([1, 3, 10])) / pagesPerBlock) + 2 * regions.length;
  const runs = [];
  let block = 0;
  for (const region of regions) {
    for (let left = region.pages; left > 0; block += 1 + random.below(2)) {
      const count = Math.min(left, chance(random, 0.6) ? pagesPerBlock : 8 + random.below(pagesPerBlock - 8));
      runs.push({ ...region, first: block * pagesPerBlock, count });
      left -= count;
    }
  }

  const pageCount = Math.max(blocks, block) * pagesPerBlock;
  const raw = new Uint8Array(header + pageCount * size).fill(0xff);
  raw.set(Buffer.concat([Buffer.from('DUMP'), random.bytes(12)], header));
  const pageAt = (index: number) => raw.subarray(header + index * size, header + (index + 1) * size);
  const expected = new Uint8Array(pageCount * pageSize).fill(0xff);
  const wornOut = [];
  for (const [place, { layout: usual, oddLayout = usual, unused, first, count }] of runs.entries()) {
    const layout = (first / pagesPerBlock) % 2 === 0 ? usual : oddLayout;
    const encoder = new Encoder(outputLayout(layout, { withSpare: layout.spare.length > 0 }));
    const data =
      content?.[place % content.length].subarray(0, count * pageSize) ??
      drawContent(random, mix, count, pageSize);
    expected.set(data, first * pageSize);
    for (let i = 0; i < count; i++) {
      const spare = SPARE_USES[spareUse](random, bitLength(layout.spare) / 8, first + i);
      const user = data.subarray(i * pageSize, (i + 1) * pageSize);
      const page = pageAt(first + i);
      // File systems do not write the pages that they leave blank.
      if (content && user.every((byte) => byte === 0xff)) continue;
      page.set(encoder.encode(Buffer.concat([drawn.stored?.(user) ?? user, spare]), first + i));
      if (hasTags && unused.length > 0)
        page.set(random.bytes(Math.min(8, bitLength(unused) / 8)), unused[0].start / 8);
      if (wear === 0 || usual !== main.layout) addFlips(random, page, layout, flipShare);
      else if (addWear(random, page, layout, wear)) wornOut.push(first + i);
    }
  }
  for (let flips = Math.floor(flipShare * 30); flips > 0; flips--) {
    const index = random.below(pageCount);
    const isErased = pageAt(index).every((byte) => byte === 0xff);
    if (isErased) pageAt(index)[random.below(256)] ^= 1 << random.below(8);
  }
  const ruined = Array.from({ length: random.pick([0, 0, 1, 2, 3]) }, () => random.pick(runs)).map(
    ({ first, count }) => first + random.below(count),
  );
  for (const index of ruined) {
    const noise = random.bytes(size);
    const isWiped = chance(random, 0.5);
    pageAt(index).forEach(
      (byte, at, page) => (page[at] = isWiped || at % 8 === index % 8 ? noise[at] : byte),
    );
  }

  const traits = [
    ...main.traits,
    spareUse,
    mix,
    `${written} pages`,
    wear > 0 ? `wear ${wear.toFixed(2)}t` : `flips ${flipShare.toFixed(2)}`,
    ruined.length > 0 && `${ruined.length} ruined`,
    header > 0 && `header ${header}`,
    hasTags && 'tags',
    scrambler && `${scrambler} key ${main.layout.scrambler.stage}`,
    boot && `boot (${regions[0].traits.join(', ')})`,
  ];
  return {
    raw,
    expected,
    ruined: [...ruined, ...wornOut],
    header,
    isReal: content !== undefined,
    layout: main.layout,
    layouts: regions.map(({ layout }) => layout),
    traits: traits.filter(Boolean).join(', '),
  };
}

/**
 * The chip of a seed that a test has picked for some of its traits, as in "1028: bch1/512, seldom". A change to
 * the drawing gives every seed another chip, and the test must then fail rather than pass on an easier one.
 */
export function pinnedChip(pin: string) {
  const [seed, traits] = pin.split(': ');
  const chip = unknownChip(Number(seed));
  const drawn = chip.traits.replace(/ \(.*\)/, '').split(', ');
  const missing = traits.split(', ').filter((trait) => !drawn.includes(trait));
  if (missing.length > 0)
    throw new Error(`Seed ${seed} lacks ${missing.join(', ')}. It draws ${chip.traits}.`);
  return chip;
}

/** What a config exports from a dump, partition after partition. */
export function exportedBy(config: Config, raw: Uint8Array): Buffer {
  const { skip = 0, swap } = config.form ?? {};
  const pages = swap ? withWordsSwapped(Uint8Array.from(raw.subarray(skip)), swap) : raw.subarray(skip);
  return Buffer.concat(
    config.partitions.map((partition) => {
      const layout = layoutOf(config, partition);
      const { firstPage, pageCount } = partitionPages(partition, layout.geometry, pages.length);
      const size = rawPageSize(layout.geometry);
      const own = Uint8Array.from(pages.subarray(firstPage * size, (firstPage + pageCount) * size));
      const decoder = new Decoder(layout);
      decoder.decode(own, firstPage);
      return decoder.extract(own).subarray(0, pageCount * outputPageSize(layout));
    }),
  );
}

/** Whether a config gives every byte of a chip, its ruined pages aside. */
export function exportsRightBytes({ raw, expected, ruined, layout }, config: Config): boolean {
  const { pageSize } = layout.geometry;
  const exported = exportedBy(config, raw);
  if (exported.length !== expected.length) return false;
  for (const page of ruined)
    exported.set(expected.subarray(page * pageSize, (page + 1) * pageSize), page * pageSize);
  return exported.equals(expected);
}
