import { Option } from 'commander';
import { InputError } from '../../../core/errors';
import { wholeNumber } from '../options';

export interface PickOptions {
  readonly output?: string;
  readonly force?: boolean;
  readonly pick?: number;
}

export const pickOption = (noun: string) =>
  new Option('--pick <N>', `write the ${noun} of this number instead of the best`).argParser(wholeNumber(1));

/** The result that the user chose by its number from 1, or else the first. */
export function picked<T>(results: readonly T[], pick: number | undefined): T | undefined {
  if (pick !== undefined && pick > results.length && results.length > 0) {
    throw new InputError(`--pick is ${pick}, but the last that was found has the number ${results.length}.`);
  }
  return results.at((pick ?? 1) - 1);
}
