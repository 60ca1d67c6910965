/** Near misses in where a layout's codewords lie. */
import { popCount } from '../../binary/bits';
import type { Codeword, Layout, MessagePart, Range } from '../../layout/model';
import {
  bitLength,
  byteRange,
  intersect,
  isFill,
  sliceStream,
  storedRanges,
  subtract,
  union,
} from '../../layout/ranges';
import type { SamplePage } from '../evidence';
import { offsetsIn } from './columns';

export interface Change {
  /** A phrase that can start a sentence, in lower case. */
  readonly description: string;
  readonly layout: Layout;
}

interface Edit {
  readonly description: string;
  apply(codeword: Codeword, index: number): Codeword;
}

const DISTANCES = [1, 2, 3, 4, 5, 6, 7, 8].flatMap((bytes) => [bytes, -bytes]);
const MOST_GAP_BYTES = 8;
/** User data of a whole number of these is taken as complete, so that bytes added to it are only protected. */
const SECTOR_BITS = 256 * 8;

const countBytes = (bytes: number) => `${Math.abs(bytes)} ${Math.abs(bytes) === 1 ? 'byte' : 'bytes'}`;
const byDistance = (bytes: number) => `${countBytes(bytes)} ${bytes > 0 ? 'later' : 'earlier'}`;

export function moved({ start, end }: Range, bytes: number): Range {
  return { start: start + 8 * bytes, end: end + 8 * bytes };
}

function moveAll(parts: readonly MessagePart[], bytes: number): MessagePart[] {
  return parts.map((part) => (isFill(part) ? part : moved(part, bytes)));
}

function moveEdge(parts: readonly MessagePart[], edge: keyof Range, bytes: number): MessagePart[] {
  const target = storedRanges(parts).at(edge === 'start' ? 0 : -1);
  return parts.map((part) => (part === target ? { ...target, [edge]: target[edge] + 8 * bytes } : part));
}

function shifted(
  { message, parity, ...rest }: Codeword,
  messageBytes: number,
  parityBytes: number,
): Codeword {
  return {
    ...rest,
    message: moveAll(message, messageBytes),
    parity: parity.map((range) => moved(range, parityBytes)),
  };
}

function editsBy(bytes: number): Edit[] {
  const distance = byDistance(bytes);
  const withEdge = (codeword: Codeword, edge: keyof Range) => ({
    ...codeword,
    message: moveEdge(codeword.message, edge, bytes),
  });
  const stride = `${countBytes(bytes)} ${bytes > 0 ? 'further apart' : 'closer together'}`;
  return [
    { description: `move the parity ${distance}`, apply: (codeword) => shifted(codeword, 0, bytes) },
    { description: `end the protected bytes ${distance}`, apply: (codeword) => withEdge(codeword, 'end') },
    {
      description: `start the protected bytes ${distance}`,
      apply: (codeword) => withEdge(codeword, 'start'),
    },
    {
      description: `end the protected bytes and start the parity ${distance}`,
      apply: (codeword) => shifted(withEdge(codeword, 'end'), 0, bytes),
    },
    { description: `move the protected bytes ${distance}`, apply: (codeword) => shifted(codeword, bytes, 0) },
    {
      description: `move the whole codeword ${distance}`,
      apply: (codeword) => shifted(codeword, bytes, bytes),
    },
    {
      description: `set the parities ${stride}`,
      apply: (codeword, index) => shifted(codeword, 0, index * bytes),
    },
    {
      description: `set the codewords ${stride}`,
      apply: (codeword, index) => shifted(codeword, index * bytes, index * bytes),
    },
  ];
}

/** A gap for the bad-block marker shows as a short run of FF columns among others that are not. */
function gapEdits(pages: readonly SamplePage[]): Edit[] {
  const isBlank = (offset: number) => pages.every(({ bytes }) => popCount(bytes[offset]) >= 7);
  const gapIn = ({ message }: Codeword): Range | undefined => {
    const blanks = union(
      offsetsIn(storedRanges(message))
        .filter(isBlank)
        .map((offset) => byteRange(offset, offset + 1)),
    );
    const inside = (run: Range) =>
      storedRanges(message).some(({ start, end }) => start < run.start && run.end < end);
    return blanks.find((run) => inside(run) && bitLength([run]) <= 8 * MOST_GAP_BYTES);
  };
  const skipping = (growMessage: boolean, moveParity: boolean) => (codeword: Codeword) => {
    const gap = gapIn(codeword);
    if (!gap) return codeword;
    const bytes = bitLength([gap]) / 8;
    const message = moveEdge(codeword.message, 'end', growMessage ? bytes : 0).flatMap(
      (part): MessagePart[] => (isFill(part) ? [part] : subtract([part], [gap])),
    );
    return shifted({ ...codeword, message }, 0, moveParity ? bytes : 0);
  };
  const description = 'leave out the gap of FF bytes in mid-data';
  return [
    { description, apply: skipping(false, false) },
    {
      description: `${description}, and end the protected bytes that much later`,
      apply: skipping(true, false),
    },
    { description: `${description}, and move what follows it along`, apply: skipping(true, true) },
  ];
}

/** The user data follows the protected bytes that it lay in. */
function followingUser({ user, codewords, geometry }: Layout, edited: readonly Codeword[]): readonly Range[] {
  const isAscending = user.every((range, i) => i === 0 || range.start >= user[i - 1].end);
  if (!isAscending) return user;
  const stored = (codeword: Codeword) => storedRanges(codeword.message);
  // Data that runs on from codeword to codeword, and stops short of the last one's end, keeps its length.
  const beyond = sliceStream(codewords.flatMap(stored), bitLength(user));
  if (beyond.length > 0 && bitLength(subtract(codewords.flatMap(stored), [...user, ...beyond])) === 0) {
    return sliceStream(edited.flatMap(stored), 0, bitLength(user));
  }
  const followed = codewords.flatMap((codeword, index) => {
    const [before, after] = [stored(codeword), stored(edited[index])];
    const held = intersect(before, user);
    const sameLength = bitLength(before) === bitLength(after);
    if (bitLength(held) === bitLength(before) && (sameLength || bitLength(held) % SECTOR_BITS !== 0))
      return after;
    const distance =
      sameLength && before.length === after.length ? (after[0].start - before[0].start) / 8 : 0;
    return intersect(
      held.map((range) => moved(range, distance)),
      after,
    );
  });
  const all = union([...subtract(user, [...codewords, ...edited].flatMap(stored)), ...followed]);
  return sliceStream(all, 0, Math.max(bitLength(user), geometry.pageSize * 8));
}

/** The layout with one edit made to each of its failing codewords, the smallest edits first. */
export function edgeChanges(
  layout: Layout,
  failing: readonly number[],
  pages: readonly SamplePage[],
): Change[] {
  const where =
    failing.length === layout.codewords.length ? '' : `in codeword ${failing.map((i) => i + 1).join(', ')}, `;
  const seen = new Set([JSON.stringify(layout.codewords)]);
  return [...gapEdits(pages), ...DISTANCES.flatMap(editsBy)].flatMap(({ description, apply }) => {
    const codewords = layout.codewords.map((codeword, index) =>
      failing.includes(index) ? apply(codeword, index) : codeword,
    );
    const key = JSON.stringify(codewords);
    if (seen.has(key)) return [];
    seen.add(key);
    return [
      {
        description: where + description,
        layout: { ...layout, codewords, user: followingUser(layout, codewords) },
      },
    ];
  });
}
