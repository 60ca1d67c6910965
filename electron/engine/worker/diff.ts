/** Tasks that compare two dumps. */
import { createHash } from 'node:crypto';
import { identify } from '../../../core/formats/identify';
import { type BlockUse, blockUse, environmentsIn, ubiVolumesIn } from '../../../core/image';
import { outputPageSize, verdictsPerPage } from '../../../core/layout/layout';
import { LIMITS } from '../../../core/limits';
import { readBytes } from '../../../core/source';
import { anyUncorrectable, sliceVolume } from '../../../core/volume';
import type { TaskContext } from './context';
import { decodeSlice, type Slice } from './decode';
import { type OnPartition, openPartition } from './patch';

/** Kept from task to task, as the decoder has this thread's scratch buffer. */
let firstSide = Buffer.alloc(0);

/** Decodes two slices of one length. Gives the pages whose data differs, counted from their start. */
export async function compareSlices({ sides }: { sides: readonly Slice[] }, context: TaskContext) {
  const pageSize = outputPageSize(sides[0].shared.layout);
  const length = sides[0].range.pageCount * pageSize;
  if (firstSide.length < length) firstSide = Buffer.alloc(length);
  const differing: number[] = [];
  let [filled, compared] = [0, 0];

  const first = await decodeSlice(sides[0], context, (bytes) => {
    firstSide.set(bytes, filled);
    filled += bytes.length;
  });
  const second = await decodeSlice(sides[1], context, (bytes) => {
    const differs = (from: number, to: number) =>
      firstSide.compare(bytes, from, to, compared + from, compared + to) !== 0;
    for (let at = differs(0, bytes.length) ? 0 : bytes.length; at < bytes.length; at += pageSize) {
      if (differs(at, at + pageSize)) differing.push((compared + at) / pageSize);
    }
    compared += bytes.length;
  });

  const decoded = [first, second];
  const hasFailed = (page: number) =>
    decoded.some(({ verdicts }, side) => {
      const perPage = verdictsPerPage(sides[side].shared.layout);
      return anyUncorrectable(verdicts.subarray(page * perPage, (page + 1) * perPage));
    });
  return { decoded, differing: differing.map((page) => ({ page, isCertain: !hasFailed(page) })) };
}

export interface BlockPrint {
  readonly use: BlockUse;
  readonly digest: string;
}

/** `blocks` count in the partition. */
export function fingerprintBlocks(
  input: OnPartition & { blocks: readonly number[] },
  context: TaskContext,
): BlockPrint[] {
  const volume = openPartition(input, context);
  const { blockSize, size } = volume;
  // YAFFS2 says in each page's tags where it belongs, so only the partition as a whole shows it.
  const isAllMovable = identify(sliceVolume(volume, 0))?.needsSpare;
  return input.blocks.map((block) => {
    const use = blockUse(volume, block * blockSize);
    const bytes = readBytes(volume, block * blockSize, Math.min(blockSize, size - block * blockSize));
    const digest = createHash('sha256').update(bytes).digest('base64');
    return { use: use === 'fixed' && isAllMovable ? 'movable' : use, digest };
  });
}

/** Every copy of U-Boot's environment in a partition and its UBI volumes. */
export function readEnvironments(input: OnPartition, context: TaskContext) {
  const flash = openPartition(input, context);
  const inner = ubiVolumesIn(flash).filter(({ volume }) => volume.size <= LIMITS.environmentVolumeBytes);
  return [{ name: null, volume: flash }, ...inner].flatMap(({ name, volume }) =>
    environmentsIn(volume).map(({ offset, variables }) => ({ volume: name, offset, variables })),
  );
}
