/** The records of a plan. `../plan` writes them as 32-bit words, field by field in this order. */

export const VECTOR: usize = 16;

/** How many codewords are worked on in turns, so that none waits for its own last step. */
export const SIDE_BY_SIDE = 8;

export const MAX_STRENGTH = 128;
/** The longest message: all that GF(2^16) has room for, in bytes as Reed-Solomon symbols. */
export const MAX_MESSAGE_BYTES = 65536;
export const MAX_PARITY_BYTES = 256;
export const MAX_BATCH_PAGES = 1024;

export enum CodeKind {
  Bch,
  ReedSolomon,
  Hamming,
}

@unmanaged
export class Code {
  kind!: CodeKind;
  strength!: i32;
  parityBits!: i32;
  /** The field's degree; for Hamming, the number of address bits. */
  m!: i32;
  /** The field's four tables, back to back: see resident.ts. */
  fieldTables!: usize;
  /** For each group of eight syndromes, what each byte of an 8-byte step adds to the running sum. */
  stepTables!: usize;
  /** For each such group, what each nibble of a BCH remainder, or else of the parity, adds to the syndromes. */
  syndromeTable!: usize;
  /** Where each bit of each parity symbol lies in the parity stream, as 16-bit numbers. */
  parityIndexes!: usize;
  firstRoot!: i32;
  /** Whether the message's first byte has its lowest degree. */
  lowestFirst!: i32;
  /** Whether the message is cut into symbols of m bits, and whether each starts with its highest bit. */
  packed!: i32;
  bigEndian!: i32;
}

/** A run of whole message bytes. */
@unmanaged
export class Run {
  offset!: usize;
  bytes!: usize;
}

/** A stretch of the codeword's stream, which is its message followed by its parity. */
@unmanaged
export class Segment {
  streamEnd!: i32;
  /** Add it to a bit's place in the stream to get its number in the page. */
  toPage!: i32;
  /** XOR it onto that number to get 8·byte + bit. Negative where the bits are not stored: see flips.ts. */
  addressFlip!: i32;
}

@unmanaged
export class Codeword {
  /** 0 for a codeword that is not checked. */
  code!: usize;
  windows!: usize;
  windowsEnd!: usize;
  erasedThreshold!: i32;
  /** With more zero bits than the threshold, but at most this many, it is erased unless it surely decodes. */
  wornThreshold!: i32;
  messageBits!: i32;
  /** The moves that gather the message. Without any, the runs lie in the page itself. */
  gather!: usize;
  gatherEnd!: usize;
  gatheredBytes!: usize;
  runs!: usize;
  runsEnd!: usize;
  /** The parity that an all-zero message would store. */
  parityConstant!: usize;
  parityMoves!: usize;
  parityMovesEnd!: usize;
  segments!: usize;
  /** For Reed-Solomon, the factors that give this message length's syndromes their scale. */
  syndromeScale!: usize;
}

@unmanaged
export class Plan {
  pageBytes!: usize;
  codewords!: usize;
  codewordCount!: i32;
  /** Whole raw pages of key, or 0. */
  key!: usize;
  descrambleFirst!: i32;
  /** Where no codeword is checked, a page is blank if these windows hold at most so many zero bits. */
  blankWindows!: usize;
  blankWindowsEnd!: usize;
  blankThreshold!: i32;
  keyPages!: i32;
}

@unmanaged
export class Extraction {
  pageBytes!: usize;
  outputBytes!: usize;
  /** Pairs of 32-bit offsets. */
  swaps!: usize;
  swapsEnd!: usize;
  moves!: usize;
  movesEnd!: usize;
}
