import type { Partition } from '../../layout/model';
import { memoryVolume } from '../../volume';
import { identify } from '../identify';
import { FORMATS } from '../known';
import type { Format } from '../model/format';
import type { Chip } from './chip';
import type { ContentLabel } from './types';

/** How many written blocks are looked at. */
const SAMPLED_BLOCKS = 8;
/** How many more are looked at, spread over an undivided chip. */
const SURVEYED_BLOCKS = 32;
/** How far a format may read to recognise itself. */
export const RECOGNISED_WITHIN = 2 * 1024 * 1024;

const FLASH_FILE_SYSTEMS = FORMATS.filter(({ marks }) => marks);
const BOOT_TABLES = FORMATS.filter(({ hasBootCoding }) => hasBootCoding);

/** What a partition holds. It is `erased` only if every good block is. */
export function labelPartition(
  chip: Chip,
  { startBlock, endBlock }: Pick<Partition, 'startBlock' | 'endBlock'>,
): ContentLabel {
  const end = endBlock === -1 ? chip.blockCount : Math.min(endBlock + 1, chip.blockCount);
  const written: number[] = [];
  for (let block = startBlock; block < end && written.length < SAMPLED_BLOCKS; block++) {
    if (isWritten(chip, block)) written.push(block);
  }
  const label = labelBlocks(chip, startBlock, written);
  const isUndivided = startBlock === 0 && end === chip.blockCount;
  return isUndivided && written.length > 0 && holdsMoreThan(label, chip, written) ? 'mixed' : label;
}

const isWritten = (chip: Chip, block: number) => chip.isGood(block) && !chip.isBlank(block);

/** The label of a partition from `startBlock` on, given its good, written blocks in order. */
export function labelBlocks(chip: Chip, startBlock: number, written: Iterable<number>): ContentLabel {
  if (startBlock >= chip.blockCount) return 'unknown';
  let looked = 0;
  for (const block of written) {
    const format = looked === 0 ? formatStartingAt(chip, block) : fileSystemAt(chip, block);
    if (format) return format.name;
    if (++looked === SAMPLED_BLOCKS) break;
  }
  if (looked > 0) return 'unknown';
  const spare = chip.storedSpare(startBlock);
  return FORMATS.find(({ claimsErasedBlock }) => claimsErasedBlock?.(spare))?.name ?? 'erased';
}

/** Whether a chip has content beside the `label` that its first `written` blocks gave. */
function holdsMoreThan(label: ContentLabel, chip: Chip, written: readonly number[]): boolean {
  const { marks, storesPlainFiles } = FORMATS.find(({ name }) => name === label) ?? {};
  const labelOf = (block: number) =>
    (fileSystemAt(chip, block) ?? (storesPlainFiles ? undefined : formatStartingAt(chip, block)))?.name;
  // A first block without the marks that all its blocks bear is something else, such as a boot loader.
  if (marks === 'every block' && labelOf(written[0]) !== label) return true;

  const blocks = written.slice(1);
  const step = Math.ceil(chip.blockCount / SURVEYED_BLOCKS);
  for (let block = written[written.length - 1] + 1; block < chip.blockCount; block += step)
    blocks.push(block);
  return blocks.some((block) => isWritten(chip, block) && (labelOf(block) ?? label) !== label);
}

/** In the block's own layout, or else in one that a boot ROM reads. */
function formatStartingAt(chip: Chip, block: number): Format | undefined {
  const format = identify(chip.volumeFrom(block, RECOGNISED_WITHIN));
  if (format) return format;
  return chip
    .bootPages(block)
    .map((page) => identify(memoryVolume(page), BOOT_TABLES))
    .find(Boolean);
}

function fileSystemAt(chip: Chip, block: number): Format | undefined {
  return identify(chip.blockVolume(block), FLASH_FILE_SYSTEMS);
}
