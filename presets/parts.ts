/** The pieces that most controllers' layouts are made of. Offsets and lengths are in bytes. */
import type { BchCode, Codeword, Layout, Range } from '../core/layout/model';
import { byteRange, sliceStream } from '../core/layout/ranges';
import type { Chip, EccMode, EccNeed } from './controller';

export const LSB_FIRST = { messageOrder: 'lsb', parityOrder: 'lsb' } as const;

/** Spare bytes that Linux keeps free for the bad-block marker. */
export const MARKER_BYTES = 2;

export const HAMMING_BYTES = 3;

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** `first`, `first + stride`, and so on up to `last`. */
export function sequence(first: number, last: number, stride = 1): number[] {
  return times(Math.floor((last - first) / stride) + 1, (index) => first + index * stride);
}

export function bytesAt(start: number, length: number): Range {
  return byteRange(start, start + length);
}

export function bch(t: number, poly: number): BchCode {
  return { kind: 'bch', t, poly };
}

export function bchBytes(m: number, t: number): number {
  return Math.ceil((m * t) / 8);
}

export function roundUpToEven(count: number): number {
  return count + (count % 2);
}

export function stepCount({ pageSize }: Chip, { step }: Pick<EccNeed, 'step'>): number {
  return pageSize / step;
}

interface ModeFamily {
  readonly kind: EccMode['kind'];
  readonly step: number;
  readonly strengths: readonly number[];
  /** Spare bytes that each step uses up. */
  cost(strength: number): number;
  /** Spare bytes that the page needs besides. */
  readonly reserved?: number;
}

/** A mode for each strength, or none if the step does not divide the page. */
export function modesOf(chip: Chip, { kind, step, strengths, cost, reserved = 0 }: ModeFamily): EccMode[] {
  if (chip.pageSize % step !== 0) return [];
  return strengths.map((strength) => ({
    kind,
    step,
    strength,
    leastOob: Math.ceil(stepCount(chip, { step }) * cost(strength)) + reserved,
  }));
}

type Positions = Pick<Layout, 'codewords' | 'user'>;

/** The data lies in one piece, and `spareOf` places each step's parity and protected spare bytes. */
export function contiguous(
  chip: Chip,
  ecc: EccNeed,
  spareOf: (index: number) => Partial<Codeword> & Pick<Codeword, 'parity'>,
): Positions {
  return {
    user: [bytesAt(0, chip.pageSize)],
    codewords: times(stepCount(chip, ecc), (index) => {
      const { message = [], parity } = spareOf(index);
      return { message: [bytesAt(index * ecc.step, ecc.step), ...message], parity };
    }),
  };
}

/** Contiguous data, with each step's parity `pitch` bytes after the last one's, from spare byte `start`. */
export function parityFrom(
  chip: Chip,
  ecc: EccNeed,
  start: number,
  length: number,
  pitch = length,
): Positions {
  return contiguous(chip, ecc, (index) => ({
    parity: [bytesAt(chip.pageSize + start + index * pitch, length)],
  }));
}

/** Contiguous data, with the parity packed against the end of the spare area. */
export function parityAtEnd(chip: Chip, ecc: EccNeed, length: number): Positions {
  return parityFrom(chip, ecc, chip.oobSize - stepCount(chip, ecc) * length, length);
}

/** Contiguous data, with the parity dealt out over the spare bytes `[start, end)` of `slots`. */
export function parityInSlots(
  chip: Chip,
  ecc: EccNeed,
  length: number,
  slots: readonly (readonly [number, number])[],
): Positions {
  const ranges = slots.map(([start, end]) => byteRange(chip.pageSize + start, chip.pageSize + end));
  return contiguous(chip, ecc, (index) => ({ parity: sliceBytes(ranges, index * length, length) }));
}

/** `length` bytes from byte `start` of the stream that `ranges` spell out. */
export function sliceBytes(ranges: readonly Range[], start: number, length: number): Range[] {
  return sliceStream(ranges, start * 8, (start + length) * 8);
}

/** Data, free bytes, parity and padding, one after the other. */
export interface Chunk {
  readonly data: number;
  readonly free?: number;
  /** How many of the free bytes the code covers. All if absent. */
  readonly protectedFree?: number;
  readonly parity: number;
  readonly padding?: number;
}

/** Chunks back to back in `stream`, which is by default the page from its start. */
export function backToBack(
  chunks: readonly Chunk[],
  stream: readonly Range[] = [byteRange(0, Infinity)],
): Positions & Pick<Layout, 'spare'> {
  let next = 0;
  const placed = chunks.map(({ data, free = 0, protectedFree = free, parity, padding = 0 }) => {
    const start = next;
    next += data + free + parity + padding;
    return {
      user: sliceBytes(stream, start, data),
      spare: sliceBytes(stream, start + data, free),
      message: sliceBytes(stream, start, data + protectedFree),
      parity: sliceBytes(stream, start + data + free, parity),
    };
  });
  return {
    codewords: placed.map(({ message, parity }) => ({ message, parity })),
    user: placed.flatMap(({ user }) => user),
    spare: placed.flatMap(({ spare }) => spare),
  };
}
