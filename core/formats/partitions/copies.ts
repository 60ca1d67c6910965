/** Sorts out what a search has seen twice, and which of several copies is the newer. */
import { TABLE_FORMATS } from '../known';
import type { Place, Sighting, TableFormat } from '../model/table';
import { CONTENT_TABLE } from './derive';

export const tableFormatOf = ({ kind }: Place): TableFormat =>
  TABLE_FORMATS.find((format) => format.kind === kind) ?? CONTENT_TABLE;

/**
 * In the order of their offsets and each once, without bare text that lies within a table that was already read.
 * Of two that are alike the first counts, since a container is met before what it holds and knows more about it.
 */
export function withoutEchoes(sightings: Sighting[]): Sighting[] {
  let cover = { start: 0, end: 0 };
  const seen = new Set<string>();
  return sightings
    .sort((a, b) => a.place.offset - b.place.offset)
    .filter(({ place, extent, entries }) => {
      const key = JSON.stringify([place.offset, place.description, entries]);
      const isEcho = extent !== undefined && place.offset > cover.start && place.offset < cover.end;
      if (isEcho || seen.has(key)) return false;
      seen.add(key);
      if (extent !== undefined) cover = { start: place.offset, end: place.offset + extent };
      return true;
    });
}

export function markSuperseded(sightings: readonly Sighting[]): Sighting[] {
  const newest = new Map<string, number>();
  for (const { place, generation } of sightings) {
    if (generation === undefined || place.integrity === 'damaged') continue;
    const rival = newest.get(place.kind);
    if (rival === undefined || isNewer(generation, rival, place)) newest.set(place.kind, generation);
  }
  return sightings.map((sighting) => {
    const { place, generation } = sighting;
    const superseded =
      generation !== undefined && isNewer(newest.get(place.kind) ?? generation, generation, place);
    return superseded ? { ...sighting, place: { ...place, superseded } } : sighting;
  });
}

function isNewer(generation: number, rival: number, place: Place): boolean {
  const wraps = Math.abs(generation - rival) === tableFormatOf(place).lastGeneration;
  return wraps ? generation < rival : generation > rival;
}

/** A table that only numbers its partitions gets their names from one that has both. */
export function withBorrowedNames(sightings: readonly Sighting[]): Sighting[] {
  const entries = sightings.flatMap((sighting) => sighting.entries);
  const names = new Map(
    entries.flatMap(({ id, name }) => (id !== undefined && name ? [[id, name] as const] : [])),
  );
  return sightings.map((sighting) => ({
    ...sighting,
    entries: sighting.entries.map(({ id, ...entry }) => ({
      ...entry,
      name: entry.name || (id === undefined ? '' : (names.get(id) ?? `part${id}`)),
    })),
  }));
}
