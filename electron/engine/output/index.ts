export { checkOutputs, type OutputRules } from './check';
export { OutputExistsError } from './errors';
export { partitionFileNames } from './names';
export { saveFile } from './write';
