import { expect, it } from 'vitest';
import { crc32 } from '../../../core/binary/crc';
import { strength } from '../../../core/codes/codes';
import { Encoder } from '../../../core/ecc/encoder';
import { crcChecksum } from '../../../core/formats/model/checksum';
import { outputPageSize } from '../../../core/layout/layout';
import { Random } from '../../../core/random';
import { rescue } from '../../../core/rescue';
import { CodewordSearch } from '../../../core/rescue/codeword';
import { singleFlipUnder } from '../../../core/rescue/single-flip';
import { memorySource } from '../../../core/source';
import { PageReader } from '../../../core/volume';
import { flipAmong, presetConfig } from '../../support/checked-chip';
import { randomCode, randomLayout } from '../ecc/random-layout';

const SEEDS = Number(process.env.NANDSCOPE_SEEDS ?? 0);

it.each(['bch', 'hamming'])('lists the true flips of any %s layout among its patterns', (kind) => {
  let searched = 0;
  for (let seed = 0; seed < (SEEDS || 40); seed++) {
    const random = new Random(seed);
    const code = randomCode(random, kind);
    const layout = randomLayout(random, code, 40);
    const search = new CodewordSearch(layout, layout.codewords[0], code);
    const stored = search.addresses.filter(
      (address, i) => address >= 0 && code.bits?.at(i - search.addresses.length) !== '-',
    );
    for (const beyond of [1, 2] as const) {
      if (search.effort(beyond) > 2e7 || stored.length < strength(code) + beyond) continue;
      const page = new Encoder(layout).encode(random.bytes(outputPageSize(layout)).fill(0, 0, 1), 0);
      const flips = random.shuffled(stored).slice(0, strength(code) + beyond);
      for (const bit of flips) page[bit >> 3] ^= 1 << (bit & 7);
      const patterns = search.patterns(page, beyond, () => true).map((pattern) => pattern.toSorted().join());
      expect(patterns, `seed ${seed}`).toContain(flips.toSorted().join());
      searched++;
    }
  }
  expect(searched).toBeGreaterThan(30);
});

it.each(['little', 'big'] as const)('places any one flip under a %s-endian CRC-32', (order) => {
  const bytes = new Random(1).bytes(24);
  new DataView(bytes.buffer).setUint32(20, crc32(bytes.subarray(2, 20)), order === 'little');
  for (let bit = 16; bit < 8 * bytes.length; bit++) {
    const flipped = bytes.map((byte, at) => (at === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte));
    const { crc } = crcChecksum('', flipped, { offset: 2, length: 18, storedAt: 20, order }, crc32);
    expect(singleFlipUnder(crc!)).toBe(bit);
  }
});

/** Only a few get the search for t+2 flips, which takes 2,000 times as long. Under NANDSCOPE_SEEDS, all do. */
it('rescues none of 10,000 sectors that have too many flips', { timeout: SEEDS ? 0 : 120_000 }, () => {
  const [layout] = presetConfig('linux_bch', 'bch4').layouts;
  const [random, encoder] = [new Random(7), new Encoder(layout)];
  const check = (bytes: Uint8Array) =>
    Array.from({ length: bytes.length / 512 }, (_, i) =>
      crcChecksum('', bytes, { offset: 512 * i, length: 508, storedAt: 512 * i + 508, order: 'big' }, crc32, {
        offset: 512 * i,
        length: 512,
      }),
    );
  const user = Buffer.from(random.bytes(100 * 2048));
  for (let at = 0; at < user.length; at += 512)
    user.writeUInt32BE(crc32(user.subarray(at, at + 508)), at + 508);
  const sound = encoder.encode(user, 0);
  const rescuesWith = (pages: number, depth: 1 | 2, flips: () => number) => {
    const raw = sound.slice(0, pages * 2112);
    for (let sector = 0; sector < 4 * pages; sector++)
      flipAmong(raw, random, (sector >> 2) * 2112 + (sector & 3) * 512, 512, flips());
    const numbers = Array.from({ length: pages }, (_, page) => page);
    return rescue(new PageReader(memorySource(raw), layout), numbers, {
      depth,
      budget: Infinity,
      check,
      effortPerByte: 0,
    }).rescues;
  };

  expect(rescuesWith(10, 1, () => 5)).toHaveLength(40);
  const tooMany = () => 7 + random.below(6);
  for (let round = 0; round < 25; round++) expect(rescuesWith(100, SEEDS ? 2 : 1, tooMany)).toEqual([]);
  expect(rescuesWith(2, 2, tooMany)).toEqual([]);
});
