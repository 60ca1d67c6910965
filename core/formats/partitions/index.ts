/** Search a chip's blocks, in shards if it is large; rank what was found; then apply one table. */
export { configWithTable, notesOnNewLayouts } from './apply';
export { Chip } from './chip';
export { labelPartition } from './labels';
export { rankTables } from './rank';
export { searchBlocks } from './search';
export type { ContentLabel, Findings, PartitionTable, Place, TableEntry, TableKind } from './types';
