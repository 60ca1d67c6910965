import { finding, type Finding, sentenceOf } from '../../../core/findings';
import { InputError } from '../../../core/errors';
import type { MountOptions } from '../../../core/results/mount';
import type { ByteSource } from '../../../core/source';
import { health, openVolume, type Region, type UnsoundRange } from '../../../core/volume';
import type { Examiner } from './examiner';
import type { MountedFile } from './types';

/** Whether a read that touches uncorrectable data fails. */
export const isStrict = ({ layout }: Region, { keepGoing }: MountOptions) => layout.strict && !keepGoing;

/**
 * A partition's bytes as an export writes them. As there, failures in a bad block stop nothing. `warn` hears whenever
 * uncorrectable data is handed out as it was read.
 */
export function servedPartition(
  examiner: Examiner,
  { region, plan }: MountedFile,
  options: MountOptions,
  warn: (finding: Finding) => void,
): ByteSource {
  const { partition, layout } = region;
  let { chip } = examiner;
  const statusOf = (block: number) => chip.judge(layout).status(block);
  const open = () => openVolume(chip, { ...plan, acceptsHoles: true });
  let volume = open();
  const isExcused = (page: number) => statusOf(Math.floor(page / layout.geometry.pagesPerBlock)) === 'bad';

  function refuse({ start, end, codewords }: UnsoundRange): void {
    const failed = codewords.find(({ page }) => !isExcused(page));
    if (codewords.length > 0 && !failed) return;
    const cause = failed
      ? `codeword ${failed.codeword + 1} of page ${failed.page} is uncorrectable`
      : `bytes ${start} to ${end - 1} are missing from the dump`;
    throw new InputError(`Partition "${partition.name}": ${cause}.`);
  }

  /** As in an export, a checksum withholds data only where the ECC has probably made it wrong. */
  function hearChecksums(offset: number, length: number): void {
    const { blockSize } = volume;
    for (let index = Math.floor(offset / blockSize); index * blockSize < offset + length; index++) {
      const failure = examiner.failureIn(index);
      if (!failure) continue;
      const { page, ...facts } = failure;
      const block = Math.floor(page / layout.geometry.pagesPerBlock);
      const found = finding('checksum-fails', facts, { partition: partition.name, block, page });
      if (failure.ecc === 'strained' && isStrict(region, options)) throw new InputError(sentenceOf(found));
      warn(found);
    }
    if (chip === examiner.chip) return;
    chip = examiner.chip;
    volume = open();
  }

  return {
    size: volume.size,
    read(offset, into) {
      hearChecksums(offset, into.length);
      volume.read(offset, into);
      const damaged = health(volume, offset, into.length).ranges.filter(({ state }) => state !== 'unchecked');
      if (damaged.length === 0) return;
      if (isStrict(region, options)) damaged.forEach(refuse);
      warn(finding('served-failures', {}, { partition: partition.name }));
    },
  };
}
