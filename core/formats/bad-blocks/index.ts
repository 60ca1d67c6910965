export { BlockJudge, tooManyBadBlocks, type BlockStatus } from './judge';
export { factoryMarker, linuxTable } from './rules';
export type { TableCopy } from './table';
