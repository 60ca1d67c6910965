/** For any layout, form and block map, each output byte's origin leads to the byte of the dump that it came from. */
import { expect } from 'vitest';
import { Encoder } from '../../../core/ecc/encoder';
import { fileOrigin } from '../../../core/input';
import { outputPageSize, rawPageSize, wholeChipConfig } from '../../../core/layout/layout';
import { byteRange } from '../../../core/layout/ranges';
import { Random } from '../../../core/random';
import { memorySource, readBytes } from '../../../core/source';
import {
  CorrectedChip,
  health,
  mapOfBlocks,
  offsetInPartition,
  openVolume,
  partitionPlan,
  plainOrder,
  selectRegions,
  traceToDump,
} from '../../../core/volume';
import { randomCode, randomLayout } from '../ecc/random-layout';
import { test } from '../engine/support';
import { placesOf, storeAtRandom } from '../source/random-form';
import { open } from '../source/support';

const SEEDS = Number(process.env.NANDSCOPE_SEEDS ?? 40);
/** The last block is cut short. */
const [PAGES, PAGES_PER_BLOCK, BLOCKS] = [24, 5, 5];
const hex = (bytes) => Buffer.from(bytes).toString('hex');

function drawLayout(random) {
  const drawn = randomLayout(random, randomCode(random, random.pick(['bch', 'rs', 'hamming'])), 24);
  const { pageSize } = drawn.geometry;
  const key = { kind: 'table', bytes: random.bytes(21), rowLength: 7 };
  const scrambler = { key, streams: [[byteRange(0, pageSize)]], exempt: [], stage: 'after-ecc' };
  return {
    ...drawn,
    geometry: { pageSize, oobSize: 4, pagesPerBlock: PAGES_PER_BLOCK },
    // Bytes that no codeword protects, and swaps into and out of them.
    user: [...drawn.user, byteRange(pageSize, pageSize + 2)],
    swaps: Array.from({ length: random.below(3) }, () => [
      random.below(pageSize),
      pageSize + random.below(4),
    ]),
    scrambler: random.below(3) === 0 ? scrambler : undefined,
    erasedThreshold: 0,
  };
}

function drawChip(seed) {
  const random = new Random(seed);
  const layout = drawLayout(random);
  const raw = new Encoder(layout).encode(random.bytes(PAGES * outputPageSize(layout)), 0);
  const bad = [random.below(BLOCKS - 1)];
  const options = { badBlocks: random.pick(['keep', 'skip']), withSpare: random.below(2) === 0 };
  const config = { ...wholeChipConfig(layout), blockOverrides: { bad, good: [] } };
  const [region] = selectRegions(config, raw.length);
  const order = plainOrder(region, options.badBlocks, 'option', [{ block: bad[0], why: 'bad' }]);
  const plan = partitionPlan({ ...region, order }, options);
  return { random, layout, raw, config, options, plan };
}

const volumeOf = (source, plan) => openVolume(new CorrectedChip(source), structuredClone(plan));

test('each output byte leads to the bytes of the files that it came from, and back', async () => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { random, layout, raw, plan: inOrder } = drawChip(seed);
    const shuffled = mapOfBlocks(random.shuffled([0, 1, 2, 3, 4, 'hole', 'lost']));
    const plan = random.below(3) === 0 ? { ...inOrder, map: shuffled } : inOrder;
    const { pageSize, oobSize } = layout.geometry;
    const { spec, places } = storeAtRandom(random, raw, { pageSize, oobSize });
    const { dump, source } = await open(spec);
    const volume = volumeOf(source, plan);
    const output = readBytes(volume, 0, volume.size);

    // With no code to undo it, inverting the bytes that an origin names must invert the output byte.
    const changed = raw.slice();
    const uncorrected = {
      ...plan,
      layout: { ...plan.layout, code: undefined, codewords: [], scrambler: undefined },
    };
    const stored = readBytes(volumeOf(memorySource(raw), uncorrected), 0, volume.size);
    const probe = new CorrectedChip(memorySource(changed)).reader(uncorrected.layout).decoder;
    const pageBytes = rawPageSize(layout.geometry);
    if (!layout.scrambler) expect(hex(output), `seed ${seed}`).toBe(hex(stored));

    const wrong: number[] = [];
    for (let at = 0; at < volume.size; at++) {
      const [extent, ...more] = traceToDump(volume, at, 1);
      if (!extent) {
        // A hole or a lost block.
        if (output[at] !== 0xff) wrong.push(at);
        continue;
      }
      const { offset, length } = extent;
      const page = changed.subarray(offset - (offset % pageBytes)).subarray(0, pageBytes);
      const invert = () =>
        changed.subarray(offset, offset + length).forEach((byte, i, bytes) => (bytes[i] = ~byte));
      invert();
      const difference = probe.extract(page)[at % volume.pageSize] ^ stored[at];
      invert();
      const inFiles = fileOrigin(dump.plan, offset, length).flatMap(placesOf);
      const back = offsetInPartition(plan, offset)!;
      const leadsBack = traceToDump(volume, back, 1).some(
        (e) => e.offset <= offset && offset < e.offset + e.length,
      );
      const isRight =
        more.length === 0 &&
        difference === 0xff &&
        inFiles.join() === places.slice(offset, offset + length).join() &&
        back <= at &&
        leadsBack;
      if (!isRight) wrong.push(at);
    }
    expect(wrong, `seed ${seed}`).toEqual([]);
  }
});

test('a flip in the dump is corrected in the output byte that it leads to, or leaves that byte unchecked', () => {
  const seen = new Set();
  for (let seed = 1; seed <= 3 * SEEDS; seed++) {
    const { random, layout, raw, plan: drawn } = drawChip(seed);
    const plan = { ...drawn, layout };
    const sound = volumeOf(memorySource(raw), plan);
    const at = random.below(sound.size);
    const [{ offset, length }] = traceToDump(sound, at, 1);
    if (length > 1) continue;
    const worn = volumeOf(memorySource(raw.with(offset, raw[offset] ^ (1 << random.below(8)))), plan);
    const { state, flips } = health(worn, at, 1);
    seen.add(state);
    if (state === 'unchecked') continue;
    expect([state, flips, hex(readBytes(worn, at, 1))], `seed ${seed}`).toEqual([
      'corrected',
      1,
      hex(readBytes(sound, at, 1)),
    ]);
  }
  expect(seen).toContain('corrected');
});

test('an export holds the bytes of the volume', async ({ engine, open, folder }) => {
  for (let seed = 1; seed <= SEEDS / 5; seed++) {
    const { raw, config, options, plan } = drawChip(seed);
    const directory = folder.path(`out${seed}`);
    await engine.export(await open(raw, `${seed}.bin`), { config, directory, hash: false, ...options });
    const volume = volumeOf(memorySource(raw), plan);
    expect(hex(folder.read(`out${seed}`, 'whole_chip.bin')), `seed ${seed}`).toBe(
      hex(readBytes(volume, 0, volume.size)),
    );
  }
});
