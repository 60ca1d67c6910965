/** What the spare bytes of each block say about its place. Its pages vote, since no code need cover the field. */
import { popCount } from '../../binary/bits';
import type { Layout } from '../../layout/model';
import {
  type BlockRange,
  type CorrectedChip,
  endPage,
  overlap,
  type PageRange,
  type PageReader,
  pagesOfBlock,
} from '../../volume';
import { isWritten } from '../written';
import { hasFixedBits, hasParity, type NumberField, numberFields, type NumberFields } from './field';

export interface NumberedStamp {
  readonly state: 'numbered';
  readonly number: number;
  readonly version?: number;
  /** Its last page was written. */
  readonly isWhole: boolean;
  /** One page alone gave the number, and no check covers it, so a flip there would go unseen. */
  readonly isUnconfirmed: boolean;
}

/** `other` is written but has no number, like a boot block. In an `unreadable` one, the pages disagree. */
export type Stamp = NumberedStamp | { readonly state: 'blank' | 'bad' | 'reserved' | 'other' | 'unreadable' };

/** Each bit of a field needs this share of the votes. A block that was only half rewritten has no such majority. */
const MAJORITY = 2 / 3;

/** This many pages at each end of a block vote first. If they agree, the others are not read. */
const END_PAGES = 2;

export function majorityOf(votes: readonly number[]): number | undefined {
  if (votes.every((vote) => vote === votes[0])) return votes.at(0);
  let result = 0;
  for (let bit = 0; bit < 32; bit++) {
    const share = votes.filter((vote) => (vote >>> bit) & 1).length / votes.length;
    if (share >= MAJORITY) result += 2 ** bit;
    else if (1 - share < MAJORITY) return undefined;
  }
  return result;
}

/**
 * The votes that are not those of an unwritten field: many devices number only a block's first page, or only the pages
 * that they use. A single zero bit is taken for a flip, unless most written pages have that very one.
 */
export function castVotes(all: readonly number[], blank: number, writtenPages: number): number[] {
  const cast = all.filter((vote) => vote !== blank);
  const firm = cast.filter((vote) => popCount(vote ^ blank) > 1);
  if (cast.length > 2 * firm.length && cast.length > writtenPages / 2) return cast;
  // On the first page even one bit counts, as that may be the only page with a number.
  return firm.length > 0 ? firm : all.slice(0, writtenPages > 0 ? 1 : 0).filter((vote) => vote !== blank);
}

interface Ballots {
  readonly numbers: number[];
  readonly versions: number[];
  writtenPages: number;
  isWhole: boolean;
}

function versionOf(field: NumberField, { versions, writtenPages }: Ballots): number | undefined {
  const votes = castVotes(versions, field.blank, writtenPages);
  const stored = votes.length === 0 ? field.blank : majorityOf(votes);
  return stored === undefined ? undefined : field.valueOf(stored);
}

function stampOf({ rule, number, version }: NumberFields, ballots: Ballots): Stamp {
  const { numbers, writtenPages, isWhole } = ballots;
  const votes = castVotes(numbers, number.blank, writtenPages);
  if (votes.length === 0 && writtenPages === 0) return { state: 'blank' };
  // Inverted, the first number looks like no number at all.
  if (votes.length === 0 && number.valueOf(number.blank) !== 0) return { state: 'other' };
  const isValid = (stored: number) => hasFixedBits(rule, stored) && hasParity(rule, stored);
  const stored = votes.length === 0 ? number.blank : (majorityOf(votes) ?? majorityOf(votes.filter(isValid)));
  // One flip among the fixed bits breaks the parity too, which a block of another kind need not.
  if (stored !== undefined && !hasFixedBits(rule, stored) && hasParity(rule, stored))
    return { state: 'other' };
  if (stored === undefined || !isValid(stored)) return { state: 'unreadable' };
  const isUnconfirmed = votes.length === 1 && rule.parityBit === undefined;
  const numbered = { state: 'numbered', number: number.valueOf(stored), isWhole, isUnconfirmed } as const;
  return version ? { ...numbered, version: versionOf(version, ballots) } : numbered;
}

function ballotsOf(reader: PageReader, fields: NumberFields, ranges: readonly PageRange[]): Ballots {
  const { pageBytes } = reader;
  const { number, copies, version } = fields;
  const ballots: Ballots = { numbers: [], versions: [], writtenPages: 0, isWhole: false };
  for (const range of ranges) {
    for (const { pages } of reader.batches(range)) {
      for (let start = 0; start < pages.length; start += pageBytes) {
        for (const copy of copies) ballots.numbers.push(copy.storedIn(pages, start));
        if (version) ballots.versions.push(version.storedIn(pages, start));
        const isNumbered = popCount(number.storedIn(pages, start) ^ number.blank) > 1;
        ballots.isWhole = isNumbered || isWritten(pages.subarray(start, start + pageBytes));
        if (ballots.isWhole) ballots.writtenPages++;
      }
    }
  }
  return ballots;
}

function readStamp(reader: PageReader, fields: NumberFields, pages: PageRange): Stamp {
  if (pages.pageCount > 2 * END_PAGES) {
    const ends = [pages.firstPage, endPage(pages) - END_PAGES].map((firstPage) => ({
      firstPage,
      pageCount: END_PAGES,
    }));
    const ballots = ballotsOf(reader, fields, ends);
    const agree = (votes: number[]) => votes.every((vote) => vote === votes[0]);
    if (agree(ballots.numbers) && agree(ballots.versions) && ballots.numbers[0] !== fields.number.blank) {
      return stampOf(fields, ballots);
    }
  }
  return stampOf(fields, ballotsOf(reader, fields, [pages]));
}

/** One pass over the blocks, which keeps nothing of their pages. */
export function readStamps(
  chip: CorrectedChip,
  layout: Layout,
  { firstBlock, blockCount }: BlockRange,
): Stamp[] {
  const fields = numberFields(layout);
  const reader = chip.reader(layout);
  const inDump = { firstPage: 0, pageCount: reader.pageCount };
  return Array.from({ length: blockCount }, (_, i): Stamp => {
    const state = chip.judge(layout).status(firstBlock + i);
    if (state !== 'good') return { state };
    return readStamp(reader, fields, overlap(pagesOfBlock(firstBlock + i, layout.geometry), inDump));
  });
}
