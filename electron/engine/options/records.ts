import { DUMP_HASHES } from './hashes';
import { toggle } from './kinds';

/** What a report records on request. */
export const RECORDS = {
  ...DUMP_HASHES,
  flips: toggle('--flips', 'list the position and direction of every corrected bit in report.flips.csv'),
};
