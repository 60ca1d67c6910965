import { integer, record, type ValueOf } from '../../description';
import { LIMITS } from '../../limits';
import { FIELD_NAME, fieldBits } from './spare-field';

/** Each block names its own place in the order in which the device reads them. */
export const BLOCK_NUMBER = record(
  { name: 'blockNumber', terse: true },
  {
    field: {
      key: 'field',
      type: FIELD_NAME,
      example: '"block"',
      about: 'The spare field that holds the number.',
    },
    copy: { key: 'copy', type: FIELD_NAME, optional: true, about: 'A second field that repeats its bytes.' },
    version: {
      key: 'version',
      type: FIELD_NAME,
      optional: true,
      about: 'A field that is higher in the newer of two blocks with one number. It may wrap round.',
    },
    first: {
      key: 'first',
      type: integer('first number'),
      optional: true,
      about: 'The number of the first block, if not 0.',
    },
    zoneSize: {
      key: 'zone_size',
      type: integer('zone size', 1, LIMITS.numberedBlocks),
      optional: true,
      about: 'Numbers start again after this many physical blocks.',
    },
    zoneNumbers: {
      key: 'zone_numbers',
      type: integer('count of numbers in a zone', 1, ({ own }) => own.zoneSize ?? LIMITS.numberedBlocks),
      optional: true,
      about: 'How many logical blocks a zone has, if fewer than its physical ones.',
    },
    fixedMask: {
      key: 'fixed_mask',
      type: fieldBits('mask of fixed bits'),
      optional: true,
      about: 'Bits of the stored field that are the same in every block that has a number.',
    },
    fixedBits: {
      key: 'fixed_bits',
      type: fieldBits('value of fixed bits'),
      optional: true,
      about: 'What those bits are.',
    },
    parityBit: {
      key: 'parity_bit',
      type: integer('parity bit', 0, 31),
      optional: true,
      about: 'The bit, from 0 for the lowest, that gives the stored field an even count of ones.',
    },
  },
);

export type BlockNumber = ValueOf<typeof BLOCK_NUMBER>;
