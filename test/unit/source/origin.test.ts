import { realpathSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fileOrigin } from '../../../core/input';
import { Random } from '../../../core/random';
import { readBytes } from '../../../core/source';
import { printPages } from '../capture/printers';
import { placesOf, storeAtRandom } from './random-form';
import { fileOf, open } from './support';

const SEEDS = Number(process.env.NANDSCOPE_SEEDS ?? 60);

test('in any form, a range reads as the chip, and its origin names the very bytes of the files', async () => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const random = new Random(seed);
    const geometry = { pageSize: random.pick([8, 16]), oobSize: random.pick([2, 3, 4]) };
    const chip = random.bytes(12 * (geometry.pageSize + geometry.oobSize));
    const { spec, places } = storeAtRandom(random, chip, geometry);
    const { dump, source } = await open(spec);
    expect([dump.size, dump.gaps, dump.findings], `seed ${seed}`).toEqual([chip.length, [], []]);
    for (let round = 0; round < 10; round++) {
      const start = round === 0 ? 0 : random.below(chip.length);
      const end =
        round === 0 ? chip.length : Math.min(chip.length, start + random.below(random.pick([4, 50])));
      expect(readBytes(source, start, end - start), `seed ${seed}`).toEqual(chip.slice(start, end));
      const traced = fileOrigin(dump.plan, start, end - start).flatMap(placesOf);
      expect(traced, `seed ${seed}`).toEqual(places.slice(start, end));
    }
  }
});

test('what a capture lacks is lost, through every later step', async () => {
  const pages = printPages('nand dump', new Random(1).bytes(8 * 528), { pageSize: 512, oobSize: 16 });
  const dies = [pages.slice(0, 4), pages.slice(4).toSpliced(2, 1)];
  const paths = dies.map((die) => realpathSync(fileOf(die.flat().join('\n'))));
  const { dump } = await open({ paths, join: 'interleave', swap: 16 });
  expect(dump.gaps).toEqual([{ start: 5 * 528, end: 6 * 528 }]);
  expect(fileOrigin(dump.plan, 5 * 528 - 2, 532)).toEqual([
    { kind: 'unpacked', file: paths[0], offset: 3 * 528 - 2, length: 2, swap: 16 },
    { kind: 'lost', length: 528 },
    { kind: 'unpacked', file: paths[0], offset: 3 * 528, length: 2, swap: 16 },
  ]);
});
