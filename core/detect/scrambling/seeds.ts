/**
 * Makes a whole scrambler of a register. A state that is sighted in a page, run back to the start of its stream, is
 * that page's seed. The right streams are those under which all sightings in a page give the same seed.
 */
import { formatHex } from '../../binary/hex';
import { countOf } from '../../figures';
import { rawPageSize } from '../../layout/layout';
import type { Geometry, Scrambler } from '../../layout/model';
import { byteRange, intersect } from '../../layout/ranges';
import type { SamplePage } from '../evidence';
import { upTo } from '../sample/site';
import { commonestValues } from '../sample/survey';
import {
  descramble,
  restartingStreams,
  unscrambledColumns,
  type NamedScrambler,
  type Streams,
} from './known';
import { KEY_PERIODS } from './period';
import { byteStep, findRegister, sighter, stepped, type Register, type Sighting } from './register';

const SECTORS = [1024, 512, 2048];
/** To tell the streams by: so many pages, and so many sightings in each. */
const TELLING = { pages: 8, sightings: 24 };
const SIGHTINGS_PER_SEED = 6;
/** A ruined page, or a flip at the edge of blank content, may give a wrong seed. */
const AGREEING_SHARE = 0.9;
/** Keys start again with each block or sooner. A shorter period must show in pages that share a seed. */
const SHORTEST_UNSEEN_PERIOD = 64;
const MOST_PAGES_PER_ROW = 24;
/** Three steady bytes hold a state of 16 bits, and a byte that it predicts. */
const STEADY = { share: 0.85, predictedBits: 8 };

function usualStreams(geometry: Geometry): Streams[] {
  const restarting = SECTORS.filter((step) => step < geometry.pageSize).flatMap((step) =>
    [0, ...upTo(Math.floor((geometry.oobSize * step) / geometry.pageSize))].flatMap((overhead) =>
      [true, false].map((isInline) => restartingStreams(geometry, step, overhead, isInline)),
    ),
  );
  return [[[byteRange(0, rawPageSize(geometry))]], ...restarting];
}

/** How many key bytes its stream has used before a byte of the page. */
function placeIn(streams: Streams, offset: number): number | undefined {
  for (const stream of streams) {
    let before = 0;
    for (const { start, end } of stream) {
      if (start <= 8 * offset && 8 * offset < end) return before + offset - start / 8;
      before += (end - start) / 8;
    }
  }
  return undefined;
}

function commonest(values: readonly number[]): { value?: number; count: number } {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [value, count] = [...counts].sort((a, b) => b[1] - a[1]).at(0) ?? [undefined, 0];
  return { value, count };
}

function bestStreams(
  register: Register,
  choices: readonly Streams[],
  seen: readonly Sighting[][],
  size: number,
): Streams {
  const back = byteStep(register, 'back');
  const withPast = ({ offset, state }: Sighting) => {
    const past = new Int32Array(size).fill(state);
    for (let i = 1; i < size; i++) past[i] = back(past[i - 1]);
    return { offset, past };
  };
  const spreadOf = (sightings: readonly Sighting[]) =>
    new Set(sightings.map(({ offset }) => offset >> 9)).size;
  const pages = seen
    .toSorted((a, b) => spreadOf(b) - spreadOf(a))
    .slice(0, TELLING.pages)
    .map((all) =>
      all.filter((_, i) => (i >> 1) % Math.ceil(all.length / TELLING.sightings) === 0).map(withPast),
    );
  const agreeing = choices.map((streams) =>
    pages.reduce(
      (sum, page) =>
        sum + commonest(page.flatMap(({ offset, past }) => past[placeIn(streams, offset) ?? -1] ?? [])).count,
      0,
    ),
  );
  return choices[agreeing.indexOf(Math.max(...agreeing))];
}

/** The seeds of each row, under the shortest period in whose rows they agree. */
function inRows(seeds: ReadonlyMap<number, number>): number[][] | undefined {
  for (const period of KEY_PERIODS) {
    const rows = Array.from({ length: period }, (): number[] => []);
    for (const [page, seed] of seeds) rows[page % period].push(seed);
    const shared = rows.filter(({ length }) => length > 1);
    const pairs = shared.reduce((sum, row) => sum + row.length - 1, 0);
    const agreeing = shared.reduce((sum, row) => sum + commonest(row).count - 1, 0);
    if (agreeing >= AGREEING_SHARE * pairs && (pairs >= 2 || period >= SHORTEST_UNSEEN_PERIOD)) return rows;
  }
  return undefined;
}

/** Spare bytes that are the same in all `plain` pages show the key too, and where they lie is known. */
function steadySighter(register: Register, plain: readonly SamplePage[]): (page: Uint8Array) => Sighting[] {
  const { usual, agreeing } = commonestValues(
    plain.map(({ bytes }) => bytes),
    plain.at(0)?.bytes.length ?? 0,
  );
  const sight = sighter(register, STEADY.predictedBits);
  return (page) =>
    sight(page.map((byte, at) => byte ^ usual[at])).filter(
      ({ offset }) => agreeing[offset] >= STEADY.share * plain.length,
    );
}

/**
 * `morePages` is asked only if a register shows in `pages`, for the rows that those leave open. `likelyStreams` win
 * where the sightings cannot tell them from the usual ones.
 */
export function recoverScrambler(
  geometry: Geometry,
  pages: readonly SamplePage[],
  morePages: () => readonly SamplePage[],
  likelyStreams: readonly Streams[] = [],
): NamedScrambler | undefined {
  const register = findRegister(pages.map(({ bytes }) => bytes));
  if (!register) return undefined;
  const [sight, back] = [sighter(register), byteStep(register, 'back')];
  const seen = pages.map(({ bytes }) => sight(bytes));
  const streams = bestStreams(
    register,
    [...likelyStreams, ...usualStreams(geometry)],
    seen,
    rawPageSize(geometry),
  );
  const seedOf = (sightings: readonly Sighting[]) =>
    commonest(
      sightings.slice(0, SIGHTINGS_PER_SEED).flatMap(({ offset, state }) => {
        const place = placeIn(streams, offset);
        return place === undefined ? [] : [stepped(back, state, place) >>> 0];
      }),
    ).value;

  const rows = inRows(
    new Map(
      pages.flatMap(({ index }, i) => [seedOf(seen[i]) ?? []].flat().map((seed) => [index, seed] as const)),
    ),
  );
  if (!rows) return undefined;
  const written = [...morePages(), ...pages];
  const tries = rows.map(() => 0);
  const addSeeds = (sightIn: (page: Uint8Array) => Sighting[], enough: number) => {
    tries.fill(0);
    for (const { index, bytes } of written) {
      const row = index % rows.length;
      const seed =
        rows[row].length < enough && tries[row]++ < MOST_PAGES_PER_ROW ? seedOf(sightIn(bytes)) : undefined;
      if (seed !== undefined) rows[row].push(seed);
    }
  };
  const missingRows = () => rows.filter(({ length }, row) => length === 0 && tries[row] > 0).length;
  const exempt = intersect(unscrambledColumns(pages), streams.flat());
  const scrambler = (): Scrambler => ({
    // A seed of 0 changes nothing.
    key: { ...register, seeds: rows.map((seeds) => commonest(seeds).value ?? 0) },
    streams,
    exempt,
    stage: 'after-ecc',
  });

  addSeeds(sight, 2);
  if (missingRows() > 0) {
    const solved = pages.filter(({ index }) => rows[index % rows.length].length > 0);
    addSeeds(steadySighter(register, descramble(solved, scrambler())), 1);
  }
  return {
    name: `a ${register.width}-bit shift register with the taps ${formatHex(register.taps)} and ${countOf(rows.length, 'seed')}, read off blank content`,
    scrambler: scrambler(),
    missingRows: missingRows(),
  };
}

export function describeMissingRows({ missingRows }: NamedScrambler): string[] {
  return missingRows
    ? [`The pages of ${countOf(missingRows, 'seed')} have no blank content, and stay scrambled.`]
    : [];
}
