import { describe, expect, test } from 'vitest';
import { makeLayout } from '../../../core/layout/layout';
import { byteRange } from '../../../core/layout/ranges';
import { Random } from '../../../core/random';
import { DAVINCI_RS, linuxHamming } from '../../../presets/codes';
import { exportedBy, exportsRightBytes, pinnedChip } from '../../support/unknown-chips';
import { SPARE_USES } from '../../support/unknown-chips/content';
import { BCH8, chipOf, detect, GEOMETRY, inOob, layoutWith, RAW } from './support';

const inline = (i: number) => ({ message: [[533 * i, 520]], parity: [[533 * i + 520, 13]] });
const spareApart = (i: number) => ({
  message: [
    [512 * i, 512],
    [2050 + 4 * i, 4],
  ],
  parity: [[2100 + 13 * i, 13]],
  spare: [[2050 + 4 * i, 4]],
});

async function expectSolved(layout, options = {}, request = {}) {
  const { raw, expected } = chipOf(layout, options);
  const [best] = (await detect(raw, request)).candidates;
  expect(exportedBy(best.config, raw).equals(expected)).toBe(true);
  return { ...best, layout: best.config.layouts[0] };
}

describe('codes and codewords', () => {
  test.for([
    '12: bch34/2048, dp|s, header 16, 24 pages',
    '15: 512+16, dsp, flips 0.33',
    '136: 8192+436, d|ps, seldom, 2 ruined',
  ])('the drawn layout %s', async (pin) => {
    const chip = pinnedChip(pin);
    const [best] = (await detect(chip.raw)).candidates;
    expect(exportsRightBytes(chip, best.config), chip.traits).toBe(true);
  });

  const packed = [0, 1, 2, 3].map((i) => {
    const start = i * (4096 + 182);
    return { message: [{ start, end: start + 4096 }], parity: [{ start: start + 4096, end: start + 4278 }] };
  });
  test.for(
    Object.entries({
      'an unusual polynomial, nibbles swapped and a mask': layoutWith(
        (i) => ({ ...inOob(i), parity: [[2052 + 30 * i, 30]] }),
        {
          code: { kind: 'bch', t: 16, poly: 0xb5d7 },
          messageOrder: 'nibble',
          parityOrder: 'nibble',
          parityMask: [...new Random(1).bytes(30)],
        },
      ),
      'data and parity in opposite orders': layoutWith(inOob, { parityOrder: 'lsb' }),
      'spare bytes apart from the data': layoutWith(spareApart),
      'codewords that start inside bytes': makeLayout(GEOMETRY, {
        code: { ...BCH8, t: 14 },
        codewords: packed,
        user: packed.flatMap(({ message }) => message),
      }),
      'Reed-Solomon at an odd offset': layoutWith((i) => ({ ...inOob(i), parity: [[2071 + 11 * i, 10]] }), {
        code: DAVINCI_RS,
      }),
      'Hamming inline': layoutWith((i) => ({ message: [[517 * i, 512]], parity: [[517 * i + 513, 3]] }), {
        code: linuxHamming(512, 'linux'),
      }),
    }),
  )('%s', async ([, layout]) => {
    const best = await expectSolved(layout);
    const { code, codewords, messageOrder, parityOrder, parityMask } = layout;
    expect(best.layout).toMatchObject({ code, codewords, messageOrder, parityOrder, parityMask });
    expect(best.confidence).toBe('proven');
  });

  test('spare bytes that few pages use still count as protected', async () => {
    const layout = layoutWith(spareApart);
    expect((await expectSolved(layout, { spareOf: SPARE_USES.seldom })).layout.codewords).toEqual(
      layout.codewords,
    );
  });

  test('a painted message is found where no guess reaches', async () => {
    const sector = (i: number) => [
      [512 * i + 256, 256],
      [512 * i, 256],
    ];
    const layout = layoutWith((i) => ({ ...inOob(i), message: sector(i), user: [[512 * i, 512]] }));
    const painted = {
      ...layout,
      code: undefined,
      codewords: layout.codewords.map(({ message }) => ({ message, parity: [] })),
    };
    expect((await expectSolved(layout, {}, { painted })).layout.codewords).toEqual(layout.codewords);
  });
});

describe('user data', () => {
  const withDataAt = (offset: number) =>
    layoutWith((i) => ({
      ...inline(i),
      user: [[533 * i + offset, 512]],
      spare: [[533 * i + (offset === 0 ? 512 : 0), 8]],
    }));

  test.for([0, 8])('content shows that it starts at byte %i of each message', async (offset) => {
    expect((await expectSolved(withDataAt(offset))).confidence).toBe('proven');
  });

  test('where content cannot tell, data comes first and the other reading is offered', async () => {
    const { raw, expected } = chipOf(withDataAt(0), { mix: 'encrypted' });
    const [best, rival] = (await detect(raw)).candidates;
    expect(exportedBy(best.config, raw).equals(expected)).toBe(true);
    expect([best.confidence, rival.confidence]).toEqual(['likely', 'likely']);
    expect(best.inferred.join()).toMatch(/does not settle/);
  });

  test('a byte that was swapped out of the marker goes back', async () => {
    const layout = layoutWith(
      (i) => ({
        message: [i === 0 ? [0, 522] : [10 + 525 * i, 512]],
        parity: [[522 + 525 * i, 13]],
        user: [[10 + 525 * i, 512]],
      }),
      { swaps: [[0, 2048]] },
    );
    expect((await expectSolved(layout)).layout).toMatchObject({
      swaps: [[0, 2048]],
      marker: { offset: 2048 },
    });
  });

  test('a marker is named only where its byte is free', async () => {
    expect((await expectSolved(layoutWith(inOob))).layout.marker?.offset).toBe(2048);
    expect((await expectSolved(withDataAt(0))).layout.marker).toBeUndefined();
  });
});

describe('the chip', () => {
  test.for([100, 4096])('a header of %i bytes', async (length) => {
    const { raw, expected } = chipOf(layoutWith(inOob));
    const file = Buffer.concat([new Random(1).bytes(length), raw]);
    const [{ config }] = (await detect(file)).candidates;
    expect(config.form).toEqual({ skip: length });
    expect(exportedBy(config, file).equals(expected)).toBe(true);
  });

  test('boot blocks with another layout get a partition', async () => {
    const boot = chipOf(
      layoutWith((i) => ({ message: [[540 * i, 512]], parity: [[540 * i + 512, 26]] }), {
        code: { ...BCH8, t: 16 },
      }),
      { pages: 32 },
    );
    const main = chipOf(layoutWith(inOob), { pages: 128 });
    const raw = Buffer.concat([boot.raw, main.raw]);
    const [{ config, confidence }] = (await detect(raw)).candidates;
    expect(config.partitions).toMatchObject([
      { name: 'boot', startBlock: 0, endBlock: 0 },
      { name: 'main', startBlock: 1, endBlock: -1 },
    ]);
    expect(exportedBy(config, raw).equals(Buffer.concat([boot.expected, main.expected]))).toBe(true);
    expect(confidence).toBe('proven');
  });

  test('pages per block show where writing resumes, and are assumed otherwise', async () => {
    const { raw } = chipOf(layoutWith(inOob), { pages: 64 });
    const blocks = Buffer.concat(Array(7).fill(raw));
    expect((await detect(raw)).geometry).toMatchObject({ pagesPerBlockAssumed: true, geometry: GEOMETRY });
    expect((await detect(blocks)).geometry).toMatchObject({
      pagesPerBlockAssumed: false,
      geometry: { pagesPerBlock: 128 },
    });
  });

  test('a few written pages are found anywhere in a large erased chip', async () => {
    const raw = new Uint8Array(64_000 * RAW).fill(0xff);
    raw.set(chipOf(layoutWith(inOob), { pages: 24 }).raw, 41_237 * RAW);
    const [best] = (await detect(raw)).candidates;
    expect(best.config.layouts[0]).toMatchObject({
      geometry: GEOMETRY,
      code: BCH8,
      user: [byteRange(0, 2048)],
    });
  });

  test('the evidence comes from pages that were kept back', async () => {
    const { evidence, notes } = await expectSolved(layoutWith(inOob), { pages: 24, mix: 'encrypted' });
    expect(evidence).toMatchObject({ pages: 5, decoded: 20, distinct: 20 });
    expect(notes.join()).not.toMatch(/too few/);
    const few = await expectSolved(layoutWith(inOob), { pages: 12, mix: 'encrypted' });
    expect([few.confidence, few.notes.join()]).toEqual([
      'likely',
      expect.stringMatching(/too few written pages/),
    ]);
  });
});
