import { realpathSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fileOrigin, type DumpSpec, type FileRun } from '../../../core/input';
import { Random } from '../../../core/random';
import { readBytes } from '../../../core/source';
import { printPages } from '../capture/printers';
import { fileOf, open } from './support';

const SEEDS = Number(process.env.NANDSCOPE_SEEDS ?? 60);
const JUNK = -1;

const count = (length: number) => Array.from({ length }, (_, index) => index);

/** Stores a chip in a random form. The files are laid out as lists of the chip's offsets, so each has one place. */
function storeAtRandom(random: Random) {
  const geometry = { pageSize: random.pick([8, 16]), oobSize: random.pick([2, 3, 4]) };
  const pageBytes = geometry.pageSize + geometry.oobSize;
  const chip = random.bytes(12 * pageBytes);
  const [swap, hasOobFile] = [random.pick([undefined, 16, 32] as const), random.below(2) === 0];
  const [skip, trailer] = [random.pick([0, 5]), random.pick([0, 3])];
  const [join, parts] = [random.pick(['concat', 'interleave'] as const), 1 + random.below(3)];

  const stored = count(chip.length).map((offset) => (swap ? offset ^ (swap / 8 - 1) : offset));
  const pages = count(12).map((page) => stored.slice(page * pageBytes, (page + 1) * pageBytes));
  const data = pages.map((page) => (hasOobFile ? page.slice(0, geometry.pageSize) : page));
  const framed = (offsets: number[]) => [...Array(skip).fill(JUNK), ...offsets, ...Array(trailer).fill(JUNK)];
  const whole = framed(data.flat());
  const cuts = count(parts + 1).map((part) => Math.floor((part * whole.length) / parts));

  const places: string[] = [];
  function write(offsets: number[]): string {
    const bytes = Uint8Array.from(offsets, (offset) => (offset === JUNK ? 0xee : chip[offset]));
    const packed = random.below(4) === 0;
    const path = realpathSync(fileOf(packed ? gzipSync(bytes) : bytes));
    offsets.forEach((offset, at) => (places[offset] = `${packed ? 'unpacked' : 'copied'} ${path} ${at}`));
    return path;
  }

  const paths = count(parts).map((part) =>
    write(
      join === 'concat'
        ? whole.slice(cuts[part], cuts[part + 1])
        : framed(data.filter((_, page) => page % parts === part).flat()),
    ),
  );
  const oobFile = hasOobFile ? write(pages.flatMap((page) => page.slice(geometry.pageSize))) : undefined;
  const spec: DumpSpec = { paths, oobFile, join, skip, trailer, swap, geometry };
  return { chip, spec, places };
}

function placesOf(run: FileRun): string[] {
  if (run.kind === 'lost') return Array(run.length).fill('lost');
  const mirror = run.swap ? run.swap / 8 - 1 : 0;
  return count(run.length).map((at) => `${run.kind} ${run.file} ${run.offset + (at ^ mirror)}`);
}

test('in any form, a range reads as the chip, and its origin names the very bytes of the files', async () => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const random = new Random(seed);
    const { chip, spec, places } = storeAtRandom(random);
    const { dump, source } = await open(spec);
    expect([dump.size, dump.gaps, dump.warnings], `seed ${seed}`).toEqual([chip.length, [], []]);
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
