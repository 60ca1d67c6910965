import { LIMITS } from '../../limits';
import type { Chip } from './chip';
import { printable, withUniqueNames } from './entries';
import { labelBlocks } from './labels';
import type {
  ContentLabel,
  Findings,
  PartitionTable,
  Place,
  Sighting,
  TableEntry,
  TableKind,
  WrittenRun,
} from './types';
import { ubiAreas, ubiSighting } from './ubi';

/** What a running system obeys comes first, then defaults, then what covers only part of a chip. */
const TRUST: Readonly<Record<TableKind, number>> = {
  mibib: 95,
  environment: 85,
  qnx: 85,
  'device-tree': 80,
  mtdparts: 70,
  fcb: 20,
  ubi: 15,
};
const INTEGRITY: Readonly<Record<Place['integrity'], number>> = { verified: 5, unchecked: 0, damaged: -25 };
const PENALTY = {
  superseded: 15,
  parserNote: 20,
  otherDevice: 65,
  pastTheEnd: 20,
  cutsUbi: 30,
  uncovered: 15,
};
const MAX_TABLES = 64;
const MAX_PLACES = 16;

interface Candidate {
  readonly sightings: readonly Sighting[];
  readonly score: number;
  readonly notes: readonly string[];
}

/** Joins the findings of all shards into distinct tables, the best first. Tables that differ stay apart. */
export function rankTables(chip: Chip, findings: readonly Findings[]): PartitionTable[] {
  const written = findings.flatMap((shard) => shard.written).sort((a, b) => a.startBlock - b.startBlock);
  const areas = ubiAreas(written).slice(0, LIMITS.partitions);
  const sightings = withoutEchoes(findings.flatMap((shard) => shard.sightings));

  const groups = new Map<string, Sighting[]>();
  for (const sighting of [...markSuperseded(sightings), ...ubiSighting(areas, chip)]) {
    const key = JSON.stringify(
      sighting.entries.map(({ name, startBlock, endBlock }) => [name, startBlock, endBlock]),
    );
    const group = groups.get(key) ?? [];
    group.push(sighting);
    groups.set(key, group);
  }
  const candidates = [...groups.values()]
    .map((group) => assess(group, chip, areas))
    .sort((a, b) => b.score - a.score || b.sightings.length - a.sightings.length)
    .slice(0, MAX_TABLES);

  const label = labeller(chip, written);
  return candidates.map(({ sightings: [best, ...others], notes }, rank) => ({
    kind: best.place.kind,
    places: [best, ...others.slice(0, MAX_PLACES - 1)].map(({ place }) => ({
      ...place,
      description: printable(place.description),
    })),
    partitions: withUniqueNames(best.entries).map((entry) => ({ ...entry, content: label(entry) })),
    notes: [...notes, ...(rank > 0 ? conflictWith(candidates[0].sightings[0], best) : [])].map(printable),
  }));
}

/** In the order of their offsets, without bare text that lies within a table that was already read. */
function withoutEchoes(sightings: Sighting[]): Sighting[] {
  let cover = { start: 0, end: 0 };
  const seen = new Set<string>();
  return sightings
    .sort((a, b) => a.place.offset - b.place.offset)
    .filter(({ place, extent }) => {
      const key = `${place.offset} ${place.description}`;
      const isEcho = extent !== undefined && place.offset > cover.start && place.offset < cover.end;
      if (isEcho || (place.kind === 'qnx' && seen.has(key))) return false;
      seen.add(key);
      if (extent !== undefined) cover = { start: place.offset, end: place.offset + extent };
      return true;
    });
}

function markSuperseded(sightings: readonly Sighting[]): Sighting[] {
  const newest = new Map<TableKind, number>();
  for (const { place, generation } of sightings) {
    if (generation === undefined || place.integrity === 'damaged') continue;
    const rival = newest.get(place.kind);
    if (rival === undefined || isNewer(generation, rival, place.kind)) newest.set(place.kind, generation);
  }
  return sightings.map((sighting) => {
    const { place, generation } = sighting;
    const superseded =
      generation !== undefined && isNewer(newest.get(place.kind) ?? generation, generation, place.kind);
    return superseded ? { ...sighting, place: { ...place, superseded } } : sighting;
  });
}

/** An environment's counter is one byte, and 0 follows 255. */
function isNewer(generation: number, rival: number, kind: TableKind): boolean {
  const wraps = kind === 'environment' && Math.abs(generation - rival) === 255;
  return wraps ? generation < rival : generation > rival;
}

function trustIn({ place }: Sighting): number {
  return TRUST[place.kind] + INTEGRITY[place.integrity] - (place.superseded ? PENALTY.superseded : 0);
}

function assess(group: Sighting[], chip: Chip, areas: readonly WrittenRun[]): Candidate {
  const sightings = group.sort((a, b) => trustIn(b) - trustIn(a));
  const { place, entries, device = '' } = sightings[0];
  const notes = [...sightings[0].notes];
  let score = trustIn(sightings[0]) - notes.length * PENALTY.parserNote;
  const doubt = (penalty: number, note: string) => {
    score -= penalty;
    notes.push(note);
  };

  if (place.integrity === 'damaged')
    doubt(0, 'It fails its checksum, or lies in a bad block or an uncorrectable page.');
  if (place.superseded) doubt(0, 'A newer copy replaces it.');
  if (!/nand/i.test(device) && /nor(?![a-z])|spi|physmap|cfi|m25p|mmc|sfc/i.test(device)) {
    doubt(PENALTY.otherDevice, 'By its device name, it is for another flash chip than this one.');
  }
  const end = Math.max(...entries.map(({ endBlock }) => endBlock + 1));
  if (end > chip.blockCount) {
    doubt(PENALTY.pastTheEnd, `It needs ${end} blocks, and the dump has ${chip.blockCount}.`);
  }
  const cut = areas.find(
    (area) => entries.some((entry) => overlaps(entry, area)) && !entries.some((entry) => holds(entry, area)),
  );
  // Images that were made without a sequence number cannot be told apart, so a cut there proves nothing.
  if (cut && cut.ubiImage !== 0) {
    doubt(PENALTY.cutsUbi, `It cuts through the UBI area in blocks ${cut.startBlock} to ${cut.endBlock}.`);
  }
  score -= PENALTY.uncovered * Math.max(0, 1 - end / chip.blockCount);
  return { sightings, score, notes };
}

type Span = Pick<TableEntry, 'startBlock' | 'endBlock'>;

function overlaps(a: Span, b: Span): boolean {
  return a.startBlock <= b.endBlock && b.startBlock <= a.endBlock;
}

function holds(outer: Span, inner: Span): boolean {
  return outer.startBlock <= inner.startBlock && inner.endBlock <= outer.endBlock;
}

/** Extents that were measured agree with any partition that holds them. Stated ones must match. */
function conflictWith(best: Sighting, other: Sighting): string[] {
  const measured = other.place.kind === 'ubi' || other.place.kind === 'fcb';
  const agrees = (entry: TableEntry, rival: TableEntry) =>
    holds(rival, entry) && (measured || (holds(entry, rival) && entry.name === rival.name));
  const odd = other.entries.find((entry) => !best.entries.some((rival) => agrees(entry, rival)));
  if (!odd) return [];
  return [
    `It conflicts with the first table, which has no "${odd.name}" in blocks ${odd.startBlock} to ${odd.endBlock}.`,
  ];
}

function labeller(chip: Chip, written: readonly WrittenRun[]): (span: Span) => ContentLabel {
  function* writtenIn(span: Span): Generator<number> {
    for (const run of written.filter((run) => overlaps(run, span))) {
      const last = Math.min(run.endBlock, span.endBlock);
      for (let block = Math.max(run.startBlock, span.startBlock); block <= last; block++) yield block;
    }
  }
  const known = new Map<string, ContentLabel>();
  return (span) => {
    const key = `${span.startBlock}-${span.endBlock}`;
    const label = known.get(key) ?? labelBlocks(chip, span.startBlock, writtenIn(span));
    known.set(key, label);
    return label;
  };
}
