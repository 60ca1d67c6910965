import type { Window } from '../sample/windows';

/** A run of FF bytes, `[start, end)` in the file, long enough to hold an erased page. */
export interface ErasedRun {
  readonly start: number;
  readonly end: number;
}

/**
 * Places where the dump's texture changes. Markers, padding and parity put such edges at the same offset of
 * every page, which payloads do not.
 */
export interface Edges {
  /** File offsets in rising order, one list for each kind of edge. */
  readonly kinds: readonly (readonly number[])[];
  /** Only those that both start and end within a window. */
  readonly erasedRuns: readonly ErasedRun[];
  /** Where long runs of FF begin and end, which is mostly where writing stopped and resumed. */
  readonly stops: readonly number[];
  readonly resumptions: readonly number[];
  /** The stops before runs that are too long to be padding. */
  readonly longStops: readonly number[];
}

const MOST_EDGES_OF_A_KIND = 16000;
const SHORTEST_ERASED_RUN = 512;
const LONGER_THAN_PADDING = 40_000;
/** An edge with the same surroundings as one this close before it belongs to a repeating payload. */
const ECHO_DISTANCE = 400;

/** So many edges on either side within so few bytes are a table in the payload, with a period of its own. */
const CROWD = { edges: 8, bytes: 640 };

interface Texture {
  readonly matches: (byte: number) => boolean;
  readonly shortestRun: number;
}

const ERASED: Texture = { matches: (byte) => byte === 0xff, shortestRun: 1 };
const TEXTURES: readonly Texture[] = [
  ERASED,
  { ...ERASED, shortestRun: 2 },
  { matches: (byte) => byte === 0, shortestRun: 1 },
  { matches: (byte) => byte > 0 && byte < 0x80, shortestRun: 24 },
];

export function findEdges(windows: readonly Window[]): Edges {
  const quota = MOST_EDGES_OF_A_KIND / Math.max(1, windows.length);
  const cleaned = windows.map(({ offset, bytes }) => ({ offset, bytes: withoutLoneFlips(bytes) }));
  const kinds = TEXTURES.flatMap((texture) => {
    const runs = cleaned.map((window) => ({ window, bounds: runBounds(window.bytes, texture) }));
    return (['starts', 'ends'] as const).map((side) =>
      runs.flatMap(({ window, bounds }) => withoutEchoes(window, withoutCrowds(bounds[side]), quota)),
    );
  });
  const runs = cleaned.flatMap(erasedRunsOf);
  return {
    kinds,
    erasedRuns: runs.filter(({ isOpen }) => !isOpen.start && !isOpen.end),
    stops: runs.flatMap(({ start, isOpen }) => (isOpen.start ? [] : [start])),
    longStops: runs.flatMap(({ start, end, isOpen }) =>
      isOpen.start || end - start < LONGER_THAN_PADDING ? [] : [start],
    ),
    resumptions: runs.flatMap(({ end, isOpen }) => (isOpen.end ? [] : [end])),
  };
}

function withoutLoneFlips(bytes: Uint8Array): Uint8Array {
  const cleaned = bytes.slice();
  for (let i = 2; i + 2 < bytes.length; i++) {
    const around = cleaned[i - 1];
    const isBlank = around === 0xff || around === 0;
    if (isBlank && cleaned[i - 2] === around && bytes[i + 2] === around) {
      const flipped = bytes[i] ^ around;
      if ((flipped & (flipped - 1)) === 0) cleaned[i] = around;
    }
  }
  return cleaned;
}

function runBounds(bytes: Uint8Array, { matches, shortestRun }: Texture) {
  const table = Uint8Array.from({ length: 256 }, (_, byte) => Number(matches(byte)));
  const starts: number[] = [];
  const ends: number[] = [];
  for (let i = 0; i < bytes.length; i++) {
    if (!table[bytes[i]]) continue;
    const start = i;
    while (i < bytes.length && table[bytes[i]]) i++;
    if (i - start < shortestRun) continue;
    starts.push(start);
    ends.push(i);
  }
  return { starts, ends };
}

function withoutCrowds(positions: readonly number[]): number[] {
  const isCrowded = (i: number) => positions[i + CROWD.edges] - positions[i - CROWD.edges] < CROWD.bytes;
  return positions.filter((_, i) => !isCrowded(i));
}

function withoutEchoes({ offset, bytes }: Window, positions: readonly number[], quota: number): number[] {
  const lastSeen = new Map<number, number>();
  const kept: number[] = [];
  for (const at of positions) {
    if (kept.length >= quota) break;
    if (at === 0 || at === bytes.length) continue;
    const surroundings = (bytes[at - 2] << 22) ^ (bytes[at - 1] << 14) ^ (bytes[at] << 7) ^ bytes[at + 1];
    if (at - (lastSeen.get(surroundings) ?? -Infinity) > ECHO_DISTANCE) kept.push(offset + at);
    lastSeen.set(surroundings, at);
  }
  return kept;
}

/** A run is open on a side where it goes on past the window. */
function erasedRunsOf({ offset, bytes }: Window) {
  const { starts, ends } = runBounds(bytes, { ...ERASED, shortestRun: SHORTEST_ERASED_RUN });
  return starts.map((start, i) => ({
    start: offset + start,
    end: offset + ends[i],
    isOpen: { start: start === 0, end: ends[i] === bytes.length },
  }));
}
