/** Input steps lead from a dump's files to the chip's raw pages, and from each raw byte back to its file. */
export * from './form';
export { gapsWithin } from './gaps';
export { isFile, type FileNode, type FileRun, type Gap, type PageSizes, type SourcePlan } from './plan';
export * from './run';
export { formatSlips, type Slip } from './steps/slips';
export { startingAt } from './steps/start';
