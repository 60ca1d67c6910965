/**
 * Each layer above the raw dump is a volume: the corrected chip, a partition, a UBI volume, a file. A volume reads
 * its bytes from the layer below, and can say where each one came from:
 *
 *     file        |--- decoded ---|- hole -|-- copied --|- lost -|
 *                   \           /          /            /
 *     partition   ....|- zlib -|..........|------------|............
 *
 * So whoever holds a range can follow it down to the codewords that protect it, and to the bytes of the dump.
 */
import type { ByteSource } from '../source';

export interface Extent {
  readonly offset: number;
  readonly length: number;
}

interface Stored {
  readonly length: number;
  /** In the layer below. */
  readonly offset: number;
  /** What a checksum over these bytes says, if they have one. It overrules what the layers below say. */
  readonly checksum?: 'holds' | 'fails';
}

/** Byte for byte from the layer below. */
export interface CopiedRun extends Stored {
  readonly kind: 'copied';
  /** Other bytes claim the same place and may be the newer. No checksum lifts that. */
  readonly isDoubtful?: boolean;
}

/** Part of a unit that is stored in another form, such as a zlib block. Each byte depends on all that is stored. */
export interface DecodedRun extends Stored {
  readonly kind: 'decoded';
  readonly codec: string;
  readonly storedLength: number;
  /** Of the whole unit once it is unpacked. The run starts `skip` bytes into that. */
  readonly unitLength: number;
  /** The format does not state the unit's length, so `unitLength` is only the most that it may have. */
  readonly isUnitBound?: boolean;
  readonly skip: number;
}

/** Bytes that are stored nowhere because their value is known, as in a sparse file. */
export interface HoleRun {
  readonly kind: 'hole';
  readonly length: number;
}

/** Bytes whose value is not known. They read as filler. */
export interface LostRun {
  readonly kind: 'lost';
  readonly length: number;
  /** The bytes of the layer below that should have held them, or led to them. */
  readonly cause?: Extent;
}

export type Run = CopiedRun | DecodedRun | HoleRun | LostRun;

/** In bytes of the volume. Each is 0 where it is unknown or has no meaning, as for a file. */
export interface VolumeShape {
  /** Of an erase block. */
  readonly blockSize: number;
  readonly pageSize: number;
}

/** Reading or asking past the end throws RangeError. */
export interface Volume extends ByteSource, VolumeShape {
  /** Another volume, or at the bottom the raw dump. */
  readonly below: Volume | ByteSource;
  /** The pages' spare bytes, if they have any. Page n here belongs to page n of this volume. */
  readonly spare?: Volume;
  /** The runs that make up a range, in order. Their lengths add up to `length`. */
  origin(offset: number, length: number): Run[];
}

export function isVolume(layer: ByteSource): layer is Volume {
  return 'origin' in layer;
}

export function assertWithin({ size }: ByteSource, offset: number, length: number): void {
  if (!(offset >= 0 && length >= 0 && offset + length <= size)) {
    throw new RangeError(`Cannot read ${length} bytes at ${offset} of ${size}`);
  }
}

/** `length` bytes of a run, from `start` bytes into it. */
export function cutRun(run: Run, start: number, length: number): Run {
  if (length === run.length) return run;
  if (run.kind === 'copied') return { ...run, offset: run.offset + start, length };
  if (run.kind === 'decoded') return { ...run, skip: run.skip + start, length };
  return { ...run, length };
}
