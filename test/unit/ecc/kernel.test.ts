import { describe, expect, it } from 'vitest';
import { parityBits } from '../../../core/codes/codes';
import { Decoder } from '../../../core/ecc/decoder';
import { Encoder } from '../../../core/ecc/encoder';
import { verdictBits, verdictKind } from '../../../core/ecc/verdict';
import { outputPageSize, rawPageSize } from '../../../core/layout/layout';
import { Random } from '../../../core/random';
import { plainLayout } from '../../support/layouts';
import { plainDecode } from './plain-decoder';
import { damage, randomCode, randomLayout } from './random-layout';

const SEEDS = Number(process.env.NANDSCOPE_SEEDS ?? 80);
const hex = (bytes) => Buffer.from(bytes).toString('hex');

function writtenPages(random, layout, count) {
  const data = random.bytes(count * outputPageSize(layout));
  const raw = new Encoder(layout).encode(data, 0);
  const size = rawPageSize(layout.geometry);
  return {
    data,
    raw,
    pages: Array.from({ length: count }, (_, i) => raw.subarray(i * size, (i + 1) * size)),
  };
}

/** More pages than the kernel takes side by side. */
function expectRepair(random, layout, label) {
  const { data, raw, pages } = writtenPages(random, layout, 11);
  pages.forEach((page, i) => damage(random, layout, page, (t) => (i === 0 ? t : random.below(t + 1))));
  const decoder = new Decoder(layout);
  const kinds = [...decoder.decode(raw, 0)].map(verdictKind);
  // A page of FF is left erased, and a few bytes of random data can be just that.
  if (data.length < 20) return kinds;
  expect(kinds, label).not.toContain('uncorrectable');
  expect(hex(decoder.extract(raw)), label).toBe(hex(data));
  return kinds;
}

function expectAsPlain(random, layout, label) {
  const { raw, pages } = writtenPages(random, layout, 7);
  pages[5].fill(0xff);
  pages[6].set(random.bytes(pages[6].length));
  pages.forEach((page) =>
    damage(random, layout, page, (t) => random.pick([0, 1, t, t + 1, random.below(t + 4)])),
  );
  const byKernel = raw.slice();
  const verdicts = [...new Decoder(layout).decode(byKernel, 0)];
  expect(verdicts, label).toEqual(pages.flatMap((page) => plainDecode(layout, page)));
  expect(hex(byKernel), label).toBe(hex(raw));
  return verdicts.map(verdictKind);
}

function kindsOverSeeds(kind, check) {
  const kinds = Array.from({ length: SEEDS }, (_, seed) => {
    const random = new Random(seed);
    return check(random, randomLayout(random, randomCode(random, kind)), `seed ${seed}`);
  });
  return [...new Set(kinds.flat())].sort();
}

describe.each(['bch', 'rs', 'hamming'])('the kernel under any %s layout', (kind) => {
  it('repairs up to t flips exactly', () => {
    expect(kindsOverSeeds(kind, expectRepair)).toContain('corrected');
  });

  it('gives the bytes and verdicts of the plain decoder, failures included', () => {
    expect(kindsOverSeeds(kind, expectAsPlain)).toEqual(['clean', 'corrected', 'erased', 'uncorrectable']);
  });
});

describe('strong BCH codes', () => {
  it('are right where most codewords of a batch are clean', () => {
    for (let seed = 0; seed < SEEDS / 4; seed++) {
      const random = new Random(seed);
      const layout = randomLayout(random, { kind: 'bch', t: 9 + random.below(20), poly: 0x201b });
      const { raw, pages } = writtenPages(random, layout, 40);
      const expected = hex(raw);
      const flips = pages.flatMap((page, i) =>
        damage(random, layout, page, (t) => (i % 7 === 3 ? random.below(t + 1) : 0)),
      );
      expect([...new Decoder(layout).repair(raw, 0)].map(verdictBits), `seed ${seed}`).toEqual(flips);
      expect(hex(raw)).toBe(expected);
    }
  });

  it.each([[[17]], [[0, 9, 16, 23]], [[...Array(32).keys()]]])(
    'notice in pages %j an error that a weaker code would miss',
    (hit) => {
      const layout = plainLayout({ kind: 'bch', t: 16, poly: 0x201b }, { pageSize: 512 });
      const [weaker] = writtenPages(
        new Random(2),
        plainLayout({ kind: 'bch', t: 8, poly: 0x201b }, { pageSize: 256, step: 256, oobSize: 13 }),
        1,
      ).pages;
      const { raw, pages } = writtenPages(new Random(1), layout, 32);
      for (const page of hit) weaker.forEach((byte, at) => (pages[page][at] ^= byte));
      const kinds = [...new Decoder(layout).decode(raw, 0)].map(verdictKind);
      expect(kinds).toEqual(pages.map((_, page) => (hit.includes(page) ? 'uncorrectable' : 'clean')));
    },
  );

  it.each([
    [60, 0x5803, 840],
    [72, 0x402b, 1001],
    [128, 0x201b, 1638],
    [120, 0x8003, 1800],
    [128, 0x1002d, 2048],
  ])('t = %i over %i has %i parity bits, and decodes as the plain decoder does', (t, poly, bits) => {
    const code = { kind: 'bch', t, poly };
    const random = new Random(t);
    const layout = randomLayout(random, code, 700);
    expect(parityBits(code)).toBe(bits);
    expectRepair(random, layout, 'repair');
    expectAsPlain(random, layout, 'oracle');
  });
});
