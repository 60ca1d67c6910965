import { flag, integer, record, text, within, type ValueOf } from '../../description';
import { LIMITS } from '../../limits';
import { rangeList } from './range';

/** A named piece of each corrected page, such as a file system's tag or a block's number. A codeword may protect it. */
export const SPARE_FIELD = record(
  { name: 'spareField', terse: true },
  {
    name: {
      key: 'name',
      type: text(within("length of a field's name", 1, 64)),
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
  },
);

export type SpareField = ValueOf<typeof SPARE_FIELD>;
