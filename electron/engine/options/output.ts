/** Options that several operations have for what they give. */
import { InputError } from '../../../core/errors';
import { BAD_BLOCK_POLICIES } from '../../../core/volume/block-map';
import { choice, count, path, texts, toggle } from './kinds';
import { notFromWindow, required, withFlag } from './option';

/** The window asks its user instead. */
export const FORCE = notFromWindow(toggle('--force', 'replace what is already there'));

export const RAW_IMAGE = required(path('saveImage', '-o, --output <RAW>', 'the raw image to write'));

export const partitionNames = (verb: string) =>
  texts('-p, --partition <NAME>', `${verb} only this partition; may be repeated`);

export const BAD_BLOCKS = withFlag(
  choice('--bad-blocks <POLICY>', 'keep or skip them; auto reads each partition as its device does', [
    ...BAD_BLOCK_POLICIES,
  ]),
  { usual: 'auto' },
);

export const RESCUE = toggle(
  '--no-rescue',
  "do not search beyond the ECC's strength for bytes that a checksum confirms",
);

/** They decide which bytes a partition is. `verb` is what the operation does with those, as in "write". */
export function contentOptions(verb: string) {
  return {
    partitions: partitionNames(verb),
    badBlocks: BAD_BLOCKS,
    withSpare: withFlag(
      toggle('--with-spare', "append each page's spare bytes (default: where the content needs them)"),
      {
        usual: undefined,
        opposite: '--no-spare',
      },
    ),
    rescue: RESCUE,
    keepGoing: toggle('--keep-going', `${verb} uncorrectable data of a strict partition too`),
  };
}

/** To save one of several results as a config. The window puts it into its editor instead. */
export function savingOptions(noun: string, help: string) {
  return {
    output: notFromWindow(path('saveConfig', '-o, --output <LAYOUT.toml>', help)),
    pick: notFromWindow(count('--pick <N>', `write the ${noun} of this number instead of the best`, 1)),
    force: FORCE,
  };
}

/** The result that the user chose by its number from 1, or else the first. */
export function picked<Result>(results: readonly Result[], pick: number | undefined): Result | undefined {
  if (pick !== undefined && pick > results.length && results.length > 0) {
    throw new InputError(`--pick is ${pick}, but the last that was found has the number ${results.length}.`);
  }
  return results.at((pick ?? 1) - 1);
}
