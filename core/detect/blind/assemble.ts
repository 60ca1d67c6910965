/** Makes whole layouts of a first codeword: the other codewords, the mask, the scrambler and the user data. */
import { rawPageSize } from '../../layout/layout';
import type { Layout } from '../../layout/model';
import { bitLength, byteRange, isFill, storedRanges, subtract, union } from '../../layout/ranges';
import type { ByteSource } from '../../source';
import { measureEvidence, readPages, samplePages, type SamplePage } from '../evidence';
import type { Frame } from '../geometry';
import type { Hypothesis } from '../hypothesis';
import { inferUserData, type UserData } from '../readings/user-data';
import { DECISIVE_BITS, spelledOutBits } from '../score/description';
import type { Stretch } from '../solution';
import { rangesOf } from '../sample/draft';
import { findCodewords } from './codewords';
import { findCutSpare } from './cut-spare';
import { withBadBlockRules } from './marker';
import { failsWithUnclaimedByte } from './missed-spare';
import { hasUnclearStart } from './regular';
import type { Hit } from './search';
import { type Survey } from '../sample/survey';
import { unscramble } from './unscramble';
import { type Knowledge, type View } from './views';
import { describeCodewords, describeMarker, titleOf } from '../describe';

export interface Assembly {
  readonly frame: Frame;
  readonly view: View;
  readonly hit: Hit;
  readonly knowledge: Knowledge;
  readonly stretch: Stretch;
  readonly keptBack: readonly number[];
}

const WIDER_SAMPLE = 192;
/** The content's checksums can still overturn the order of so many. */
const MOST_READINGS = 3;

/** A hypothesis for each of the likeliest readings of the user data. */
export function assemble(
  source: ByteSource,
  { frame, view: given, hit, knowledge, stretch, keptBack }: Assembly,
): Hypothesis[] {
  const { geometry } = given;
  const wider = samplePages(source, rawPageSize(geometry), {
    count: WIDER_SAMPLE,
    exclude: new Set(keptBack.filter((index) => !given.pages.some((page) => page.index === index))),
    ...stretch,
  });
  const { view, survey, drafts } = findCodewords(given, hit, knowledge, wider);
  const coded = unscramble({
    source,
    view,
    survey,
    drafts,
    orders: hit.orders,
    keys: knowledge.keys,
    stretch,
    wider,
  });

  const { pageShares } = measureEvidence(coded.layout, wider);
  const own = wider.filter((_, i) => pageShares[i] > 0.5);
  const hasFills = coded.layout.codewords.some(({ message }) => message.some(isFill));
  const failsOften = own.length < 0.92 * wider.length;
  // The pages that are kept back may not shape a layout, but they may cast doubt on it.
  const size = rawPageSize(geometry);
  const unseen = readPages(source, size, keptBack);
  // Another region's pages fail too, but lie beyond this one's.
  const places = own.map(({ index }) => index);
  const [first, last] = [Math.min(...places) - 8, Math.max(...places)];
  const near = [...wider, ...unseen].filter(({ index }) => index >= first && index <= last);
  const mayLackSpare =
    (hasFills && (failsOften || pageShares.some((share) => share > 0.5 && share < 1))) ||
    failsWithUnclaimedByte(coded.layout, near, measureEvidence(coded.layout, near).pageShares);
  const cut = findCutSpare(coded.layout, survey);
  const codewords = [...coded.layout.codewords, ...(cut?.codewords ?? [])];
  const readings = readingsOf({ ...coded.layout, codewords }, own, knowledge.painted);
  // A page of one codeword may be part of a larger one, whose data runs on through what look like spare bytes here.
  const baseline = codewords.length === 1 ? Math.max(0, readings[0].bits) : readings[0].bits;
  return readings.slice(0, MOST_READINGS).map(({ user, swaps, rule, bits }) => {
    const layout = withBadBlockRules({ ...coded.layout, user, swaps }, own);
    const hasSpare =
      bitLength(
        subtract(
          drafts.flatMap(({ message }) => storedRanges(message)),
          user,
        ),
      ) > 0;
    return {
      title: titleOf(layout),
      frame,
      layout,
      layoutBits: spelledOutBits(layout),
      orderBits: bits - baseline,
      stillScrambled: coded.stillScrambled,
      complete: cut !== undefined || coversPage(layout, survey),
      doubtful:
        coded.doubtful ||
        (codewords.length === 1 && hasSpare && bits < DECISIVE_BITS) ||
        mayLackSpare ||
        hasUnclearStart(layout.codewords) ||
        mayLackCodeword(layout, survey),
      proven: [...describeCodewords(layout), ...coded.proven],
      inferred: [
        hasSpare
          ? `User data is ${rule}.`
          : 'All protected bytes are taken as user data, in the order of the page.',
        ...(bitLength(user) < 8 * geometry.pageSize
          ? [`The codewords hold only ${bitLength(user) / 8} data bytes a page, as in a boot format.`]
          : []),
        ...coded.inferred,
        describeMarker(layout),
      ],
      notes: [
        ...coded.notes,
        ...(cut ? [cut.note] : []),
        ...(mayLackSpare
          ? ['Some codewords fail. Bytes without a role may be spare bytes that their pages use.']
          : []),
      ],
      used: [...new Set([...view.pages, ...wider].map(({ index }) => index))],
    };
  });
}

function readingsOf(layout: Layout, pages: readonly SamplePage[], painted?: Layout): UserData[] {
  const { pageSize } = layout.geometry;
  if (painted && bitLength(painted.user) === 8 * pageSize) {
    return [{ user: painted.user, swaps: painted.swaps, bits: 0, rule: 'what was painted' }];
  }
  // Where the parity lies in the OOB, the sectors without a codeword are data all the same.
  const messages = layout.codewords.flatMap(({ message }) => storedRanges(message));
  const inOob = layout.codewords.every(({ parity }) => parity.every(({ start }) => start >= 8 * pageSize));
  if (inOob && bitLength(messages) < 8 * pageSize)
    return [{ user: [byteRange(0, pageSize)], swaps: [], bits: 0, rule: 'the main area' }];
  return inferUserData(layout, pages);
}

/** Whether all data has a codeword. A format that uses part of the page must leave the rest idle. */
function coversPage({ geometry, codewords, user }: Layout, { varying }: Survey): boolean {
  const claimed = union(codewords.flatMap(rangesOf));
  if (subtract(user, claimed).length > 0) return false;
  return bitLength(user) === 8 * geometry.pageSize || bitLength(subtract(varying, claimed)) < 8 * 100;
}

/** Pages have a power of two of sectors. With another number, a sector's worth of bytes without a role may be one. */
function mayLackCodeword({ codewords }: Layout, { varying }: Survey): boolean {
  const unclaimed = bitLength(subtract(varying, codewords.flatMap(rangesOf)));
  return !Number.isInteger(Math.log2(codewords.length)) && unclaimed >= bitLength(codewords[0].message) / 2;
}
