/** Makes candidates of the leading hypotheses, and of those that the score cannot tell from them. */
import { pagesOf, type Frame } from '../../core/detect/geometry';
import { exportOtherwise } from '../../core/detect/hypothesis';
import { blockSizeFor, partitionedConfig, planeConfig } from '../../core/detect/partitioned';
import { FOREIGN, mayHaveOwnLayout, type Region } from '../../core/detect/regions';
import type { Candidate, Detection } from '../../core/detect/result';
import type { Scored } from '../../core/detect/score';
import { DECISIVE_BITS } from '../../core/detect/score/description';
import { stretchOf, type Extent } from '../../core/detect/solution';
import { verify, type Verified } from '../../core/detect/verify';
import { countOf } from '../../core/figures';
import { rawBlockSize } from '../../core/layout/layout';
import type { Config } from '../../core/layout/model';
import type { ByteSource } from '../../core/source';
import { describeSearch } from './failure';
import type { Outcome } from './outcome';
import { stripCandidates, withForm } from './strip';

/** Which layouts a chip has, and where. */
export interface Chart {
  /** Each has a hypothesis. Regions name their owners by these places. */
  readonly outcomes: readonly Outcome[];
  /** Absent if the outcomes are those of the chip's planes. */
  readonly regions?: readonly Region[];
}

const MOST_CANDIDATES = 6;
const MOST_LISTED_BLOCKS = 6;
const SENTENCES = ['proven', 'inferred', 'unexplained', 'notes'] as const;

function describeForeign(regions: readonly Region[], pagesPerBlock: number): string[] {
  const spans = regions
    .filter(({ owner }) => owner === FOREIGN)
    .map(({ firstPage, pageCount }) =>
      [firstPage, firstPage + pageCount - 1].map((page) => Math.floor(page / pagesPerBlock)),
    )
    .map(([first, last]) => (first === last ? `${first}` : `${first} to ${last}`));
  const left = spans.length - MOST_LISTED_BLOCKS;
  const more = left > 0 ? ` and ${countOf(left, 'more place')}` : '';
  const listed = spans.slice(0, MOST_LISTED_BLOCKS).join(', ');
  return spans.length > 0 ? [`Written pages do not decode in these blocks: ${listed}${more}.`] : [];
}

/** Regions whose layouts differ in the mask alone share spare bytes that the ECC protects, and that were missed. */
function differInMask(parts: readonly Verified[]): boolean {
  const shapes = parts.map(({ layout: { code, codewords, scrambler } }) =>
    JSON.stringify([code, codewords, scrambler?.stage]),
  );
  return new Set(shapes).size < shapes.length;
}

/** `parts` has a layout for each owner of regions. The one with the most pages speaks first. */
function candidateOf(parts: readonly Verified[], config: Config, regions: readonly Region[]): Candidate {
  const pagesOfOwner = (owner: number) =>
    regions.reduce((sum, region) => sum + (region.owner === owner ? region.pageCount : 0), 0);
  const owners = [...parts.keys()]
    .filter((owner) => pagesOfOwner(owner) > 0)
    .sort((a, b) => pagesOfOwner(b) - pagesOfOwner(a));
  const shown = owners.length > 0 ? owners.map((owner) => parts[owner]) : parts;
  const [proven, inferred, unexplained, notes] = SENTENCES.map((kind) =>
    shown.flatMap((part, i) =>
      part[kind].map((sentence) => (i === 0 ? sentence : `${part.title}: ${sentence}`)),
    ),
  );
  const [{ evidence, bits, checksums, margin, preset, frame }] = shown;
  const { pagesPerBlock } = config.layouts[0].geometry;
  const isPartUnknown =
    (regions.length > 0 && differInMask(shown)) ||
    regions.some((region) => mayHaveOwnLayout(region, regions, pagesPerBlock));
  return {
    title: [...new Set(shown.map(({ title }) => title))].join('; and '),
    config: withForm(config, frame),
    confidence: shown.every(({ isProven }) => isProven) && !isPartUnknown ? 'proven' : 'likely',
    evidence,
    bits,
    checksums,
    margin,
    proven,
    inferred,
    unexplained: [...unexplained, ...describeForeign(regions, pagesPerBlock)],
    notes,
    ...(shown.length === 1 && preset && { preset }),
    ...(shown.some(({ stillScrambled }) => stillScrambled) && { stillScrambled: true }),
  };
}

function withPlanesNamed(candidate: Candidate, blocks: number): Candidate {
  const { config, notes, unexplained } = candidate;
  const note = `The blocks take turns among ${config.layouts.length} planes, each with bad columns of its own. Each block is therefore a partition: join them in the order of their names.`;
  const left = `A config has room for ${config.partitions.length} partitions, so the blocks from there on are left out. Export those with --skip.`;
  return {
    ...candidate,
    notes: [...notes, note],
    ...(config.partitions.length < blocks && { confidence: 'likely', unexplained: [...unexplained, left] }),
  };
}

/** The leader, the other readings that are nearly as good, and the presets that decode. */
function worthShowing([leader, ...others]: readonly Scored[]): Scored[] {
  const isClose = (other: Scored) =>
    leader.bits.total - other.bits.total < DECISIVE_BITS && exportOtherwise(leader, other);
  const shown = others.filter(
    (other) =>
      isClose(other) || (other.preset && other.frame.skip === leader.frame.skip && sameSize(other, leader)),
  );
  return [leader, ...shown].slice(0, MOST_CANDIDATES);
}

const sameSize = ({ frame: a }: Scored, { frame: b }: Scored) =>
  a.geometry.pageSize === b.geometry.pageSize && a.geometry.oobSize === b.geometry.oobSize;

/** A preset may bring its own block size, and regions may show that an assumed one is too large. */
function withBlockSize({ frame: { plane: _, ...frame }, preset }: Scored, regions: readonly Region[]): Frame {
  const assumed = preset?.parameters.pagesPerBlock ?? frame.geometry.pagesPerBlock;
  const pagesPerBlock = frame.pagesPerBlockAssumed
    ? blockSizeFor(regions, assumed)
    : frame.geometry.pagesPerBlock;
  return { ...frame, clear: true, geometry: { ...frame.geometry, pagesPerBlock } };
}

export function conclude(
  source: ByteSource,
  findings: Chart & { extent: Extent; triedPresets: boolean },
): Detection {
  const { outcomes, regions = [], extent } = findings;
  const [main, ...others] = outcomes;
  const geometry = withBlockSize(main.ranked[0], regions);
  const { pagesPerBlock } = geometry.geometry;
  const verifyAs = (owner: number, hypothesis: Scored) => {
    const own = others.length > 0 ? regions.filter((region) => region.owner === owner) : [];
    const stretches = own.length > 0 ? own : [stretchOf(extent, hypothesis.frame)];
    return verify(source, hypothesis, outcomes[owner], stretches);
  };

  const rest = others.map(({ ranked }, i) => verifyAs(i + 1, ranked[0]));
  const candidates = worthShowing(main.ranked).map((hypothesis) => {
    const parts = [verifyAs(0, hypothesis), ...rest];
    const layouts = parts.map(({ layout }) => ({
      ...layout,
      geometry: { ...layout.geometry, pagesPerBlock },
    }));
    const blocks = Math.ceil(pagesOf(source, geometry).size / rawBlockSize(geometry.geometry));
    const candidate = candidateOf(
      parts,
      findings.regions ? partitionedConfig(layouts, regions) : planeConfig(layouts, blocks),
      regions,
    );
    return findings.regions ? candidate : withPlanesNamed(candidate, blocks);
  });
  const tried = describeSearch(findings.triedPresets, main.facts);
  return { candidates: [...candidates, ...stripCandidates(geometry)], geometry, tried, notes: [] };
}
