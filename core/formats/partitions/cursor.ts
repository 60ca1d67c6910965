import { concatUint8Arrays } from 'uint8array-extras';
import { outputPageSize } from '../../layout/layout';
import { health } from '../../volume';
import type { Cursor, Place } from '../model/table';
import type { Chip } from './chip';

/** Bytes `[start, end)`, of a block or of the path. */
interface Piece {
  readonly block: number;
  readonly start: number;
  readonly end: number;
}

export class ChipCursor implements Cursor {
  /** Bytes read and unpacked from here, by which a search bounds its effort. */
  spent = 0;
  /** The blocks that follow on from here, as far as they were needed. */
  private readonly path: Piece[] = [];

  /** `kind` is that of the table which is looked for. */
  constructor(
    readonly chip: Chip,
    readonly block: number,
    readonly offset: number,
    private readonly kind = '',
  ) {}

  readonly read = (from: number, length: number): Uint8Array => {
    const pieces = this.pieces(from, length).map(({ block, start, end }) =>
      this.chip.data(block).subarray(start, end),
    );
    const bytes = pieces.length === 1 ? pieces[0] : concatUint8Arrays(pieces);
    this.spent += bytes.length;
    return bytes;
  };

  readonly charge = (bytes: number): void => {
    this.spent += bytes;
  };

  moved(by: number): Cursor {
    return new ChipCursor(this.chip, this.block, this.offset + by, this.kind);
  }

  place(description: string, length: number, checksum?: boolean): Place {
    const { chip, kind } = this;
    // A cursor that was moved may lie in a later block than it counts from.
    const { block, start } = this.pieces(0, 1).at(0) ?? { block: this.block, start: this.offset };
    const layout = chip.layoutAt(block);
    const pageBytes = outputPageSize(layout);
    const inBlock = Math.floor(start / pageBytes) * layout.geometry.pageSize + (start % pageBytes);
    const damaged = !chip.isGood(block) || !(checksum ?? this.decodes(length));
    const integrity = damaged ? 'damaged' : checksum ? 'verified' : 'unchecked';
    return { kind, block, offset: block * chip.blockSize + inBlock, description, integrity };
  }

  private decodes(length: number): boolean {
    return this.pieces(0, length).every(({ block, start, end }) => {
      const { state } = health(this.chip.blockVolume(block), start, end - start);
      return state !== 'failed' && state !== 'lost';
    });
  }

  /** What a read takes from each block. */
  private pieces(from: number, length: number): Piece[] {
    const first = Math.max(0, this.offset + from);
    const last = this.offset + from + length;
    this.extendPath(last);
    return this.path
      .filter(({ start, end }) => end > first && start < last)
      .map(({ block, start, end }) => ({
        block,
        start: Math.max(first, start) - start,
        end: Math.min(last, end) - start,
      }));
  }

  private extendPath(reach: number): void {
    const { chip, path } = this;
    for (let start; (start = path.at(-1)?.end ?? 0) < reach;) {
      let block = (path.at(-1)?.block ?? this.block - 1) + 1;
      // A block that looks bad and yet holds a table suggests a wrong marker, so nothing is skipped after one.
      while (block > this.block && block < chip.blockCount && !chip.isGood(block) && chip.isGood(this.block))
        block++;
      const size = block < chip.blockCount ? chip.sizeOf(block) : 0;
      if (size === 0) return;
      path.push({ block, start, end: start + size });
    }
  }
}
