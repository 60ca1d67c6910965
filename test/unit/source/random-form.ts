import { realpathSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import type { DumpSpec, FileRun, PageSizes } from '../../../core/input';
import type { Random } from '../../../core/random';
import { fileOf } from './support';

const JUNK = -1;

const count = (length: number) => Array.from({ length }, (_, index) => index);

/** Stores a chip of 12n pages in a random form. The files are laid out as lists of the chip's offsets, so each has one place. */
export function storeAtRandom(random: Random, chip: Uint8Array, geometry: PageSizes) {
  const pageBytes = geometry.pageSize + geometry.oobSize;
  const [swap, hasOobFile] = [random.pick([undefined, 16, 32] as const), random.below(2) === 0];
  const [skip, trailer] = [random.pick([0, 5]), random.pick([0, 3])];
  const [join, parts] = [random.pick(['concat', 'interleave'] as const), 1 + random.below(3)];

  const stored = count(chip.length).map((offset) => (swap ? offset ^ (swap / 8 - 1) : offset));
  const pages = count(chip.length / pageBytes).map((page) =>
    stored.slice(page * pageBytes, (page + 1) * pageBytes),
  );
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
  return { spec, places };
}

export function placesOf(run: FileRun): string[] {
  if (run.kind === 'lost') return Array(run.length).fill('lost');
  const mirror = run.swap ? run.swap / 8 - 1 : 0;
  return count(run.length).map((at) => `${run.kind} ${run.file} ${run.offset + (at ^ mirror)}`);
}
