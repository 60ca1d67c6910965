/** How far a job has come. `done` and `total` count bytes of the dump, unless `unit` says otherwise. */
export interface Progress {
  /** What is being done, as a short phrase for people: "Scanning". */
  readonly stage: string;
  readonly done: number;
  readonly total: number;
  readonly unit: 'bytes' | 'steps';
}
