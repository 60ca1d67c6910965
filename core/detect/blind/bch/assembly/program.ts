/** The records of a program. `../program.ts` writes them as 32-bit words, field by field in this order. */

@unmanaged
export class Program {
  /** Each has a byte's offset above `MASK_BITS` bits of mask. Place k is where step k ends. */
  steps!: usize;
  stepsEnd!: usize;
  /** The bit of the page at each place. */
  bits!: usize;
  probes!: usize;
  probesEnd!: usize;
  /** Room for each place's four sums, the first one's logarithm, and its projection. */
  sums!: usize;
  logs!: usize;
  projections!: usize;
  /** Room for a word for each spare run. */
  chain!: usize;
}

export const MASK_BITS = 9;
/** In place of a mask: the step takes eight whole bytes. */
export const EIGHT_BYTES = 256;

export enum ProbeKind {
  WholeRun,
  MissingRun,
  Pairs,
}

@unmanaged
export class Probe {
  kind!: ProbeKind;
  number!: i32;
  /** The most constant bits between two runs of a codeword, and the bits of the part. */
  longestHole!: i32;
  partBits!: i32;
  pieces!: usize;
  piecesEnd!: usize;
  /** The places at which its runs may end. For one missing run: doubled, and odd if it may start there too. */
  places!: usize;
  placesEnd!: usize;
  spares!: usize;
  sparesEnd!: usize;
  parities!: usize;
  paritiesEnd!: usize;
}
export const PROBE_BYTES = offsetof<Probe>();

@unmanaged
export class Run {
  from!: i32;
  to!: i32;
}
export const RUN_BYTES = offsetof<Run>();

/** A run of the part that a probe names. Bit k of the page has the degree `zero` - k. */
@unmanaged
export class Piece extends Run {
  zero!: i32;
}
export const PIECE_BYTES = offsetof<Piece>();
