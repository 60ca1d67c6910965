/** From the corrected chip upwards. The idea is explained at the top of volume.ts. */
export type { BlockStatus, MarkerDoubt } from './bad-blocks';
export * from './block-map';
export * from './chip';
export type { CodewordPosition } from './chip-volume';
export * from './health';
export { type CodewordPlace, codewordPlaces } from './page-origin';
export * from './page-ranges';
export * from './page-reader';
export * from './partition';
export * from './plan';
export * from './regions';
export type { Rescue } from './rescues';
export * from './runs';
export * from './trace';
export { cutRun, isVolume } from './volume';
export type * from './volume';
