export type CaptureFormat = 'u-boot' | 'nanddump' | 'cfe';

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
  /** Runs of whole blocks that nanddump left out, in main bytes. Absent if there are none. */
  readonly omitted?: readonly { readonly address: number; readonly length: number }[];
  readonly problemCount: number;
  /** The first thousand. */
  readonly problems: readonly CaptureProblem[];
}
