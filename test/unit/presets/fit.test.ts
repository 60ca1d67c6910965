/** A preset that is named, with the rest of its parameters left to the dump. */
import { crc32 } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Encoder } from '../../../core/ecc/encoder';
import { Random } from '../../../core/random';
import { memorySource } from '../../../core/source';
import { resolvePreset } from '../../../presets';
import { fitPreset } from '../../../presets/fit';
import { KNOWN_CODE_CHIPS, UNKNOWN_CODE_CHIPS, writeChip } from './reference/chips';
import * as write from './reference/controllers';
import { span } from './reference/page';
import { decodeAll, layoutFor, sameBytes, writtenChip } from './support';

const PAGES_PER_BLOCK = 16;
const named = (name) => [...KNOWN_CODE_CHIPS, ...UNKNOWN_CODE_CHIPS].find((chip) => chip.name === name)!;
const joined = (parts: Uint8Array[]) => new Uint8Array(Buffer.concat(parts));

function blocksBy(writer, blocks: number, oobSize = 64) {
  const chip = { writer, dataPerPage: 2048, parameters: { pageSize: 2048, oobSize } };
  return writeChip(chip, blocks * PAGES_PER_BLOCK, undefined, blocks);
}

const fit = (name, raw, more = {}) =>
  fitPreset(
    name,
    { pageSize: 2048, oobSize: 64, pagesPerBlock: PAGES_PER_BLOCK, ...more },
    memorySource(raw),
  );

function exported({ layouts, partitions }, raw: Uint8Array) {
  return joined(
    partitions.map(({ layout: name, startBlock, endBlock }) => {
      const layout = layouts.find((each) => each.name === name);
      const blockBytes = PAGES_PER_BLOCK * (2048 + layout.geometry.oobSize);
      const end = endBlock < 0 ? undefined : (endBlock + 1) * blockBytes;
      return decodeAll(layout, raw.subarray(startBlock * blockBytes, end)).data;
    }),
  );
}

describe('a chip in several forms of its controller', () => {
  const boot = (ecc) => write.qualcomm(ecc, { U: 512 });
  const throughLinux = { throughLinux: true };
  const rockchip = (t) =>
    write.chunks(
      [
        [1024, 4],
        [1024, 4],
      ],
      { t, poly: 0x40a9 },
      (14 * t) / 8,
    );

  it.each([
    ['qcom_nandc', 64, boot('bch4'), write.qualcomm('bch4'), 'bch4 boot', 'bch4 standard'],
    ['qcom_nandc', 128, boot('bch4'), write.qualcomm('bch8'), 'bch4 boot', 'bch8 standard'],
    [
      'qcom_nandc',
      64,
      write.qualcomm('rs4', { U: 512, ...throughLinux }),
      write.qualcomm('rs4', throughLinux),
      'rs4 boot-linux-raw',
      'rs4 linux-raw',
    ],
    [
      'qcom_nandc',
      64,
      write.cutByKernel(boot('rs4'), 528),
      write.qualcomm('rs4', throughLinux),
      'rs4 boot-linux-raw-516',
      'rs4 linux-raw',
    ],
    ['rockchip_nfc', 128, rockchip(16), rockchip(24), 'bch16 standard', 'bch24 standard'],
  ])(
    'of %s with %i spare bytes gets a partition for each (%#)',
    (name, oobSize, first, rest, ofBoot, ofMain) => {
      const parts = [first, rest, first, rest].map((writer, place) =>
        blocksBy(writer, [2, 3, 1, 6][place], oobSize),
      );
      const raw = joined(parts.map((part) => part.raw));
      const { config, regions } = fit(name, raw, { oobSize });
      expect(regions.map(({ ecc, variant }) => `${ecc} ${variant}`)).toEqual([
        ofBoot,
        ofMain,
        ofBoot,
        ofMain,
      ]);
      expect(config.partitions.map(({ startBlock }) => startBlock)).toEqual([0, 2, 5, 6]);
      expect(sameBytes(exported(config, raw), joined(parts.map(({ data }) => data)))).toBe(true);
    },
  );

  it('stays whole where a variant is named', () => {
    const raw = joined([blocksBy(boot('bch4'), 1).raw, blocksBy(write.qualcomm('bch4'), 3).raw]);
    expect(fit('qcom_nandc', raw, { variant: 'standard' }).config.partitions).toHaveLength(1);
  });

  it('does not pass off a ruined block as a form that checks less', () => {
    const { raw } = blocksBy(write.qualcomm('bch4', throughLinux), 4);
    const random = new Random(1);
    for (const page of span(PAGES_PER_BLOCK, PAGES_PER_BLOCK)) raw.set(random.bytes(1548), page * 2112);
    const { config, parameters } = fit('qcom_nandc', raw);
    expect([config.partitions.length, parameters.variant]).toEqual([1, 'linux-raw']);
  });
});

describe('of two variants that both decode', () => {
  const { raw, data } = writeChip(named('imx_gpmi 2048+64 bch8 no-swap-linux-raw'), 32);

  it('the one wins that does not correct the same byte of every page', () => {
    expect(
      decodeAll(layoutFor('imx_gpmi', 2048, 64, { variant: 'linux-raw' }), raw).correctedBits,
    ).toBeGreaterThan(100);
    const { parameters, config } = fit('imx_gpmi', raw);
    expect(parameters.variant).toBe('no-swap-linux-raw');
    expect(sameBytes(exported(config, raw), data)).toBe(true);
  });

  it('the other is refused where it is named', () => {
    expect(() => fit('imx_gpmi', raw, { variant: 'linux-raw' })).toThrow(
      /byte 1999.*--variant no-swap-linux-raw/,
    );
  });

  it('a stuck bit is no reason to refuse', () => {
    const stuck = raw.map((byte, offset) => (offset % 2112 === 100 ? byte | 1 : byte));
    const { config } = fit('imx_gpmi', stuck, { variant: 'no-swap-linux-raw' });
    expect(sameBytes(exported(config, stuck), data)).toBe(true);
  });

  it('the one wins under which the checksums hold', () => {
    // The byte at the factory's marker is FF in all pages but one, so either variant finds its marker blank.
    const body = new Random(2).bytes(PAGES_PER_BLOCK * 2048 - 64);
    for (const page of span(1, PAGES_PER_BLOCK - 1)) body[page * 2048 + 1999 - 64] = 0xff;
    const header = Buffer.alloc(64);
    header.writeUInt32BE(0x27051956, 0);
    header.writeUInt32BE(body.length, 12);
    header.writeUInt32BE(crc32(body), 24);
    header.writeUInt32BE(crc32(header), 4);
    const image = joined([header, body]);
    for (const variant of ['standard', 'no-swap']) {
      const written = new Encoder(layoutFor('imx_gpmi', 2048, 64, { variant })).encode(image, 0);
      expect(sameBytes(exported(fit('imx_gpmi', written).config, written), image), variant).toBe(true);
    }
  });
});

describe('a driver that takes the chip to have less spare', () => {
  it('is followed, also where the preset has no layout for the whole spare', () => {
    const chip = {
      writer: write.hamming(256, 'linux', span(80, 48)),
      dataPerPage: 4096,
      parameters: { pageSize: 4096, oobSize: 224 },
    };
    const { raw, data } = writeChip(chip, 16);
    const { parameters, config } = fit('linux_hamming', raw, chip.parameters);
    expect(parameters).toMatchObject({ oobSize: 224, usedOob: 128 });
    expect(resolvePreset('linux_hamming', parameters)).toEqual(config);
    expect(sameBytes(decodeAll(config.layouts[0], raw).data, data)).toBe(true);
  });
});

describe('the older i.MX controller', () => {
  it('has its Reed-Solomon code fitted', () => {
    const given = layoutFor('imx_nfc', 2048, 64, { ecc: 'rs4' });
    const truth = {
      ...given,
      parityMask: 'erased',
      code: { ...given.code, firstRoot: 0, packing: 'big-endian' },
    };
    const { raw, data, flips } = writtenChip(truth, PAGES_PER_BLOCK, new Random(3));
    const { parameters, config } = fit('imx_nfc', raw);
    const decoded = decodeAll(config.layouts[0], raw);
    expect([parameters.ecc, decoded.correctedBits, sameBytes(decoded.data, data)]).toEqual([
      'rs4',
      flips,
      true,
    ]);
  });
});

describe('SPI NAND', () => {
  it('is corrected where its code can be fitted', () => {
    const code = { t: 4, poly: 0x201b, masked: true };
    const writer = write.slotted(
      code,
      (i) => span(16 * i + 8, 8),
      (i) => span(16 * i + 4, 4),
    );
    const { raw, data, flips } = blocksBy(writer, 2);
    const decoded = decodeAll(fit('spi_nand', raw).config.layouts[0], raw);
    expect([decoded.correctedBits + decoded.erasedBits, sameBytes(decoded.data, data)]).toEqual([
      flips,
      true,
    ]);
  });

  it.each([
    [64, span(48, 16), 'xtx', '0-48'],
    [64, [12, 28, 44, 60].flatMap((start) => span(start, 4)), 'winbond-jw', '0-12 16-28 32-44 48-60'],
    [64, [], undefined, '0-64'],
  ])(
    'is otherwise taken unchecked, with the free bytes that the dump shows (%#)',
    (oobSize, parity, variant, free) => {
      const random = new Random(7);
      const writer = (page, data) => {
        page.bytes.set(data);
        page.put(
          parity.map((offset) => 2048 + offset),
          random.bytes(parity.length),
        );
      };
      const { raw, data } = blocksBy(writer, 2, oobSize);
      const { parameters } = fit('spi_nand', raw, { oobSize });
      const [layout] = resolvePreset('spi_nand', parameters).layouts;
      expect(parameters.variant).toBe(variant);
      expect(layout.spare.map(({ start, end }) => `${start / 8 - 2048}-${end / 8 - 2048}`).join(' ')).toBe(
        free,
      );
      expect(sameBytes(decodeAll(layout, raw).data, data)).toBe(true);
    },
  );
});
