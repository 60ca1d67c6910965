export { OutputExistsError } from './errors';
export type { Input, OutputRules } from './guard';
export { partitionFileNames } from './names';
export { checkOutputs, saveFile } from './write';
