import { type Finding, finding } from '../../findings';
import { LIMITS } from '../../limits';
import { TABLE_FORMATS } from '../known';
import { ubiAreas, ubiSighting, type WrittenRun } from '../known/ubi/areas';
import { printable, withUniqueNames } from '../model/names';
import type { Place, Sighting, TableEntry, TableFormat } from '../model/table';
import type { Chip } from './chip';
import { labelBlocks } from './labels';
import type { ContentLabel, PartitionTable, SearchResult } from './types';

/** These add to the trust in a table's format, or take from it. */
const INTEGRITY: Readonly<Record<Place['integrity'], number>> = { verified: 5, unchecked: 0, damaged: -25 };
const PENALTY = {
  superseded: 15,
  finding: 20,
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
  readonly findings: readonly Finding[];
}

const formatOf = ({ kind }: Place) => TABLE_FORMATS.find((format) => format.kind === kind) as TableFormat;

/** Joins the results of all shards into distinct tables, the best first. Tables that differ stay apart. */
export function rankTables(chip: Chip, shards: readonly SearchResult[]): PartitionTable[] {
  const written = shards.flatMap((shard) => shard.written).sort((a, b) => a.startBlock - b.startBlock);
  const areas = ubiAreas(written).slice(0, LIMITS.partitions);
  const sightings = withoutEchoes(shards.flatMap((shard) => shard.sightings));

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
    .map((group) => weigh(group, chip, areas))
    .sort((a, b) => b.score - a.score || b.sightings.length - a.sightings.length)
    .slice(0, MAX_TABLES);

  const label = labeller(chip, written);
  return candidates.map(({ sightings: [best, ...others], findings }, rank) => ({
    kind: best.place.kind,
    title: formatOf(best.place).title,
    places: [best, ...others.slice(0, MAX_PLACES - 1)].map(({ place }) => ({
      ...place,
      description: printable(place.description),
    })),
    partitions: withUniqueNames(best.entries).map((entry) => ({ ...entry, content: label(entry) })),
    findings: [...findings, ...(rank > 0 ? conflictWith(candidates[0].sightings[0], best) : [])],
  }));
}

/** In the order of their offsets and each once, without bare text that lies within a table that was already read. */
function withoutEchoes(sightings: Sighting[]): Sighting[] {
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

function markSuperseded(sightings: readonly Sighting[]): Sighting[] {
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
  const wraps = Math.abs(generation - rival) === formatOf(place).lastGeneration;
  return wraps ? generation < rival : generation > rival;
}

function trustIn({ place }: Sighting): number {
  return formatOf(place).trust + INTEGRITY[place.integrity] - (place.superseded ? PENALTY.superseded : 0);
}

function weigh(group: Sighting[], chip: Chip, areas: readonly WrittenRun[]): Candidate {
  const sightings = group.sort((a, b) => trustIn(b) - trustIn(a));
  const { place, entries, device = '' } = sightings[0];
  const findings = [...(sightings[0].findings ?? [])];
  let score = trustIn(sightings[0]) - findings.length * PENALTY.finding;
  const doubt = (penalty: number, reason: Finding) => {
    score -= penalty;
    findings.push(reason);
  };

  if (place.integrity === 'damaged') findings.push(finding('table-damaged', {}));
  if (place.superseded) findings.push(finding('table-superseded', {}));
  if (!/nand/i.test(device) && /nor(?![a-z])|spi|physmap|cfi|m25p|mmc|sfc/i.test(device)) {
    doubt(PENALTY.otherDevice, finding('table-other-device', {}));
  }
  const end = Math.max(...entries.map(({ endBlock }) => endBlock + 1));
  if (end > chip.blockCount) {
    doubt(
      PENALTY.pastTheEnd,
      finding('table-past-the-end', { neededBlocks: end, blockCount: chip.blockCount }),
    );
  }
  const cut = areas.find(
    (area) => entries.some((entry) => overlaps(entry, area)) && !entries.some((entry) => holds(entry, area)),
  );
  // Images that were made without a sequence number cannot be told apart, so a cut there proves nothing.
  if (cut && cut.ubiImage !== 0) {
    doubt(PENALTY.cutsUbi, finding('table-cuts-ubi', { startBlock: cut.startBlock, endBlock: cut.endBlock }));
  }
  score -= PENALTY.uncovered * Math.max(0, 1 - end / chip.blockCount);
  return { sightings, score, findings };
}

type Span = Pick<TableEntry, 'startBlock' | 'endBlock'>;

function overlaps(a: Span, b: Span): boolean {
  return a.startBlock <= b.endBlock && b.startBlock <= a.endBlock;
}

function holds(outer: Span, inner: Span): boolean {
  return outer.startBlock <= inner.startBlock && inner.endBlock <= outer.endBlock;
}

/** Extents that were measured agree with any partition that holds them. Stated ones must match. */
function conflictWith(best: Sighting, other: Sighting): Finding[] {
  const { isMeasured } = formatOf(other.place);
  const agrees = (entry: TableEntry, rival: TableEntry) =>
    holds(rival, entry) && (isMeasured || (holds(entry, rival) && entry.name === rival.name));
  const odd = other.entries.find((entry) => !best.entries.some((rival) => agrees(entry, rival)));
  if (!odd) return [];
  const { name, startBlock, endBlock } = odd;
  return [finding('table-conflicts', { name: printable(name), startBlock, endBlock })];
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
