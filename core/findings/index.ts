/**
 * What jobs notice, as data. A job calls `finding`, `assess` judges the lot, and a front end puts each into words.
 * A new kind is one entry in a file of `kinds`.
 */
export { assess } from './assess';
export {
  distinct,
  FaultError,
  finding,
  type Finding,
  sentenceOf,
  worded,
  type WordedFinding,
} from './finding';
export type { Verdict, Words } from './kind';
export type { Fate } from './kinds/decoding';
