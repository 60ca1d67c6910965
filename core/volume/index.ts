/** From the corrected chip upwards. The idea is explained at the top of volume.ts. */
export type { BlockStatus } from './bad-blocks';
export { type BadBlockPolicy, type BlockMap, keepBlocks, mapOfBlocks, skipBlocks } from './block-map';
export { CorrectedChip } from './chip';
export type { CodewordPosition } from './chip-volume';
export { health, type Health, type HealthState, type UnsoundRange } from './health';
export { type CodewordPlace, codewordPlaces } from './page-origin';
export * from './page-ranges';
export { anyUncorrectable, type CorrectedPages, PageReader } from './page-reader';
export * from './partition';
export { openVolume, type VolumePlan } from './plan';
export * from './regions';
export { bareVolume, memoryVolume, type RunOptions, runVolume, sliceVolume } from './runs';
export { traceToDump } from './trace';
export type { DecodedRun, Extent, Run, Volume, VolumeShape } from './volume';
