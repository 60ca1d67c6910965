import { describe, expect, it } from 'vitest';
import { byteRange } from '../../../core/layout/ranges';
import { memorySource, readBytes } from '../../../core/source';
import {
  CorrectedChip,
  health,
  memoryVolume,
  runVolume,
  sliceVolume,
  traceToDump,
} from '../../../core/volume';
import { flip, LAYOUT, makeChip, PAGE, RAW, ruin } from '../engine/support';

/** Codeword 1 of page 1 has 3 flips, and codeword 2 of page 2 is beyond repair. */
function damagedChip(options = {}, layout = LAYOUT) {
  const { raw, user } = makeChip(2);
  flip(raw, 1, 1, 3);
  ruin(raw, 2, 2);
  return { raw, user, chip: new CorrectedChip(memorySource(raw), options).volume(layout) };
}

const RUINED = 2 * PAGE + 1024;
const codewords = [{ page: 2, codeword: 2 }];

describe('the health of the chip', () => {
  it('is that of the codewords which a range touches', () => {
    const { chip } = damagedChip();
    expect(health(chip, 0, PAGE + 512)).toEqual({ state: 'clean', flips: 0, ranges: [] });
    expect(health(chip, PAGE + 512, 1)).toEqual({ state: 'corrected', flips: 3, ranges: [] });
    expect(health(chip, 5, RUINED + 5)).toEqual({
      state: 'failed',
      flips: 3,
      ranges: [{ start: RUINED, end: RUINED + 10, state: 'failed', codewords }],
    });
  });

  it('leaves bytes outside every codeword unchecked, and a bare image too', () => {
    const { chip } = damagedChip({}, { ...LAYOUT, user: [byteRange(0, PAGE + 2)] });
    expect(health(chip, 0, PAGE + 10).ranges).toEqual([
      { start: PAGE, end: PAGE + 2, state: 'unchecked', codewords: [] },
    ]);
    expect(health(memoryVolume(new Uint8Array(9))).state).toBe('unchecked');
  });

  it('tells the bytes that a capture lacks from the rest of their codeword', () => {
    const { chip } = damagedChip({ gaps: [{ start: 4 * RAW + 16, end: 4 * RAW + 32 }] });
    const ranges = health(sliceVolume(chip, 4 * PAGE)).ranges.map(({ start, end, state }) => [
      start,
      end,
      state,
    ]);
    expect(ranges).toEqual([
      [0, 16, 'failed'],
      [16, 32, 'lost'],
      [32, 512, 'failed'],
    ]);
  });

  it('needs no second read of the dump', () => {
    const { raw } = makeChip(300);
    let bytesRead = 0;
    const read = (offset, into) =>
      void ((bytesRead += into.length), into.set(raw.subarray(offset, offset + into.length)));
    const chip = new CorrectedChip({ size: raw.length, read }).volume(LAYOUT);
    for (let offset = 0; offset < chip.size; offset += 512) readBytes(chip, offset, 512);
    expect(health(chip).state).toBe('clean');
    expect(bytesRead).toBe(raw.length);
  });
});

describe('a volume of runs', () => {
  const zipped = { kind: 'decoded', codec: 'twice', storedLength: 4, unitLength: 8 } as const;
  const unpack = (run, below) => {
    const stored = readBytes(below, run.offset, run.storedLength);
    return Uint8Array.of(...stored, ...stored);
  };

  it('reads copies, holes and parts of units, and traces them to the dump', () => {
    const { chip, user } = damagedChip();
    const runs = [
      { kind: 'copied', offset: PAGE - 1, length: 2 },
      { kind: 'hole', length: 2 },
      { ...zipped, offset: 40, skip: 3, length: 3 },
    ] as const;
    const file = runVolume(chip, runs, { unpack });
    expect([...readBytes(file, 1, 6)]).toEqual([user[PAGE], 0, 0, user[43], user[40], user[41]]);
    expect(traceToDump(file, 0, 5)).toEqual([
      { offset: PAGE - 1, length: 1 },
      { offset: RAW, length: 1 },
      { offset: 40, length: 4 },
    ]);
    expect(() => readBytes(file, 5, 3)).toThrow(RangeError);
  });

  it('spoils a whole unit for one failed byte, and counts a codeword once', () => {
    const file = runVolume(damagedChip().chip, [
      { kind: 'copied', offset: PAGE + 512, length: 10 },
      { kind: 'copied', offset: PAGE + 600, length: 10 },
      { ...zipped, offset: RUINED - 3, skip: 0, length: 2 },
      { kind: 'lost', length: 5, cause: { offset: RUINED, length: 64 } },
    ]);
    expect(health(file)).toEqual({
      state: 'lost',
      flips: 3,
      ranges: [
        { start: 20, end: 22, state: 'failed', codewords },
        { start: 22, end: 27, state: 'lost', codewords },
      ],
    });
  });

  it('lets a checksum overrule the ECC both ways', () => {
    const stateOf = (offset, checksum) =>
      health(runVolume(damagedChip().chip, [{ kind: 'copied', offset, length: 4, checksum }])).state;
    expect([stateOf(RUINED + 400, 'holds'), stateOf(0, 'fails')]).toEqual(['clean', 'failed']);
  });

  it('has the spare of its pages, if it is made of pages', () => {
    const { chip, raw } = damagedChip();
    const { spare } = sliceVolume(chip, 3 * PAGE, 2 * PAGE);
    const [{ offset, length }] = traceToDump(spare!, spare!.pageSize, spare!.pageSize);
    expect(Math.floor(offset / RAW)).toBe(4);
    expect([...readBytes(spare!, spare!.pageSize, length)]).toEqual([
      ...raw.subarray(offset, offset + length),
    ]);
    expect(sliceVolume(chip, 100).spare).toBeUndefined();
  });
});
