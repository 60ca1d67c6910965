import { bitPattern, choice, flag, integer, record, text, within, type ValueOf } from '../../description';
import { LIMITS } from '../../limits';
import { rangeList } from './range';

export const FIELD_NAME = text(within("length of a field's name", 1, 64));
export const fieldBits = (label: string) => bitPattern(label, 0, 2 ** 32 - 1);

/**
 * A named piece of each corrected page, such as a file system's tag or a block's number. A codeword may protect it.
 * As a number, it is inverted first, then masked, then shifted.
 */
export const SPARE_FIELD = record(
  { name: 'spareField', terse: true },
  {
    name: {
      key: 'name',
      type: FIELD_NAME,
      example: '"tags"',
      about: 'What the field is called.',
    },
    ranges: {
      key: 'ranges',
      type: rangeList("field's"),
      example: '[[2050, 2066]]',
      about: 'Its bytes, in order.',
    },
    exported: {
      key: 'exported',
      type: flag(),
      default: false,
      about: "An export appends it to each page's user data.",
    },
    padding: {
      key: 'padding',
      type: integer("field's padding", 0, LIMITS.rawPageSize),
      default: 0,
      about: 'Zero bytes that follow it in an export.',
    },
    byteOrder: {
      key: 'byte_order',
      type: choice('little-endian', 'big-endian'),
      optional: true,
      about: 'How its bytes make a number. Little-endian if absent.',
    },
    inverted: { key: 'inverted', type: flag(), optional: true, about: 'The number is stored inverted.' },
    mask: {
      key: 'mask',
      type: fieldBits("field's mask"),
      optional: true,
      about: 'The bits that count, before the shift.',
    },
    shift: {
      key: 'shift',
      type: integer("field's shift", 0, 31),
      optional: true,
      about: 'By how many bits the masked number is shifted right.',
    },
  },
);

export type SpareField = ValueOf<typeof SPARE_FIELD>;
