/**
 * The order in which a device reads its blocks. A remap table (`remap/`) tells it for the whole chip, and partitions
 * then count logical blocks. Block numbers in the spare (`numbers/`) tell it within one partition. Without either,
 * all that is left to choose is whether bad blocks keep their place.
 */
export { weighBadBlocks } from './bad-blocks';
export { arrangeBlocks } from './numbers/arrange';
export { readStamps, type Stamp } from './numbers/stamps';
export { proposeNumbers } from './numbers/propose';
