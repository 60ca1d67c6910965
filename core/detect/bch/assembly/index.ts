/** The inner loops of `../spectrum.ts`, in AssemblyScript. An instance serves one field and one set of roots. */
export { useField } from './field';
export { PASSED, PLACES, sift } from './sift';
export {
  addBytes,
  addValues,
  OPERAND,
  spreadOverConjugates,
  STEPS,
  useRoots,
  VALUE_LOGS,
  VALUES,
} from './spectrum';
