export type WarningCode =
  | 'dump-form'
  | 'cut-page'
  | 'cut-block'
  | 'clamped'
  | 'part-of-page'
  | 'nothing-decodes'
  | 'corrections-at-limit'
  | 'too-many-bad-blocks'
  | 'bad-block-table'
  | 'bad-block-failures'
  | 'renamed-output'
  | 'earlier-export'
  | 'padded'
  | 'plain-image'
  | 'repeated-read'
  | 'tied-bits'
  | 'different-sizes'
  | 'different-chips'
  | 'flaky-line';

/** Something that did not stop a job but that its user should know. */
export interface Warning {
  readonly code: WarningCode;
  /** A whole sentence. It may quote names from the config, so show it as text. */
  readonly message: string;
  readonly partition?: string;
}
