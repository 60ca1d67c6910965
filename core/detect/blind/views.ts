/** The sets of pages that a search works on. A chip with several layouts, or a scrambled one, needs several. */
import { TAGS_WITH_ECC } from '../../formats/known/yaffs2/tags';
import { keyPeriod, rawPageSize } from '../../layout/layout';
import type { Code, Geometry, Layout, Range } from '../../layout/model';
import { bitLength, byteRange, intersect, storedRanges, subtract } from '../../layout/ranges';
import type { ByteSource } from '../../source';
import { samplePages, type SamplePage } from '../evidence';
import {
  descramble,
  keysThatFit,
  openingStreams,
  plainnessUnder,
  unscrambledColumns,
  type KnownKey,
  type NamedScrambler,
} from '../scrambling/known';
import { findKeyPeriod, rowsOf, writtenRuns } from '../scrambling/period';
import { recoverScrambler } from '../scrambling/seeds';
import { looksPlain, richness } from '../scrambling/texture';
import { wearOf, type Wear } from '../sample/wear';
import { keptBackOf, SAMPLE_PAGES } from '../score/hold-out';
import type { Stretch } from '../solution';
import { commonestValues, distinctPages, surveyPages, type Survey } from '../sample/survey';

/** What is known of real controllers, and of this dump. It only decides what is tried first. */
export interface Knowledge {
  readonly polynomials: readonly number[];
  readonly codes: readonly Code[];
  readonly keys: readonly KnownKey[];
  readonly painted?: Layout;
}

export interface View {
  readonly geometry: Geometry;
  /** As stored, in order. */
  readonly pages: readonly SamplePage[];
  /** Its share of the search, where the pages as they are have 1. */
  readonly weight: number;
  /** Is taken off the pages before the search. */
  readonly key?: NamedScrambler;
  /** A key that the ECC came after. The pages are codewords as they are, but it hides which bytes are constant. */
  readonly hiddenBy?: NamedScrambler;
  /** Set if the pages lie this far apart, so that they share a row of an unknown key. */
  readonly period?: number;
  readonly wear?: Wear;
}

interface Outlook {
  readonly views: readonly View[];
  readonly facts: SampleFacts;
}

export interface SampleFacts {
  /** How many distinct written pages were found. */
  readonly pageCount: number;
  readonly plain: boolean;
  /** Whether data that looks random agrees between pages, as under a key that repeats. */
  readonly repeats: boolean;
  /** Whether nothing in the OOB differs from page to page. */
  readonly idleOob: boolean;
  /** Whether too few bytes of the OOB look random for it to hold parity. */
  readonly lacksParity: boolean;
}

export const SEARCH_PAGES = 48;
export const LEAST_PAGES = 5;
/** The weight that is left to a view for which a key that was found gives a better one. */
const OUTDONE = 0.3;
/** The fewest pages that stand for a region at the start or the end of the sample. */
const LEAST_EDGE = 8;
/** The periods tried on data that shows none: a key usually starts again with each block. */
const BLOCK_PERIODS = [256, 128, 64];

export function paintedMessages({ painted }: Knowledge): Range[][] {
  return (painted?.codewords ?? [])
    .map(({ message }) => storedRanges(message))
    .filter((ranges) => bitLength(ranges) > 0);
}

function surveyUnder({ geometry, pages }: View, key?: NamedScrambler): Survey {
  return surveyPages(
    geometry,
    (key ? descramble(pages, key.scrambler) : pages).map(({ bytes }) => bytes),
  );
}

export function surveyView(view: View): Survey {
  const survey = surveyUnder(view, view.key);
  if (!view.hiddenBy) return survey;
  const plain = surveyUnder(view, view.hiddenBy);
  const keyOnly = subtract(survey.varying, plain.varying);
  const inOob = subtract(keyOnly, [byteRange(0, view.geometry.pageSize)]);
  return { ...survey, varying: subtract(survey.varying, inOob), gaps: plain.gaps, keyOnly };
}

export function lookAt(
  source: ByteSource,
  geometry: Geometry,
  { stretch, keptBack }: { stretch: Stretch; keptBack: readonly number[] },
  knowledge: Knowledge,
): Outlook {
  const sample = samplePages(source, rawPageSize(geometry), { count: SAMPLE_PAGES, ...stretch });
  // Under a larger page than they were chosen for, those that are kept back would leave too few.
  const released = sample.filter(({ index }) => keptBack.includes(index)).slice(keptBackOf(sample.length));
  const isSearchable = ({ index }: SamplePage) =>
    !keptBack.includes(index) || released.some((page) => page.index === index);
  const searchable = sample.filter(isSearchable).sort((a, b) => a.index - b.index);
  const pages = richest(searchable, geometry);
  const plain = looksPlain(sample, geometry.pageSize);
  const facts = { pageCount: sample.length, plain, repeats: false, idleOob: false, lacksParity: true };
  if (pages.length < LEAST_PAGES) return { views: [], facts };

  const whole: View = {
    geometry,
    pages,
    weight: 1,
    wear: wearOf(
      sample.map(({ bytes }) => bytes),
      geometry.pageSize,
    ),
  };
  const idleOob =
    intersect(surveyView(whole).varying, [byteRange(geometry.pageSize, rawPageSize(geometry))]).length === 0;
  const painted = knowledge.painted?.scrambler;
  const views: View[] = [
    ...(painted?.stage === 'after-ecc'
      ? [{ ...whole, key: { name: 'the painted one', scrambler: painted } }]
      : []),
    ...byRegion({ ...whole, pages: searchable }).map((view) => ({
      ...view,
      pages: richest(view.pages, geometry),
    })),
  ];
  if (plain || idleOob) {
    // Boot blocks may be plain where the rest of the chip is scrambled.
    const opaque = pages.filter((page) => !looksPlain([page], geometry.pageSize));
    const fitting = opaque.length >= 2 * LEAST_PAGES ? keysThatFit(knowledge.keys, opaque) : [];
    views.push(...underKnownKeys({ ...whole, pages: opaque }, fitting));
    if (!idleOob && fitting.length === 0 && opaque.length > pages.length / 2) {
      const written = writtenRuns(source, opaque, stretch).filter(
        (page) => !looksPlain([page], geometry.pageSize),
      );
      const period = findKeyPeriod(written, geometry.pageSize);
      views.push(...underRecoveredKey({ ...whole, pages: opaque }, opaque, written));
      if (period) views.push(...inOneRow(geometry, written.filter(isSearchable), period));
    }
    return { views, facts: { ...facts, idleOob, lacksParity: idleOob || lacksParity(whole) } };
  }

  const written = writtenRuns(source, pages, stretch);
  const period = findKeyPeriod(written, geometry.pageSize);
  const isKnown = keysThatFit(knowledge.keys, pages).length > 0;
  const recovered = isKnown ? [] : underRecoveredKey(whole, searchable, written);
  const keyed =
    recovered.length > 0 || (period && !isKnown) ? recovered : underKnownKeys(whole, knowledge.keys);
  const inRow = inOneRow(geometry, written.filter(isSearchable), period);
  // Such a view has the same pages as the plain ones, and knows more of them.
  if (
    keyed.some(({ hiddenBy }) => hiddenBy) ||
    (period && inRow.some((view) => view.pages.length >= 2 * LEAST_PAGES))
  )
    views.forEach((view, i) => (views[i] = { ...view, weight: OUTDONE * view.weight }));
  views.push(...keyed, ...inRow.map((view) => (recovered.length > 0 ? { ...view, weight: OUTDONE } : view)));
  return { views, facts: { ...facts, repeats: period !== undefined, lacksParity: false } };
}

/**
 * Even the weakest code gives each sector a byte in which every bit changes. Tags and counters have fewer. Where
 * the parity is inline, the OOB may hold little but data, which is more than tags.
 */
function lacksParity({ geometry, pages }: View): boolean {
  const changes = (column: number, bit: number) => {
    const ones = pages.filter(({ bytes }) => bytes[column] & (1 << bit)).length;
    return Math.min(ones, pages.length - ones) > pages.length / 8;
  };
  const changing = Array.from(
    { length: geometry.oobSize },
    (_, i) => [0, 1, 2, 3, 4, 5, 6, 7].filter((bit) => changes(geometry.pageSize + i, bit)).length,
  );
  const [noisy, busy] = [8, 1].map((least) => changing.filter((bits) => bits >= least).length);
  return noisy < geometry.pageSize / 512 && busy <= TAGS_WITH_ECC;
}

/** Pages with content throughout, if there are enough. Padding hides where a codeword's data ends. */
function richest(pages: readonly SamplePage[], { pageSize }: Geometry): SamplePage[] {
  const rated = pages
    .map((page) => ({ page, rich: Math.min(0.8, richness(page, pageSize)) }))
    .sort((a, b) => b.rich - a.rich);
  const count = Math.max(32, rated.filter(({ rich }) => rich === 0.8).length);
  return rated
    .slice(0, Math.min(count, SEARCH_PAGES))
    .map(({ page }) => page)
    .sort((a, b) => a.index - b.index);
}

/** The view, after its two parts if its early pages keep other columns erased than its late ones. */
function byRegion(view: View, edge = Math.max(LEAST_EDGE, view.pages.length >> 2)): View[] {
  const { pages } = view;
  const size = pages[0].bytes.length;
  if (pages.length < 2 * edge) return [view];
  const ends = [pages.slice(0, edge), pages.slice(-edge)].map((part) => part.map(({ bytes }) => bytes));
  const [early, late] = ends.map((part) => commonestValues(part, size));
  const isErased = ({ usual, agreeing }: typeof early, at: number) =>
    usual[at] === 0xff && agreeing[at] >= edge - 1;
  // A byte with one bit of parity is the same in half of the pages, and may be FF in all early ones by chance.
  const telling = [...early.usual.keys()].filter(
    (at) =>
      (isErased(early, at) && late.agreeing[at] <= edge / 3) ||
      (isErased(late, at) && early.agreeing[at] <= edge / 3),
  );
  if (telling.length === 0) return edge > LEAST_EDGE ? byRegion(view, LEAST_EDGE) : [view];
  const isEarly = ({ bytes }: SamplePage) =>
    telling.filter((at) => (bytes[at] === 0xff) === isErased(early, at)).length > telling.length / 2;
  const parts = [pages.filter((page) => !isEarly(page)), pages.filter(isEarly)].sort(
    (a, b) => b.length - a.length,
  );
  return [
    ...parts.map((part, i) => ({ ...view, pages: part, weight: i === 0 ? 1 : 0.3 })),
    { ...view, weight: 0.3 },
  ];
}

/** A key with one row cancels between any two pages, and needs no view. */
function underKnownKeys(view: View, known: readonly KnownKey[]): View[] {
  if (known.length === 0) return [];
  const { geometry, pages } = view;
  const fitting = keysThatFit(known, pages).slice(0, 1);
  const exempt = unscrambledColumns(pages);
  const views = (fitting.length > 0 ? fitting : known).flatMap(({ name, key }) =>
    openingStreams(geometry)
      .map((streams): NamedScrambler => ({ name, scrambler: { key, streams, exempt, stage: 'after-ecc' } }))
      .filter(({ scrambler }) => keyPeriod(scrambler) > 1)
      .map((named) => ({ ...view, key: named, weight: fitting.length > 0 ? 0.7 : 0.01 })),
  );
  if (fitting.length === 0 || views.length === 0) return views;
  // The first runs over the whole page. If the page's second half turns plain too, the key does not restart.
  const isWhole = plainnessUnder(views[0].key.scrambler, pages, geometry.pageSize / 2) > 0;
  return isWhole ? underSureKey(view, views[0].key) : views;
}

function underRecoveredKey(
  view: View,
  sample: readonly SamplePage[],
  written: readonly SamplePage[],
): View[] {
  const found = recoverScrambler(view.geometry, sample, () => written);
  const key = found?.scrambler.key;
  if (!found || key?.kind !== 'lfsr' || key.seeds.length === 1) return [];
  const pages = view.pages.filter(({ index }) => key.seeds[index % key.seeds.length] !== 0);
  return pages.length >= LEAST_PAGES ? underSureKey({ ...view, pages }, found) : [];
}

/** If the ECC came after the key, the pages are codewords as they are, and the key only hides the unused bytes. */
function underSureKey(view: View, key: NamedScrambler): View[] {
  const plain = descramble(view.pages, key.scrambler).map(({ bytes }) => bytes);
  const wear = wearOf(plain, view.geometry.pageSize);
  const hidden = { ...view, hiddenBy: key, wear, weight: 1 };
  const hidesSome = surveyView(hidden).keyOnly.some(({ end }) => end > 8 * view.geometry.pageSize);
  return [{ ...view, key, wear, weight: 1.5 }, ...(hidesSome ? [hidden] : [])];
}

/** `seen` is the key's period, if the pages show one. */
function inOneRow(geometry: Geometry, usable: readonly SamplePage[], seen?: number): View[] {
  if (seen === 1) return [];
  for (const period of seen ? [seen] : BLOCK_PERIODS) {
    const rows = rowsOf(usable, period)
      .sort((a, b) => b.length - a.length)
      .slice(0, 8)
      .map((row) => {
        const some = row.slice(0, 2 * SEARCH_PAGES);
        const distinct = new Set(
          distinctPages(
            some.map(({ bytes }) => bytes),
            byteRange(0, geometry.pageSize),
          ),
        );
        return some.filter(({ bytes }) => distinct.has(bytes)).slice(0, SEARCH_PAGES);
      });
    const pages = rows.reduce((a, b) => (b.length > a.length ? b : a));
    if (pages.length >= (seen ? LEAST_PAGES : 12))
      return [{ geometry, pages, period, weight: seen ? 1 : 0.2 }];
  }
  return [];
}
