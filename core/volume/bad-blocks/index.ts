export { BlockJudge, type BlockStatus } from './judge';
export { keepMarkers, storedMarkers } from './keep-markers';
export { factoryMarker, linuxTable } from './rules';
export type { MarkerDoubt } from './credibility';
export { findDies } from './dies';
