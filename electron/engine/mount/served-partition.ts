import { finding, type Finding } from '../../../core/findings';
import { InputError } from '../../../core/errors';
import type { MountOptions } from '../../../core/results/mount';
import type { ByteSource } from '../../../core/source';
import {
  type CorrectedChip,
  health,
  openVolume,
  type OrderedRegion,
  partitionPlan,
  type Region,
  type UnsoundRange,
} from '../../../core/volume';

/** Whether a read that touches uncorrectable data fails. */
export const isStrict = ({ layout }: Region, { keepGoing }: MountOptions) => layout.strict && !keepGoing;

/**
 * A partition's bytes as an export writes them. As there, failures in a bad block stop nothing. `warn` hears whenever
 * uncorrectable data is handed out as it was read.
 */
export function servedPartition(
  chip: CorrectedChip,
  region: OrderedRegion,
  options: MountOptions,
  warn: (finding: Finding) => void,
): ByteSource {
  const { partition, layout } = region;
  const statusOf = (block: number) => chip.judge(layout).status(block);
  const volume = openVolume(chip, { ...partitionPlan(region, options), acceptsHoles: true });
  const isExcused = (page: number) => statusOf(Math.floor(page / layout.geometry.pagesPerBlock)) === 'bad';

  function refuse({ start, end, codewords }: UnsoundRange): void {
    const failed = codewords.find(({ page }) => !isExcused(page));
    if (codewords.length > 0 && !failed) return;
    const cause = failed
      ? `codeword ${failed.codeword + 1} of page ${failed.page} is uncorrectable`
      : `bytes ${start} to ${end - 1} are missing from the dump`;
    throw new InputError(`Partition "${partition.name}": ${cause}.`);
  }

  return {
    size: volume.size,
    read(offset, into) {
      volume.read(offset, into);
      const damaged = health(volume, offset, into.length).ranges.filter(({ state }) => state !== 'unchecked');
      if (damaged.length === 0) return;
      if (isStrict(region, options)) damaged.forEach(refuse);
      warn(finding('served-failures', {}, { partition: partition.name }));
    },
  };
}
