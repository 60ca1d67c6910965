/** Tries every setting of every preset on a sample of pages. */
import type { SamplePage } from '../core/detect/evidence';
import { explainsPage, isCredible, rankTrials, tryLayout, type Trial } from '../core/detect/rank';
import { parityColumns, type ParityColumns } from '../core/detect/variants/columns';
import { decodesSome, fitCode, fitWornCode } from '../core/detect/variants/fit';
import { showsCleanCodewords } from '../core/detect/variants/fit-bch';
import { parityBits } from '../core/codes/codes';
import { degreeOf } from '../core/codes/field';
import { makeLayout, rawPageSize } from '../core/layout/layout';
import type { Geometry, Layout } from '../core/layout/model';
import { bitLength, byteRange, sliceStream } from '../core/layout/ranges';
import { memoize } from '../core/memoize';
import { entrantsFor, type Entrant, type Wanted } from './entrants';
import { smallerSpares, writtenSpare } from './spare';
import { fitUsualCode } from './usual-codes';

/**
 * How hard to look for the code of a preset that knows only its byte positions. `thorough` tries every
 * polynomial and `quick` only the common ones. `glance` is `quick`, but skips known codes unless some sampled
 * codeword is free of flips.
 */
export type Effort = 'glance' | 'quick' | 'thorough';

/** One layout of an entrant. */
interface Candidate extends Omit<Entrant, 'layouts'> {
  readonly layout: Layout;
  /** The order of preference. */
  readonly place: number;
  /** It is not the likeliest of its setting's layouts. */
  readonly isGuess: boolean;
}

export type PresetTrial = Candidate & Trial;

interface Narrowed extends Wanted {
  /** A layout whose code was fitted elsewhere on this dump. */
  readonly coding?: Layout;
}

/** Where all presets compete, each of these costs time on every dump that none of them fits. */
const MOST_GUESSES = 12;
const MOST_TAG_BYTES = 32;
/** A controller that was named gets this many times the placings. */
const NAMED_PATIENCE = 4;

/** Slow code finders, each run on only the likeliest few positions of the parity (`placings`). */
const LAST_RESORTS = [
  { fit: fitWornCode, reach: 'common', placings: 6 },
  { fit: fitCode, reach: 'all', placings: 3 },
  { fit: fitWornCode, reach: 'all', placings: 2 },
] as const;

/** A larger field has more polynomials and longer messages, and takes as long to search as all the others together. */
const hasSmallField = ({ code }: Layout) => code?.kind === 'bch' && degreeOf(code.poly) <= 14;

function codingOf(layout: Layout): Partial<Layout> {
  const { code, messageOrder, parityOrder, invertMessage, invertParity, parityShift, parityMask } = layout;
  return { code, messageOrder, parityOrder, invertMessage, invertParity, parityShift, parityMask };
}

/** The layout cut down to its first codeword of data, which is far cheaper to compile and to fail. */
function probeOf(layout: Layout): Layout {
  const [first, second = first] = layout.codewords;
  const index = 2 * bitLength(first.message) < bitLength(second.message) ? 1 : 0;
  return makeLayout(layout.geometry, {
    ...codingOf(layout),
    codewords: [layout.codewords[index]],
    // With every byte marked as user data, the evidence does not look for bytes that have no role.
    user: [byteRange(0, rawPageSize(layout.geometry))],
    scrambler: layout.scrambler && {
      ...layout.scrambler,
      streams: layout.scrambler.streams.slice(0, index + 1),
    },
  });
}

/** Many settings share their first codeword, so each probe is run once. */
function eachProbeOnce<Result>(run: (probe: Layout) => Result): (layout: Layout) => Result {
  const once = memoize(Infinity, (probe: Layout) => JSON.stringify(probe), run);
  return (layout) => once(probeOf(layout));
}

function credibleTrial(candidate: Candidate, layout: Layout, pages: readonly SamplePage[]): PresetTrial[] {
  const trial = tryLayout(layout, pages);
  return isCredible(trial.evidence) ? [{ ...candidate, ...trial }] : [];
}

function looksClean(probe: Layout, pages: readonly SamplePage[]): boolean {
  return probe.code?.kind === 'bch'
    ? showsCleanCodewords(probe, probe.code, pages)
    : decodesSome(probe, pages);
}

function tryKnown(
  candidates: readonly Candidate[],
  pages: readonly SamplePage[],
  screen: typeof looksClean,
): PresetTrial[] {
  const isPromising = eachProbeOnce((probe) => screen(probe, pages));
  return candidates.flatMap((candidate) =>
    isPromising(candidate.layout) ? credibleTrial(candidate, candidate.layout, pages) : [],
  );
}

function tryCommonCodes(candidates: readonly Candidate[], pages: readonly SamplePage[]): PresetTrial[] {
  const fit = (layout: Layout) => fitUsualCode(layout, pages)?.layout;
  const fitProbe = eachProbeOnce(fit);
  const fitWhole = memoize(Infinity, ({ codewords }: Layout) => JSON.stringify(codewords), fit);
  return candidates.flatMap((candidate) => {
    const { layout } = candidate;
    // A Hamming code needs more codewords than one position gives, and is cheap to fit.
    const fitted = layout.code?.kind === 'hamming' ? fitWhole(layout) : fitProbe(layout);
    return fitted ? credibleTrial(candidate, { ...layout, ...codingOf(fitted) }, pages) : [];
  });
}

/**
 * Of the settings whose code is unknown, one for each position of the first codeword. Those whose parity lies
 * on random-looking byte columns come first.
 */
function likeliest(open: readonly Candidate[], columns: ParityColumns): Candidate[] {
  const placings = open
    .flatMap((candidate) => {
      const { code } = candidate.layout;
      return code?.kind === 'bch' ? [{ candidate, misfit: columns.misfit(candidate.layout), t: code.t }] : [];
    })
    .sort((a, b) => a.misfit - b.misfit || b.t - a.t);
  const seen = new Set<string>();
  return placings
    .map(({ candidate }) => candidate)
    .filter(({ layout }) => seen.size < seen.add(JSON.stringify(probeOf(layout))).size);
}

/**
 * Gives the polynomial, bit order and mask that were fitted for one setting to all settings over the same
 * field. The fit may have hit a sibling of the right setting: a BCH-8 codeword is also a valid BCH-4
 * codeword.
 */
function withCodingOf(fitted: Layout, open: readonly Candidate[]): Candidate[] {
  return open.flatMap((candidate) => {
    const [own, found] = [candidate.layout.code, fitted.code];
    if (own?.kind !== 'bch' || found?.kind !== 'bch' || degreeOf(own.poly) !== degreeOf(found.poly))
      return [];
    return [
      { ...candidate, layout: { ...candidate.layout, ...codingOf(fitted), code: { ...found, t: own.t } } },
    ];
  });
}

/**
 * The spare sizes that the driver may believe in. Unless a controller was named, only where the written bytes end, and
 * the power of two that follows.
 */
function usedSpares(geometry: Geometry, pages: readonly SamplePage[], wanted?: Wanted): number[] {
  const { oobSize } = geometry;
  const given = wanted?.given.usedOob;
  if (given !== undefined) return given <= oobSize ? [given] : [];
  const smaller = smallerSpares(geometry);
  if (wanted || smaller.length === 0) return [oobSize, ...smaller];
  const written = writtenSpare(geometry, pages);
  const roundSize = smaller.find((size) => size >= written && Number.isInteger(Math.log2(size)));
  return [oobSize, ...smaller.filter((size) => size === written || size === roundSize)];
}

/** Gives the layouts of some entrants whose parity could be in these pages. Each is built once. */
function candidatesAmong(entrants: readonly Entrant[], columns: ParityColumns) {
  const built = new Map<Entrant, Candidate[]>();
  return (isChosen: (entrant: Entrant) => boolean): Candidate[] =>
    entrants.flatMap((entrant, place) => {
      if (!isChosen(entrant)) return [];
      const { layouts, ...setting } = entrant;
      const candidates =
        built.get(entrant) ??
        layouts()
          .map((layout, index) => ({ ...setting, layout, place, isGuess: index > 0 }))
          .filter(({ layout }) => layout.code && columns.couldHoldParity(layout));
      built.set(entrant, candidates);
      return candidates;
    });
}

/** Whether no more columns vary without a role than a file system's tags could account for. */
function leavesLittle({ layout }: Candidate, columns: ParityColumns): boolean {
  const { scrambler, spare, user, geometry } = layout;
  const unexplained = () => columns.misfit({ ...layout, user: [], spare: [...spare, ...user] });
  return scrambler !== undefined || unexplained() <= Math.max(MOST_TAG_BYTES, geometry.oobSize / 4);
}

/** The layout without the roles that its code does not vouch for: free bytes, and the padding of the parity. */
function codewordsOnly(layout: Layout): Layout {
  const bits = layout.code && parityBits(layout.code);
  const codewords = layout.codewords.map(({ message, parity }) => ({
    message,
    parity: sliceStream(parity, 0, bits),
  }));
  return { ...layout, codewords, spare: [] };
}

/** Leaves out all but those guesses that best account for the columns that vary. */
function withFewGuesses(open: readonly Candidate[], columns: ParityColumns): Candidate[] {
  const keyOf = ({ layout }: Candidate) => JSON.stringify([layout.code, layout.codewords[0]]);
  const keys = open
    .filter(({ isGuess }) => isGuess)
    .map((guess) => ({ key: keyOf(guess), misfit: columns.misfit(codewordsOnly(guess.layout)) }))
    .sort((a, b) => a.misfit - b.misfit)
    .map(({ key }) => key);
  const kept = [...new Set(keys)].slice(0, MOST_GUESSES);
  return open.filter((candidate) => !candidate.isGuess || kept.includes(keyOf(candidate)));
}

/**
 * Yields the settings that decode something, best first: once for the known codes, and again after fitting others.
 * They are those of every preset, or of the one that is `wanted`.
 */
export function* tryPresets(
  geometry: Geometry,
  pages: readonly SamplePage[],
  effort: Effort,
  wanted?: Narrowed,
): Generator<PresetTrial[], void> {
  if (pages.length === 0) return;
  const columns = parityColumns(pages);
  const spares = usedSpares(geometry, pages, wanted);
  const candidates = candidatesAmong(
    spares.flatMap((usedOob) => entrantsFor(geometry, usedOob, wanted)),
    columns,
  );
  const trials: PresetTrial[] = [];
  const ranked = () => rankTrials(trials.sort((a, b) => a.place - b.place));
  // Once a preset explains the page, only its own controller's other forms can still be better.
  const contenders = (isChosen: (entrant: Entrant) => boolean) => {
    const winner = trials.find(explainsPage);
    return candidates((entrant) => isChosen(entrant) && (!winner || entrant.name === winner.name)).filter(
      ({ layout }) => !trials.some((trial) => trial.layout.codewords === layout.codewords),
    );
  };
  const isKnown = ({ standing }: Entrant) => standing !== 'positions-only';
  // The first screen is cheap enough for all. The later ones are for layouts that suit the page.
  const suited = (isChosen: (entrant: Entrant) => boolean) =>
    contenders(isChosen).filter((candidate) => wanted ?? leavesLittle(candidate, columns));
  const open = () => {
    const all = suited((entrant) => !isKnown(entrant));
    // Reed-Solomon codes are slow to fit, and the blind search finds them.
    const quick = all.filter(({ layout }) => layout.code?.kind !== 'rs');
    return wanted ? all : withFewGuesses(quick, columns);
  };

  const usual = candidates((entrant) => isKnown(entrant) && !entrant.parameters.usedOob);
  trials.push(...tryKnown(usual, pages, looksClean));
  // Where a form with clean codewords explains the page, one without any cannot be better.
  if (!trials.some(explainsPage) && (effort !== 'glance' || trials.length > 0))
    trials.push(...tryKnown(suited(isKnown), pages, decodesSome));
  if (!trials.some(explainsPage)) yield ranked();

  if (wanted?.coding) trials.push(...tryKnown(withCodingOf(wanted.coding, open()), pages, decodesSome));
  trials.push(...tryCommonCodes(open(), pages));
  const suspects = effort !== 'thorough' || trials.some(explainsPage) ? [] : likeliest(open(), columns);
  for (const { fit, reach, placings } of LAST_RESORTS) {
    const affordable = suspects.filter(
      ({ layout }) => wanted ?? (reach === 'common' || hasSmallField(layout)),
    );
    for (const { layout } of affordable.slice(0, placings * (wanted ? NAMED_PATIENCE : 1))) {
      const fitted = trials.some(explainsPage) ? undefined : fit(probeOf(layout), pages, reach);
      if (fitted) trials.push(...tryKnown(withCodingOf(fitted.layout, open()), pages, decodesSome));
    }
  }
  yield ranked();
}
