import { hasSignature, signatureFlips } from '../../binary/bytes';
import type { Layout } from '../../layout/model';
import { byteRange, subtract } from '../../layout/ranges';
import { type BlockStatus, type CorrectedChip, health } from '../../volume';

const MOST_SIGNATURE_FLIPS = 2;
/** Tables at a chip's end are looked for in this many blocks, which leaves room for bad ones behind them. */
const END_BLOCKS = 32;

/** What a scheme reads its table from: the corrected data of physical blocks. */
export class TableReader {
  readonly blockCount: number;
  /** In bytes of user data. */
  readonly blockSize: number;
  readonly pageSize: number;
  private readonly volume;

  constructor(
    private readonly chip: CorrectedChip,
    private readonly layout: Layout,
  ) {
    this.volume = chip.volume(layout);
    ({ blockSize: this.blockSize, pageSize: this.pageSize } = this.volume);
    this.blockCount = Math.floor(this.volume.size / this.blockSize);
  }

  /** Fewer bytes where the dump ends. */
  read(block: number, length: number, offset = 0): Uint8Array {
    const start = Math.min(this.volume.size, block * this.blockSize + offset);
    const bytes = new Uint8Array(Math.min(length, this.volume.size - start));
    this.volume.read(start, bytes);
    return bytes;
  }

  /** Whether the dump has these bytes, and no code fails on them. */
  isReadable(block: number, length: number, offset = 0): boolean {
    const start = block * this.blockSize + offset;
    if (start + length > this.volume.size) return false;
    return health(this.volume, start, length).ranges.every(
      ({ state }) => state !== 'failed' && state !== 'lost',
    );
  }

  /** Whether a block starts with these bytes. */
  starts(block: number, magic: string): boolean {
    return block >= 0 && hasSignature(this.read(block, magic.length), 0, magic);
  }

  /** Where in a block's first page the free bytes lie depends on the controller, and no code need cover them. */
  hasSpareSignature(block: number, signature: string): boolean {
    const { raw } = this.chip.reader(this.layout).decoded(block * this.layout.geometry.pagesPerBlock);
    const spare = subtract([byteRange(0, raw.length)], this.layout.user);
    return spare.some(({ start, end }) => {
      const bytes = raw.subarray(start >> 3, end >> 3);
      return bytes.some((_, at) => signatureFlips(bytes, at, signature) <= MOST_SIGNATURE_FLIPS);
    });
  }

  get hasSpare(): boolean {
    return this.layout.geometry.oobSize > 0;
  }

  status(block: number): BlockStatus {
    return this.chip.judge(this.layout).status(block);
  }

  /** From the last block down to `lowest`. */
  fromEnd(lowest = this.blockCount - END_BLOCKS): number[] {
    return Array.from({ length: this.blockCount - Math.max(0, lowest) }, (_, i) => this.blockCount - 1 - i);
  }
}

/** A logical block for which the table names no physical one. */
export const UNMAPPED = -1;

interface Found {
  /** The blocks of the copies that count. */
  readonly tableBlocks: readonly number[];
  /** Those of copies that are recognised but unsound. */
  readonly brokenBlocks: readonly number[];
}

export type RemapTable = Found &
  (
    | {
        /** The physical block of each logical one. */
        readonly blocks: readonly number[];
        /** How many of the last ones the device keeps to itself, so that no open-ended partition has them. */
        readonly hidden?: number;
      }
    /** Blocks to step over, in partitions that count physical blocks. */
    | { readonly skipped: readonly number[] }
    /** It completes "The table cannot be used: …". */
    | { readonly broken: string }
  );

export interface RemapScheme {
  /** As reports name it. */
  readonly name: string;
  readonly title: string;
  /** It runs on every dump, so it reads only a few pages unless it sees its signature. */
  find(chip: TableReader): RemapTable | undefined;
}

/** Whether each logical block has a physical one of its own on the chip. */
export function isOneToOne(blocks: readonly number[], { blockCount }: TableReader): boolean {
  const mapped = blocks.filter((block) => block !== UNMAPPED);
  return new Set(mapped).size === mapped.length && mapped.every((block) => block >= 0 && block < blockCount);
}
