/** Measures what was found on fresh pages, and puts it into words. */
import { LEAST_PAGES, type SampleFacts } from '../../core/detect/blind/views';
import { listRanges } from '../../core/detect/blind/words';
import { measureEvidence, samplePages, type Evidence, type SamplePage } from '../../core/detect/evidence';
import { pagesOf } from '../../core/detect/geometry';
import { blockSizeFor, partitionedConfig } from '../../core/detect/partitioned';
import { FOREIGN, type Region } from '../../core/detect/regions';
import type { Candidate, Detection, GeometryGuess } from '../../core/detect/result';
import { stretchOf, type Extent, type Solution, type Stretch } from '../../core/detect/solution';
import { describeCode } from '../../core/codes/codes';
import { rawPageSize } from '../../core/layout/layout';
import type { Config } from '../../core/layout/model';
import { bitLength } from '../../core/layout/ranges';
import { countOf } from '../../core/figures';
import type { ByteSource } from '../../core/source';
import { resolvePreset } from '../index';
import { describeSearch, explainFailure } from './failure';

export interface Findings {
  readonly guess?: GeometryGuess;
  /** Rivals for the region that was solved first, best first. */
  readonly solutions: readonly Solution[];
  /** One for each further layout. Regions count them from 1. */
  readonly others: readonly Solution[];
  readonly regions: readonly Region[];
  /** Where the written pages lie. */
  readonly extent: Extent;
  readonly facts?: SampleFacts;
  readonly triedPresets: boolean;
}

const EVIDENCE_PAGES = 96;
const LEAST_FRESH_PAGES = 2;
/** The share of codewords that must decode. In a small sample a few ruined pages weigh more. */
const provenScore = (pages: number) => (pages < 20 ? 0.58 : 0.8);

interface Measured {
  readonly solution: Solution;
  readonly evidence: Evidence;
  readonly isFresh: boolean;
  readonly isProven: boolean;
}

function measure(pages: ByteSource, solution: Solution, regions: readonly Stretch[]): Measured {
  const { layout, used, preset } = solution;
  const stretches = regions.toSorted((a, b) => b.pageCount - a.pageCount).slice(0, 4);
  const sample = (exclude?: Set<number>): SamplePage[] =>
    stretches.flatMap((stretch) =>
      samplePages(pages, rawPageSize(layout.geometry), {
        count: Math.ceil(EVIDENCE_PAGES / stretches.length),
        exclude,
        seed: 2,
        ...stretch,
      }),
    );
  const fresh = sample(new Set(used));
  const onFresh = measureEvidence(layout, fresh);
  // A preset is not fitted to its sample, so in a small dump all pages speak for it alike.
  const isFresh = preset ? fresh.length >= 16 : fresh.length >= LEAST_FRESH_PAGES && onFresh.written > 0;
  const evidence = isFresh ? onFresh : measureEvidence(layout, sample());
  // A layout that is nearly right, or a page size that is too small, still fits many pages.
  const failsTooOften = evidence.score < provenScore(evidence.pages);
  const isChecked =
    evidence.proven && !failsTooOften && 8 * evidence.protectedUserBytes === bitLength(layout.user);
  return {
    solution,
    evidence,
    isFresh,
    isProven: isChecked && solution.complete && !solution.doubtful && (isFresh || preset !== undefined),
  };
}

function sentencesOn({
  solution,
  evidence,
  isFresh,
}: Measured): Pick<Candidate, 'proven' | 'inferred' | 'unexplained' | 'notes'> {
  const { code, user } = solution.layout;
  const failed = evidence.written - evidence.decoded;
  return {
    proven: [
      `${code ? describeCode(code) : 'The code'} checks ${evidence.protectedUserBytes} of the ${bitLength(user) / 8} user bytes of a page.`,
      ...solution.proven,
    ],
    inferred: solution.inferred,
    unexplained: [
      ...(evidence.unexplained.length > 0
        ? [`Bytes ${listRanges(evidence.unexplained)} vary from page to page and have no role.`]
        : []),
      ...(failed > 0 ? [`${failed} of the ${evidence.written} sampled codewords do not decode.`] : []),
    ],
    notes: [
      ...solution.notes,
      ...(isFresh
        ? []
        : [
            'The dump has too few written pages to keep some back, so the evidence includes those that were searched.',
          ]),
    ],
  };
}

function withHeader(config: Config, { skip }: GeometryGuess): Config {
  return skip > 0 ? { ...config, form: { skip } } : config;
}

function describeForeign(regions: readonly Region[], pagesPerBlock: number): string[] {
  const spans = regions
    .filter(({ owner }) => owner === FOREIGN)
    .map(({ firstPage, pageCount }) =>
      [firstPage, firstPage + pageCount - 1].map((page) => Math.floor(page / pagesPerBlock)),
    )
    .map(([first, last]) => (first === last ? `${first}` : `${first} to ${last}`));
  const more = spans.length > 6 ? ` and ${countOf(spans.length - 6, 'more place')}` : '';
  return spans.length > 0
    ? [`Written pages do not decode in these blocks: ${spans.slice(0, 6).join(', ')}${more}.`]
    : [];
}

/** `parts` has a layout for each owner of regions. */
function candidateOf(
  parts: readonly Measured[],
  regions: readonly Region[],
  guess: GeometryGuess,
): Candidate {
  const { pagesPerBlock } = guess.geometry;
  const pagesOfOwner = (owner: number) =>
    regions.reduce((sum, region) => sum + (region.owner === owner ? region.pageCount : 0), 0);
  const owners = [...parts.keys()]
    .filter((owner) => pagesOfOwner(owner) > 0)
    .sort((a, b) => pagesOfOwner(b) - pagesOfOwner(a));
  const shown = (owners.length > 0 ? owners : [0]).map((owner) => parts[owner]);
  const config = partitionedConfig(
    parts.map(({ solution }) => solution.layout),
    regions,
    pagesPerBlock,
  );
  const all = (kind: keyof ReturnType<typeof sentencesOn>) =>
    shown.flatMap((part, i) =>
      sentencesOn(part)[kind].map((sentence) => (i === 0 ? sentence : `${part.solution.title}: ${sentence}`)),
    );
  const [{ solution, evidence }] = shown;
  return {
    title: shown.map((part) => part.solution.title).join('; and '),
    config: withHeader(config, guess),
    confidence:
      shown.every(({ isProven }) => isProven) && regions.at(0)?.owner !== FOREIGN ? 'proven' : 'likely',
    evidence,
    proven: all('proven'),
    inferred: all('inferred'),
    unexplained: [...all('unexplained'), ...describeForeign(regions, pagesPerBlock)],
    notes: all('notes'),
    ...(shown.length === 1 && solution.preset && { preset: solution.preset }),
  };
}

function stripCandidate(guess: GeometryGuess): Candidate {
  const preset = { name: 'strip_spare', parameters: guess.geometry };
  const config = resolvePreset(preset.name, preset.parameters);
  return {
    title: 'Strip the spare',
    config: withHeader(config, guess),
    confidence: 'unchecked',
    evidence: measureEvidence(config.layouts[0], []),
    proven: [],
    inferred: [
      `The first ${guess.geometry.pageSize} bytes of each page are taken as they are, with nothing checked.`,
    ],
    unexplained: [],
    notes: [],
    preset,
  };
}

export function conclude(source: ByteSource, findings: Findings): Detection {
  const { guess: given, solutions, others, regions, facts } = findings;
  const tried = describeSearch(findings.triedPresets, facts !== undefined && facts.pageCount >= LEAST_PAGES);
  if (!given || solutions.length === 0) {
    const candidates = given?.clear && given.geometry.oobSize > 0 ? [stripCandidate(given)] : [];
    return { candidates, geometry: given, tried, notes: explainFailure(source, given, facts) };
  }

  // A preset may bring its own block size, and regions may show that the assumed one is too large.
  const assumed = solutions[0].preset?.parameters.pagesPerBlock ?? given.geometry.pagesPerBlock;
  const pagesPerBlock = given.pagesPerBlockAssumed
    ? blockSizeFor(regions, assumed)
    : given.geometry.pagesPerBlock;
  const guess = { ...given, clear: true, geometry: { ...given.geometry, pagesPerBlock } };
  const pages = pagesOf(source, guess);
  const measureFor = (solution: Solution, owner: number) => {
    const own = regions.filter((region) => region.owner === owner);
    return measure(
      pages,
      solution,
      others.length > 0 && own.length > 0 ? own : [stretchOf(findings.extent, guess)],
    );
  };
  const rest = others.map((other, i) => measureFor(other, i + 1));
  const candidates = solutions.map((solution) =>
    candidateOf([measureFor(solution, 0), ...rest], regions, guess),
  );
  return {
    candidates: [...candidates, ...(guess.geometry.oobSize > 0 ? [stripCandidate(guess)] : [])],
    geometry: guess,
    tried,
    notes: [],
  };
}
