import { rawPageSize } from './layout';
import type { Layout, Range } from './model';
import { type OutputMap, outputMap } from './output-map';
import { storedRanges } from './ranges';

/** `data` is protected and exported, `protected` only the first, and `user` only the second. A `field` is a spare field. */
export const ROLES = ['data', 'protected', 'user', 'parity', 'spare', 'field', 'none'] as const;
export type Role = (typeof ROLES)[number];

/** A longest run of bits with one role in one codeword. */
export interface Segment extends Range {
  readonly role: Role;
  /** Its index, where the role belongs to a codeword. */
  readonly codeword?: number;
  /** The index of its spare field. A codeword may protect that too. */
  readonly field?: number;
  readonly fieldName?: string;
}

/** A layout turned inside out: from a place in the page to what is there. */
export interface RoleMap extends OutputMap {
  /** In address order, covering the raw page. */
  readonly segments: readonly Segment[];
  /** For each raw byte, the index of the segment that holds its middle bit. */
  readonly segmentOfByte: Uint32Array;
}

const maps = new WeakMap<Layout, RoleMap>();

/** Works on any layout, however wrong: what lies outside the page is left out. */
export function roleMap(layout: Layout): RoleMap {
  let map = maps.get(layout);
  if (!map) {
    const segments = findSegments(layout);
    const segmentOfByte = new Uint32Array(rawPageSize(layout.geometry));
    segments.forEach(({ start, end }, index) => segmentOfByte.fill(index, (start + 3) >> 3, (end + 3) >> 3));
    map = { segments, segmentOfByte, ...outputMap(layout) };
    maps.set(layout, map);
  }
  return map;
}

export function segmentAtBit({ segments }: RoleMap, bit: number): Segment | undefined {
  return segments.find(({ start, end }) => start <= bit && bit < end);
}

/** More than one where a range starts or ends inside the byte. */
export function segmentsOfByte({ segments }: RoleMap, offset: number): Segment[] {
  return segments.filter(({ start, end }) => start < offset * 8 + 8 && end > offset * 8);
}

function findSegments(layout: Layout): Segment[] {
  const pageBits = rawPageSize(layout.geometry) * 8;
  const clamp = (bit: number) => Math.max(0, Math.min(pageBits, bit));
  const messages = layout.codewords.map(({ message }) => storedRanges(message));
  const parities = layout.codewords.map(({ parity }) => parity);
  const fields = layout.spareFields.map(({ ranges }) => ranges);
  const ends = [layout.spare, layout.user, ...messages, ...parities, ...fields]
    .flat()
    .flatMap(({ start, end }) => [clamp(start), clamp(end)]);
  const cuts = [...new Set([0, pageBits, ...ends])].sort((a, b) => a - b);
  const cutIndex = new Map(cuts.map((bit, index) => [bit, index]));

  /** For each piece between two cuts, the last of `lists` that covers it, or -1. */
  const owners = (lists: readonly (readonly Range[])[]) => {
    const owner = new Int32Array(cuts.length).fill(-1);
    lists.forEach((ranges, index) => {
      for (const { start, end } of ranges) {
        owner.fill(index, cutIndex.get(clamp(start)), cutIndex.get(clamp(end)));
      }
    });
    return owner;
  };
  const [spare, user, message, parity, field] = [
    [layout.spare],
    [layout.user],
    messages,
    parities,
    fields,
  ].map(owners);
  const describe = (piece: number): Omit<Segment, keyof Range> => {
    if (parity[piece] >= 0) return { role: 'parity', codeword: parity[piece] };
    if (field[piece] >= 0) {
      const owner = message[piece] >= 0 && { codeword: message[piece] };
      return {
        role: 'field',
        field: field[piece],
        fieldName: layout.spareFields[field[piece]].name,
        ...owner,
      };
    }
    if (message[piece] >= 0)
      return { role: user[piece] < 0 ? 'protected' : 'data', codeword: message[piece] };
    if (user[piece] >= 0) return { role: 'user' };
    return { role: spare[piece] < 0 ? 'none' : 'spare' };
  };

  const segments: Segment[] = [];
  for (let piece = 0; piece + 1 < cuts.length; piece++) {
    const next = { start: cuts[piece], end: cuts[piece + 1], ...describe(piece) };
    const last = segments.at(-1);
    if (last?.role === next.role && last.codeword === next.codeword && last.field === next.field) {
      segments[segments.length - 1] = { ...last, end: next.end };
    } else segments.push(next);
  }
  return segments;
}
