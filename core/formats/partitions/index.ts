/** Search a chip's blocks, in shards if it is large; rank what was found; then apply one table. */
export { TABLE_FORMATS } from '../known';
export type { Place } from '../model/table';
export { addedLayouts, configWithTable } from './apply';
export { Chip, type LogicalOrder } from './chip';
export { labelPartition } from './labels';
export { rankTables } from './rank';
export { searchBlocks } from './search';
export type { ContentLabel, PartitionTable, SearchResult } from './types';
