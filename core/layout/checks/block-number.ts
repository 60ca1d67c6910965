import type { Layout } from '../model';
import { bitLength, isByteAligned } from '../ranges';
import type { Problem } from './problem';

const MOST_BITS = 32;
const NUMBER_ROLES = ['field', 'copy', 'version'] as const;

/** Blocks can be put in order only once each field that the rule names is painted as a number. */
export function* checkBlockNumber({ blockNumber, spareFields }: Layout): Generator<Problem> {
  for (const role of NUMBER_ROLES) {
    const name = blockNumber?.[role];
    if (name === undefined) continue;
    const ranges = spareFields.find((field) => field.name === name)?.ranges;
    const path = ['blockNumber', role];
    if (!ranges)
      yield {
        severity: 'incomplete',
        path,
        message: `The block number needs a spare field named "${name}".`,
      };
    else if (!ranges.every(isByteAligned) || bitLength(ranges) === 0 || bitLength(ranges) > MOST_BITS) {
      const message = `As a number, the field "${name}" must be 1 to 4 whole bytes. Its mask picks the bits.`;
      yield { severity: 'incomplete', path, message };
    }
  }
}

export function hasUsableNumbers(layout: Layout): boolean {
  return layout.blockNumber !== undefined && [...checkBlockNumber(layout)].length === 0;
}
