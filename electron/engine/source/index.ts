/** A dump is prepared once, and its plan is then opened by every thread that reads it. */
export type { DumpSpec, FileNode, SourcePlan } from '../../../core/input';
export { openSource } from './open';
export { prepareDump } from './prepare';
export type * from './types';
export { describePacking } from './unpack';
export { capturedAt, onChip } from './assemble';
