/**
 * The one model. A TOML file, a preset, a painting and a detection all produce it, and one decoder consumes
 * it. It is plain immutable data: undo is a list of configs, and a worker gets one by structured clone.
 *
 * A page is read in this order: erased test on the stored bytes, descramble, gather each codeword, correct,
 * write back, swap, extract.
 */
import type { BitOrder } from '../binary/bits';
import type { Code } from '../codes/types';
import type { DumpForm } from '../input';

export type * from '../codes/types';
export type { BitOrder };
export type { DumpForm };

export interface Geometry {
  /** Main bytes per page. */
  readonly pageSize: number;
  readonly oobSize: number;
  readonly pagesPerBlock: number;
}

/**
 * Bits `[start, end)` of a raw page. Bit 8b + k is the k-th bit of byte b in the layout's `parityOrder` for
 * parity ranges, and in its `messageOrder` for all others.
 */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Message bytes that the encoder supplies but the chip does not store. They are read like stored bytes. */
export interface Fill {
  readonly fill: number;
  readonly bytes: number;
}

export type MessagePart = Range | Fill;

export interface Codeword {
  /** What the code protects, in the order it is fed to the encoder. */
  readonly message: readonly MessagePart[];
  /** Where its parity lies, in order. Bits beyond what the code needs are padding. */
  readonly parity: readonly Range[];
  /** Replaces the layout's code here, as for spare bytes with a protection of their own. */
  readonly code?: Code;
}

/**
 * XORed onto the stored parity. `erased` is whichever mask makes an all-FF codeword valid. Bytes line up
 * with the painted parity bytes, as stored.
 */
export type ParityMask = 'none' | 'erased' | readonly number[];

/**
 * A shift register of `width` bits. One step shifts it right and sets its top bit to the parity of
 * `state & taps`. After `warmUp` steps, each key byte is its low 8 bits, followed by `stepsPerByte` steps.
 */
export interface LfsrKey {
  readonly kind: 'lfsr';
  readonly width: number;
  readonly taps: number;
  readonly warmUp: number;
  readonly stepsPerByte: number;
  /** Reverses the bits of each key byte. */
  readonly reverseBits: boolean;
  /** Page p of the dump starts from `seeds[p % seeds.length]`. */
  readonly seeds: readonly number[];
}

/** Key bytes in rows of `rowLength`. Page p of the dump uses row `p % rows`, repeated as far as needed. */
export interface TableKey {
  readonly kind: 'table';
  readonly bytes: Uint8Array;
  readonly rowLength: number;
  /** The key file that the bytes came from, as the config names it. */
  readonly file?: string;
}

/** Erased codewords are never scrambled. All ranges here are whole bytes. */
export interface Scrambler {
  readonly key: LfsrKey | TableKey;
  /** The key restarts for each stream and runs through its ranges in order. */
  readonly streams: readonly (readonly Range[])[];
  /** Bytes that use up key but are stored plain. */
  readonly exempt: readonly Range[];
  /** When the writer scrambled: `after-ecc` means that a reader descrambles first and corrects second. */
  readonly stage: 'before-ecc' | 'after-ecc';
}

/** A block is bad if, on one of `pages`, one of the marker's stored bytes has fewer than `minOnes` 1 bits. */
export interface BadBlockMarker {
  /** Byte offset in the raw page. */
  readonly offset: number;
  readonly width: number;
  /** Pages of the block; -1 is the last. */
  readonly pages: readonly number[];
  readonly minOnes: number;
}

/** Where to look for an on-flash table of two bits per block. It counts only if it is found. */
export interface BadBlockTable {
  readonly mainSignature: string;
  readonly mirrorSignature: string;
  /** Whether the next two offsets count in the corrected raw page or in its user data. */
  readonly signatureIn: 'page' | 'data';
  readonly signatureOffset: number;
  readonly versionOffset: number;
  /** Offset of the table in the block's user data. */
  readonly tableOffset: number;
  /** How many blocks at the end of the chip are reserved for it. */
  readonly blocks: number;
}

/** Fields of a QNX ETFS transaction, appended to each page's user data. */
export interface EtfsFields {
  readonly fid: Range;
  readonly cluster: Range;
  readonly nclusters: Range;
  readonly sequence: Range;
}

export interface Layout {
  readonly name: string;
  readonly geometry: Geometry;
  /** Without one, codewords that name no code of their own are unchecked. */
  readonly code?: Code;
  readonly codewords: readonly Codeword[];
  readonly messageOrder: BitOrder;
  readonly parityOrder: BitOrder;
  readonly invertMessage: boolean;
  readonly invertParity: boolean;
  /** Padding bits before the parity. Parity that this pushes past the painted end counts as lost. */
  readonly parityShift: number;
  readonly parityMask: ParityMask;
  /** What a page exports, in order. Independent of the messages: it may hold unprotected bytes. */
  readonly user: readonly Range[];
  /** What an export with spare appends. If empty, every byte of the page that holds no user data. */
  readonly spare: readonly Range[];
  /** Pairs of byte offsets that change places after correction. */
  readonly swaps: readonly (readonly [number, number])[];
  readonly scrambler?: Scrambler;
  /** The most zero bits that an erased codeword may have. The code's t if absent. */
  readonly erasedThreshold?: number;
  /** Bytes that may be written in a codeword that is otherwise erased. */
  readonly erasedIgnores: readonly Range[];
  readonly marker?: BadBlockMarker;
  readonly badBlockTable?: BadBlockTable;
  readonly etfs?: EtfsFields;
  /** Whether an uncorrectable codeword stops a partition from being exported. */
  readonly strict: boolean;
}

export interface Partition {
  readonly name: string;
  /** In blocks of its own layout's geometry. */
  readonly startBlock: number;
  /** Inclusive; -1 is the end of the dump. */
  readonly endBlock: number;
  /** The name of one of the config's layouts. */
  readonly layout: string;
}

/** Blocks that the user has judged, whatever their markers say. */
export interface BlockOverrides {
  readonly bad: readonly number[];
  readonly good: readonly number[];
}

export interface Config {
  readonly layouts: readonly Layout[];
  /** They may overlap, and need not cover the dump. */
  readonly partitions: readonly Partition[];
  /** Only the settings that have a config key. */
  readonly form?: DumpForm;
  readonly blockOverrides?: BlockOverrides;
}
