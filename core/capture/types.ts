/** Bytes `[start, end)` of a dump whose values are not known. */
export interface Gap {
  readonly start: number;
  readonly end: number;
}

/** `count` consecutive pages of the dump from `page` on, which the page store holds from `stored` on. */
export interface PageRun {
  readonly page: number;
  readonly stored: number;
  readonly count: number;
}

/** Where a capture's pages belong. A page in no run is missing. */
export interface CaptureIndex {
  readonly pageSize: number;
  readonly oobSize: number;
  readonly pageCount: number;
  /** In ascending order of `page`. */
  readonly runs: readonly PageRun[];
  readonly gaps: readonly Gap[];
}

export type CaptureFormat = 'u-boot' | 'nanddump';

/** Something that a capture lacks, or that had to be left out. */
export interface CaptureProblem {
  /** In the text, from 1. */
  readonly line: number;
  readonly message: string;
}

/** What a report says about a capture. */
export interface CaptureSummary {
  readonly format: CaptureFormat;
  /** The address of the dump's first page on the chip, counted in main bytes. */
  readonly firstAddress: number;
  readonly pageSize: number;
  readonly oobSize: number;
  readonly pages: number;
  readonly missingBytes: number;
  readonly problemCount: number;
  /** The first thousand. */
  readonly problems: readonly CaptureProblem[];
}
