import type { Finding } from '../findings';

/** Plain JSON. Each difference is one of the findings. */
export interface Verification {
  /** The report, case file or dump that was checked. */
  readonly path: string;
  /** Of that file, to hold against a note that was made when it was handed over. */
  readonly sha256: string;
  /** How many recorded files, folders and links were checked. */
  readonly checked: number;
  readonly dump: 'matches' | 'differs' | 'absent';
  /** How many exports were worked out again from the dump, and compared. */
  readonly repeated: number;
  readonly findings: Finding[];
}
