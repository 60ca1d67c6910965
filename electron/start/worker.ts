import { loadProgram } from './load';

export default (await loadProgram(import.meta.url).program.worker()).default;
