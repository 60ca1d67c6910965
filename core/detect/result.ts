import type { Config, Geometry, Layout } from '../layout/model';
import type { Evidence } from './evidence';
import type { PresetParameters } from './rank';

/** What the user already knows of the chip. */
export interface GeometryHints {
  readonly pageSize?: number;
  readonly oobSize?: number;
  readonly pagesPerBlock?: number;
}

export interface DetectRequest extends GeometryHints {
  /** What the user has painted. Its geometry counts as given, and its ranges and code are tried first. */
  readonly painted?: Layout;
  /** Whether to try the presets. True if absent. */
  readonly presets?: boolean;
  /** Whether to search where no preset explains the pages. True if absent. */
  readonly blind?: boolean;
}

export interface GeometryGuess {
  readonly geometry: Geometry;
  /** Header bytes before the first page. */
  readonly skip: number;
  /** Bytes after the last whole page. */
  readonly trailer: number;
  /** The reader reversed the bytes of each word of so many bits. */
  readonly swap?: 16 | 32;
  /** Whether the page size was given or shows in the bytes, and does not rest on the file's size alone. */
  readonly clear: boolean;
  readonly pagesPerBlockAssumed: boolean;
}

/**
 * `proven`: the ECC vouches for all user data, on pages that the search did not use, and no other reading scores
 * nearly as well. `likely`: it decodes,
 * but on too few pages or on only part of the page. `unchecked`: no code, as when the spare is just stripped.
 */
export type Confidence = 'proven' | 'likely' | 'unchecked';

/** A candidate's score on the hold-out set. Each term is a logarithm of odds to base 2. */
export interface Bits {
  /** The other terms, less `description`. */
  readonly total: number;
  /** What the parity of the codewords that decode says against chance. */
  readonly parity: number;
  /** What text and padding say, once the pages are descrambled. */
  readonly plaintext: number;
  /** What the checksums and signatures in the user data say. */
  readonly checksums: number;
  /** What the content at the edges of the user data says, against the reading that was first proposed. */
  readonly order: number;
  /** What it takes to spell the candidate out. */
  readonly description: number;
}

/** In the user data of some written blocks. */
export interface ChecksumCounts {
  readonly holding: number;
  readonly failing: number;
}

export interface Candidate {
  /** One line, such as "BCH-8 over 4 × 512 bytes, parity in the OOB". */
  readonly title: string;
  /** With a partition for each region, and with `form.skip` where the dump has a header. */
  readonly config: Config;
  readonly confidence: Confidence;
  /** Of the layout that covers most of the chip. */
  readonly evidence: Evidence;
  /** Absent where there is no code, as are the next two. */
  readonly bits?: Bits;
  readonly checksums?: ChecksumCounts;
  /** Its lead in bits over the best reading that would export other bytes. Negative if that is the better one. */
  readonly margin?: number;
  /** It corrects the flips, but what it exports is evidently still scrambled. */
  readonly stillScrambled?: boolean;
  /** It is the candidate before it, with the blocks in the order of their numbers. */
  readonly sortsBlocks?: boolean;
  /** Sentences on what the ECC confirms. */
  readonly proven: readonly string[];
  /** Sentences on what no ECC can confirm, such as which protected bytes are user data. */
  readonly inferred: readonly string[];
  /** Sentences on the bytes and blocks that the config does not account for. */
  readonly unexplained: readonly string[];
  readonly notes: readonly string[];
  readonly preset?: { readonly name: string; readonly parameters: PresetParameters };
}

export interface Detection {
  /** Best first. */
  readonly candidates: readonly Candidate[];
  /** Absent if neither the bytes nor the hints tell it. */
  readonly geometry?: GeometryGuess;
  /** Sentences on what was searched. */
  readonly tried: readonly string[];
  /** Sentences on the dump as a whole: blank, spare missing, already corrected, scrambled. */
  readonly notes: readonly string[];
}

/** Whether the best candidate has a code and gives the data. Bytes that are still scrambled are not the data. */
export function foundCode({ candidates: [best] }: Detection): boolean {
  return best !== undefined && best.confidence !== 'unchecked' && !best.stillScrambled;
}
