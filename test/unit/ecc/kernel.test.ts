import { describe, expect, it } from 'vitest';
import { parityBits } from '../../../core/codes/codes';
import { Decoder } from '../../../core/ecc/decoder';
import { Encoder } from '../../../core/ecc/encoder';
import { verdictKind } from '../../../core/ecc/verdict';
import { outputPageSize, rawPageSize } from '../../../core/layout/layout';
import { Random } from '../../../core/random';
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
