import { type Finding, finding } from '../../findings';
import { LIMITS } from '../../limits';
import { environment } from '../known/environment';
import { ubiAreas, ubiSighting } from '../known/ubi/areas';
import { printable, withUniqueNames } from '../model/names';
import {
  holds,
  overlaps,
  type Place,
  type Sighting,
  type Span,
  type TableEntry,
  type WrittenRun,
} from '../model/table';
import type { Chip } from './chip';
import { type Content, contentsOf } from './contents';
import { agreement, contradictions } from './contradictions';
import { markSuperseded, tableFormatOf as formatOf, withBorrowedNames, withoutEchoes } from './copies';
import { CONTENT_TABLE, contentSighting, withFirmwareSplit } from './derive';
import { isForOtherChip } from './devices';
import { labelBlocks } from './labels';
import type { ContentLabel, PartitionTable, SearchResult } from './types';

/** These add to the trust in a table's format, or take from it. */
const INTEGRITY: Readonly<Record<Place['integrity'], number>> = { verified: 5, unchecked: 0, damaged: -25 };
const PENALTY = { superseded: 15, finding: 20, pastTheEnd: 20, uncovered: 15, disagreement: 10 };
const MAX_TABLES = 64;
const MAX_PLACES = 16;

interface Candidate {
  readonly sightings: readonly Sighting[];
  readonly score: number;
  readonly isRejected: boolean;
  readonly findings: readonly Finding[];
}

interface Evidence {
  readonly chip: Chip;
  readonly contents: readonly Content[];
  readonly sightings: readonly Sighting[];
}

/** Joins the results of all shards into distinct tables, the best first. Tables that differ stay apart. */
export function rankTables(chip: Chip, shards: readonly SearchResult[]): PartitionTable[] {
  const written = shards.flatMap((shard) => shard.written).sort((a, b) => a.startBlock - b.startBlock);
  const contents = contentsOf(chip, written);
  const sightings = readSightings(shards, contents);
  const evidence = { chip, contents, sightings };

  const areas = ubiSighting(ubiAreas(written).slice(0, LIMITS.partitions), chip);
  const stated = grouped(sightings).map((group) => weigh(group, evidence));
  const candidates = [...stated, ...derived(stated, evidence)]
    .sort(
      (a, b) =>
        Number(a.isRejected) - Number(b.isRejected) ||
        b.score - a.score ||
        b.sightings.length - a.sightings.length,
    )
    .slice(0, MAX_TABLES)
    .concat(areas.map(asMeasured));

  const label = labeller(chip, written);
  return candidates.map(({ sightings: [best, ...others], isRejected, findings }, rank) => ({
    kind: best.place.kind,
    title: formatOf(best.place).title,
    places: [best, ...others.slice(0, MAX_PLACES - 1)].map(({ place }) => onChip(place, chip)),
    partitions: withUniqueNames(withFirmwareSplit(best.entries, contents)).map(
      ({ isFirmware, ...entry }) => ({
        ...entry,
        content: label(entry),
      }),
    ),
    isRejected,
    findings: [
      ...findings,
      ...(rank > 0 && candidates[0].sightings[0].place.kind !== CONTENT_TABLE.kind
        ? conflictWith(candidates[0].sightings[0], best)
        : []),
    ],
  }));
}

function readSightings(shards: readonly SearchResult[], contents: readonly Content[]): Sighting[] {
  const hasEnvironment = contents.some(({ format }) => format === environment);
  const distinct = withoutEchoes(shards.flatMap((shard) => shard.sightings));
  return withBorrowedNames(markSuperseded(distinct)).map((sighting) =>
    sighting.isDefault && hasEnvironment ? { ...sighting, trust: undefined } : sighting,
  );
}

function onChip(place: Place, chip: Chip): Place {
  const block = chip.physical(place.block);
  const offset = place.offset + (block - place.block) * chip.blockSize;
  return { ...place, block, offset, description: printable(place.description) };
}

function grouped(sightings: readonly Sighting[]): Sighting[][] {
  const groups = new Map<string, Sighting[]>();
  for (const sighting of sightings) {
    const key = JSON.stringify(
      sighting.entries.map(({ name, startBlock, endBlock }) => [name, startBlock, endBlock]),
    );
    if (!groups.get(key)?.push(sighting)) groups.set(key, [sighting]);
  }
  return [...groups.values()];
}

function trustIn({ place, trust = formatOf(place).trust, findings = [] }: Sighting): number {
  return (
    trust +
    INTEGRITY[place.integrity] -
    (place.superseded ? PENALTY.superseded : 0) -
    findings.length * PENALTY.finding
  );
}

function asMeasured(sighting: Sighting): Candidate {
  const { place, findings = [] } = sighting;
  return { sightings: [sighting], score: formatOf(place).trust, isRejected: false, findings };
}

/** The table that the content gives, if no other divides the whole chip. */
function derived(stated: readonly Candidate[], { chip, contents }: Evidence): Candidate[] {
  const usable = stated.filter(({ isRejected }) => !isRejected).sort((a, b) => b.score - a.score);
  if (usable.some(({ sightings }) => !formatOf(sightings[0].place).isMeasured)) return [];
  const numbered = chip.config.partitions
    .filter(({ layout }) =>
      chip.config.layouts.some(({ name, blockNumber }) => name === layout && blockNumber),
    )
    .map(({ name, startBlock, endBlock }) => ({
      name,
      startBlock,
      endBlock: endBlock < 0 ? chip.blockCount - 1 : endBlock,
    }));
  const measured = usable.at(0)?.sightings[0].entries ?? [];
  return contentSighting(chip, contents, [...measured, ...numbered]).map(asMeasured);
}

function weigh(group: Sighting[], { chip, contents, sightings: all }: Evidence): Candidate {
  const sightings = group.sort((a, b) => trustIn(b) - trustIn(a));
  const { place, entries } = sightings[0];
  const findings = [...(sightings[0].findings ?? [])];
  let score = trustIn(sightings[0]) - PENALTY.disagreement * (1 - agreement(entries, contents));

  if (place.integrity === 'damaged') findings.push(finding('table-damaged', {}));
  if (place.superseded) findings.push(finding('table-superseded', {}));
  const end = Math.max(...entries.map(({ endBlock }) => endBlock + 1));
  if (end > chip.blockCount) {
    score -= PENALTY.pastTheEnd;
    findings.push(finding('table-past-the-end', { neededBlocks: end, blockCount: chip.blockCount }));
  }
  score -= PENALTY.uncovered * Math.max(0, 1 - end / chip.usableBlocks);
  const against = sightings.every((sighting) => isForOtherChip(sighting, all))
    ? [finding('table-other-device', {})]
    : formatOf(place).isMeasured
      ? []
      : contradictions(
          entries,
          contents,
          sightings.some((each) => formatOf(each.place) === environment.table),
        );
  return { sightings, score, isRejected: against.length > 0, findings: [...findings, ...against] };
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
