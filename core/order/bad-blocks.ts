/**
 * Whether to keep or skip the bad blocks of a partition that has no table and no block numbers. An image that was
 * written round a bad block has checksums that hold only without it. One whose block is marked by mistake, or was
 * marked later, has checksums that hold only with it.
 */
import { finding, type Finding } from '../findings';
import { checksumsOfImage, IMAGE_HEAD_BYTES, mayStartImage } from '../formats/checksums';
import { readerOf } from '../formats/reader';
import {
  type BlockOrder,
  blocksOf,
  type CorrectedChip,
  openVolume,
  partitionPlan,
  plainOrder,
  type PlainScheme,
  type Region,
  sliceVolume,
  type UnusedBlock,
  type Volume,
} from '../volume';
import { isWritten } from './written';

/** Makers allow about 2% of bad blocks over a chip's life, though a few may lie close together. */
const ALWAYS_BELIEVED = 3;

/** `usual` counts where the content cannot tell. */
export function weighBadBlocks(
  chip: CorrectedChip,
  region: Region,
  unsound: readonly UnusedBlock[],
  usual: PlainScheme,
): BlockOrder {
  const [kept, skipped] = (['keep', 'skip'] as const).map((scheme) =>
    openVolume(chip, partitionPlan({ ...region, order: plainOrder(region, scheme, 'default', unsound) })),
  );
  const { firstBlock } = blocksOf(region, region.layout.geometry);
  const bad = unsound.flatMap(({ block, why }) => (why === 'bad' ? [block - firstBlock] : []));
  const lead = leadOfSkipping(kept, skipped, bad);
  const order =
    lead !== 0
      ? plainOrder(region, lead > 0 ? 'skip' : 'keep', 'checksums', unsound)
      : usual === 'skip' && areMostWrittenBlocks(kept, bad)
        ? plainOrder(region, 'keep', 'markers')
        : plainOrder(region, usual, 'default', unsound);
  return { ...order, findings: bad.length > 0 ? findingsOf(order, bad.length, region.partition.name) : [] };
}

function findingsOf({ scheme, reason }: BlockOrder, count: number, partition: string): Finding[] {
  const isConfirmed = reason === 'checksums';
  if (scheme === 'skip') return [finding('skipped-blocks', { count, isConfirmed }, { partition })];
  return isConfirmed ? [finding('kept-blocks', { count }, { partition })] : [];
}

/** How many more checksums hold without the bad blocks, in the last image that starts before each of them. */
function leadOfSkipping(kept: Volume, skipped: Volume, bad: readonly number[]): number {
  const { blockSize } = kept;
  const read = readerOf(kept);
  const holding = (volume: Volume, block: number) =>
    checksumsOfImage(sliceVolume(volume, block * blockSize)).filter(({ state }) => state === 'holds').length;

  let lead = 0;
  bad.forEach((badBlock, earlier) => {
    const lowest = earlier > 0 ? bad[earlier - 1] + 1 : 0;
    // An image may also start in the marked block itself, if the mark is wrong.
    for (let block = badBlock; block >= lowest; block--) {
      if (!mayStartImage(read(block * blockSize, IMAGE_HEAD_BYTES))) continue;
      const counts = [block < badBlock ? holding(skipped, block - earlier) : 0, holding(kept, block)];
      lead += counts[0] - counts[1];
      if (counts.some((count) => count > 0)) break;
    }
  });
  return lead;
}

/** Under a wrong layout, data lies where the marker should. Skipping would then drop that data without a trace. */
function areMostWrittenBlocks(kept: Volume, bad: readonly number[]): boolean {
  const { blockSize, pageSize, size } = kept;
  const read = readerOf(kept);
  const holdsData = (block: number) => isWritten(read(block * blockSize, pageSize));
  const marked = new Set(bad);
  const markedWithData = bad.filter(holdsData).length;
  if (markedWithData === 0) return false;
  const needed = markedWithData > ALWAYS_BELIEVED ? markedWithData : Number(bad.length * blockSize >= size);
  let unmarkedWithData = 0;
  for (let block = 0; block * blockSize < size && unmarkedWithData < needed; block++) {
    if (!marked.has(block) && holdsData(block)) unmarkedWithData++;
  }
  return unmarkedWithData < needed;
}
