import { rawPageSize } from '../layout';
import type { Layout, Range } from '../model';
import { intersect, isFill, subtract } from '../ranges';
import { type Role, roleMap, segmentAtBit } from '../roles';
import { updateCodeword, withCodewords } from './codewords';
import { withoutRanges, withRange } from './lists';
import { paintSpareFields } from './spare-fields';

export type CodewordList = 'message' | 'parity';

const LIST_OF: Partial<Record<Role, CodewordList>> = {
  data: 'message',
  protected: 'message',
  parity: 'parity',
};

export function belongsToCodeword(role: Role): boolean {
  return role in LIST_OF;
}

/** Spare bytes may be protected, and a field may be both, so these roles leave each other be. */
const OVERLAPPING: readonly Role[] = ['protected', 'spare', 'field'];

/**
 * Gives the bits of `stroke` a role, and takes away the one they had. `owner` is the index of the codeword, or of
 * the spare field.
 */
export function paint(layout: Layout, stroke: Range, role: Role, owner = 0): Layout {
  const [range] = intersect([stroke], [{ start: 0, end: rawPageSize(layout.geometry) * 8 }]);
  if (!range) return layout;
  const list = LIST_OF[role];
  const { codewords, user, spare } = list ? withCodewords(layout, owner + 1) : layout;
  const set = (ranges: readonly Range[], wanted: boolean) =>
    wanted ? withRange(ranges, range) : subtract(ranges, [range]);
  const keeps = (other: Role) => role !== other && OVERLAPPING.includes(role);

  return {
    ...layout,
    user: set(user, role === 'data' || role === 'user'),
    spare: keeps('spare') ? spare : set(spare, role === 'spare'),
    spareFields: keeps('field')
      ? layout.spareFields
      : paintSpareFields(layout, range, role === 'field' ? owner : undefined),
    codewords: codewords.map((each, index) => {
      const gains = index === owner ? list : undefined;
      const parity = set(each.parity, gains === 'parity');
      if (gains === 'message') return { ...each, parity, message: withRange(each.message, range) };
      return {
        ...each,
        parity,
        message: keeps('protected') ? each.message : withoutRanges(each.message, [range]),
      };
    }),
  };
}

/** Moves the border between two roles from bit `from` to bit `to`: the role behind it follows. */
export function moveEdge(layout: Layout, from: number, to: number): Layout {
  const [grows, shrinks] = (to > from ? [from - 1, from] : [from, from - 1]).map((bit) =>
    segmentAtBit(roleMap(layout), bit),
  );
  const swept = { start: Math.min(from, to), end: Math.max(from, to) };
  // A field hides the roles that it overlaps, so it has to give way for the edge to move.
  const spareFields = shrinks?.role === 'field' ? paintSpareFields(layout, swept) : layout.spareFields;
  return paint({ ...layout, spareFields }, swept, grows?.role ?? 'none', grows?.field ?? grows?.codeword);
}

/** Gives one of a codeword's ranges new ends and keeps its place in the order. User data follows. */
export function resizeRange(
  layout: Layout,
  codeword: number,
  list: CodewordList,
  index: number,
  range: Range,
): Layout {
  const before = layout.codewords[codeword];
  const old = before[list][index];
  if (isFill(old)) return layout;

  let edited = layout;
  for (const lost of subtract([old], [range])) edited = paint(edited, lost, 'none');
  for (const gained of subtract([range], [old])) {
    const nearestBit = gained.start < old.start ? old.start : old.end - 1;
    const exported = layout.user.some(({ start, end }) => start <= nearestBit && nearestBit < end);
    edited = paint(edited, gained, list === 'parity' ? 'parity' : exported ? 'data' : 'protected', codeword);
  }
  const parts = before[list].flatMap((part, i) => (i === index ? [range] : withoutRanges([part], [range])));
  return updateCodeword(edited, codeword, (each) => ({ ...each, [list]: parts }));
}

export function removePart(layout: Layout, codeword: number, list: CodewordList, index: number): Layout {
  const part = layout.codewords[codeword][list][index];
  const edited = updateCodeword(layout, codeword, (each) => ({
    ...each,
    [list]: each[list].toSpliced(index, 1),
  }));
  return isFill(part) || list === 'parity' ? edited : { ...edited, user: subtract(edited.user, [part]) };
}
