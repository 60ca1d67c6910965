/** Options of the operations on files. */
import type { FileAddress } from '../../../core/results/files';
import { data, toggle } from './kinds';
import { BAD_BLOCKS, partitionNames, RESCUE } from './output';

/** They decide what a listing holds. An address from a listing is valid only under the same ones. */
export const LISTING = {
  partitions: partitionNames('read'),
  deleted: toggle('--deleted', 'also deleted files and earlier versions'),
  badBlocks: BAD_BLOCKS,
  rescue: RESCUE,
};

export const FILE_ADDRESS = data<FileAddress>(({ z, count }) =>
  z.strictObject({ fileSystem: count, entry: count }),
);

export const OFFSET = data(({ count }) => count);
