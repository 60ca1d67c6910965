/**
 * Finds a block number in the spare: bytes that are constant within a block (`columns.ts`) and nearly a permutation
 * across blocks (`hypotheses.ts`). A write counter or a date is all that too, so the content must read better in their
 * order than as it lies (`../witness.ts`).
 */
import { popCount } from '../../../binary/bits';
import { identify } from '../../../formats/identify';
import { FORMATS } from '../../../formats/known';
import type { Layout, SpareField } from '../../../layout/model';
import {
  blocksOf,
  type CorrectedChip,
  memoryVolume,
  type PageRange,
  type Placement,
  type Volume,
} from '../../../volume';
import { isWritten } from '../../written';
import { decideByContent } from '../by-content';
import { assembled, listingsAt, ORDERED_FORMATS, scoreOf } from '../witness';
import { type Columns, findColumns, type Head, headOf, measureBlock, readHeadPages } from './columns';
import { checksOf, hypothesesOf, type Hypothesis, wordsOf } from './hypotheses';
import { findVersion } from './version';

const FLASH_FILE_SYSTEMS = FORMATS.filter(({ marks }) => marks);
const MOST_ANCHORS = 4;

interface Survey {
  readonly heads: Head[];
  /** Indices of heads that start a file system or an image. */
  readonly anchors: number[];
}

function surveyHeads(
  chip: CorrectedChip,
  layout: Layout,
  range: PageRange,
  { steady, varied }: Columns,
): Survey {
  const reader = chip.reader(layout);
  const { firstBlock, blockCount } = blocksOf(range, layout.geometry);
  const heads: Head[] = [];
  const starts: { head: number; isDisk: boolean }[] = [];
  for (let block = firstBlock; block < firstBlock + blockCount; block++) {
    if (chip.judge(layout).status(block) !== 'good') continue;
    const { raw, user } = readHeadPages(reader, block);
    const bytes = headOf(raw, reader.pageBytes, steady);
    if (!isWritten(user) && varied.every((column) => popCount(bytes[steady.indexOf(column)]) >= 7)) continue;
    const format = identify(memoryVolume(user), ORDERED_FORMATS);
    if (format) starts.push({ head: heads.length, isDisk: format.storesPlainFiles === true });
    heads.push({ block, bytes });
  }
  // The files of a disk may be images too.
  const disks = starts.filter(({ isDisk }) => isDisk);
  return {
    heads,
    anchors: (disks.length > 0 ? disks : starts).slice(0, MOST_ANCHORS).map(({ head }) => head),
  };
}

/** The heads that claim each logical block. */
function claimsUnder({ places }: Hypothesis): number[][] {
  const claims: number[][] = [];
  places.forEach((place, head) => place >= 0 && (claims[place] ??= []).push(head));
  return Array.from(claims, (rivals = []) => rivals);
}

const placed = (claims: readonly number[][], heads: readonly Head[], end: 0 | -1): Placement[] =>
  claims.map((rivals) => heads[rivals.at(end) ?? -1]?.block ?? 'hole');

function bestScoreAt(volume: Volume, blocks: readonly number[]): number {
  return Math.max(
    0,
    ...[...new Set(blocks)].map((block) => scoreOf(listingsAt(volume, block * volume.blockSize))),
  );
}

/** The hypothesis under which the content reads best, if that is better than as the blocks lie. */
function confirm(
  chip: CorrectedChip,
  layout: Layout,
  hypotheses: readonly Hypothesis[],
  { heads, anchors }: Survey,
) {
  const volume = chip.volume(layout);
  const all = Array.from({ length: Math.ceil(volume.size / volume.blockSize) }, (_, block) => block);
  const good = all.filter((block) => chip.judge(layout).status(block) === 'good');
  const asItLies = Math.max(
    ...[all, good].map((blocks) =>
      bestScoreAt(
        assembled(volume, blocks),
        anchors.map((head) => blocks.indexOf(heads[head].block)),
      ),
    ),
  );
  const scored = hypotheses.map((hypothesis) => {
    const claims = claimsUnder(hypothesis);
    const starts = anchors.map((head) => hypothesis.places[head]).filter((place) => place >= 0);
    const ends = claims.some(({ length }) => length > 1) ? ([0, -1] as const) : ([0] as const);
    const score = Math.max(
      ...ends.map((end) => bestScoreAt(assembled(volume, placed(claims, heads, end)), starts)),
    );
    return { hypothesis, score, startsAtZero: starts.includes(0), hasCopies: ends.length > 1 };
  });
  const best = scored.toSorted((a, b) => b.score - a.score).at(0);
  if (!best || best.score < asItLies) return undefined;
  if (best.score > asItLies) return best.hypothesis;

  // The files may all lie in one block, or on blocks that the device has not moved yet.
  const { places } = best.hypothesis;
  const inPlace = heads.filter(({ block }, i) => places[i] === block).length / heads.length;
  const rising = places.filter((place, i) => place > places[i - 1]).length / places.length;
  const startsAsItLies = anchors.some((head) => heads[head].block === good[0]);
  const isShuffled = best.startsAtZero && !startsAsItLies && rising < 0.75 && best.hypothesis.fit > 0.5;
  return isShuffled || (inPlace > 0.5 && best.hasCopies && best.startsAtZero) ? best.hypothesis : undefined;
}

function withFields(
  chip: CorrectedChip,
  layout: Layout,
  hypothesis: Hypothesis,
  { steady }: Columns,
  heads: readonly Head[],
): Layout {
  const { word, field, rule } = hypothesis;
  const copy = wordsOf(steady, heads, [word.columns.length]).find(
    (other) =>
      other.field.byteOrder === word.field.byteOrder &&
      !other.columns.some((column) => word.columns.includes(column)) &&
      other.values.filter((value, i) => value === word.values[i]).length > 0.8 * heads.length,
  );
  const claims = claimsUnder(hypothesis);
  const contested = [...claims.entries()].filter(([, rivals]) => rivals.length > 1);
  const open = new Map(
    contested.map(([logical, rivals]) => [logical, rivals.map((head) => heads[head].block)]),
  );
  const winners = decideByContent(chip.volume(layout), placed(claims, heads, 0), open);
  const contests = contested.map(([logical, rivals]) => ({
    heads: rivals,
    winner: rivals.find((head) => heads[head].block === winners.get(logical)),
  }));
  const version = findVersion(steady, [...word.columns, ...(copy?.columns ?? [])], heads, contests);

  const named = (name: string, own: Omit<SpareField, 'name' | 'exported' | 'padding'>) => ({
    name,
    exported: false,
    padding: 0,
    ...own,
  });
  const spareFields = [
    named('block', { ...word.field, ...field }),
    ...(copy ? [named('block_copy', { ranges: copy.field.ranges })] : []),
    ...(version ? [named('version', version)] : []),
  ];
  const names = {
    field: 'block',
    ...(copy && { copy: 'block_copy' }),
    ...(version && { version: 'version' }),
  };
  return {
    ...layout,
    spareFields: [
      ...layout.spareFields.filter((own) => spareFields.every(({ name }) => name !== own.name)),
      ...spareFields,
    ],
    blockNumber: { ...names, ...rule, ...checksOf(hypothesis) },
  };
}

function withBlockSize(layout: Layout, pagesPerBlock = layout.geometry.pagesPerBlock): Layout {
  return pagesPerBlock === layout.geometry.pagesPerBlock
    ? layout
    : { ...layout, geometry: { ...layout.geometry, pagesPerBlock } };
}

/**
 * The layout with the block number that its pages in `range` show, or undefined if they show none. One that has a
 * number already keeps it. With `mayResize`, its pages per block become those that the field shows.
 */
export function proposeNumbers(
  chip: CorrectedChip,
  given: Layout,
  range: PageRange,
  mayResize: boolean,
): Layout | undefined {
  const reader = chip.reader(given);
  const columns = findColumns(reader, range);
  if (columns.varied.length === 0) return undefined;
  const marked = columns.pages.filter((page) =>
    identify(memoryVolume(reader.decoded(page).user), FLASH_FILE_SYSTEMS),
  );
  if (marked.length > columns.pages.length / 4) return undefined;

  const layout = withBlockSize(given, mayResize ? measureBlock(reader, columns) : undefined);
  if (layout.blockNumber) return layout;
  const survey = surveyHeads(chip, layout, range, columns);
  if (survey.anchors.length === 0) return undefined;
  const hypotheses = hypothesesOf(columns, survey.heads, blocksOf(range, layout.geometry), survey.anchors);
  const confirmed = confirm(chip, layout, hypotheses, survey);
  return confirmed && withFields(chip, layout, confirmed, columns, survey.heads);
}
