/** Some drivers hand out raw pages in another order than the chip's. That is the same layout in other ranges. */
import type { Layout, MessagePart, Range } from '../core/layout/model';
import { isFill, joinAdjacent } from '../core/layout/ranges';

/** The bits `from` of the chip's page lie in the dump's page from bit `to` on. */
export interface Move {
  readonly from: Range;
  readonly to: number;
}

/** Moves that lay `ranges` end to end from byte `offset`. */
export function packAt(offset: number, ranges: readonly Range[]): Move[] {
  let next = offset * 8;
  return ranges.map((from) => {
    const to = next;
    next += from.end - from.start;
    return { from, to };
  });
}

export function moveRanges(parts: readonly MessagePart[], moves: readonly Move[]): Range[] {
  const inChipOrder = moves.toSorted((a, b) => a.from.start - b.from.start);
  const moveRange = ({ start, end }: Range) =>
    inChipOrder
      .filter(({ from }) => from.start < end && start < from.end)
      .map(({ from, to }) => ({
        start: Math.max(start, from.start) - from.start + to,
        end: Math.min(end, from.end) - from.start + to,
      }));
  return joinAdjacent(parts.flatMap((part) => (isFill(part) ? [] : moveRange(part))));
}

type Placed = Pick<Layout, 'codewords' | 'user' | 'spare'>;

export function rearrange({ codewords, user, spare }: Placed, moves: readonly Move[]): Placed {
  return {
    codewords: codewords.map(({ message, parity }) => ({
      message: moveRanges(message, moves),
      parity: moveRanges(parity, moves),
    })),
    user: moveRanges(user, moves),
    spare: moveRanges(spare, moves),
  };
}
