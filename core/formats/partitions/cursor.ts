import { outputPageSize, verdictsPerPage } from '../../layout/layout';
import { joinBytes } from '../bytes';
import { anyUncorrectable } from '../../volume';
import type { Chip } from './chip';
import type { Place, Sighting, TableKind } from './types';

/** Knows one kind of table. It is called wherever one of its signatures starts, or at each page or block. */
export interface Finder {
  readonly at: readonly string[] | 'page' | 'block';
  find(cursor: Cursor): Sighting[];
}

/** A position in a block's user data. Reading on from it steps over bad blocks, as boot loaders do. */
export class Cursor {
  /** Bytes read and unpacked from here, by which a search bounds its effort. */
  spent = 0;
  /** The blocks that follow on from here as far as they were needed, and where each starts. */
  private readonly path: { block: number; start: number; end: number }[] = [];

  constructor(
    readonly chip: Chip,
    readonly block: number,
    readonly offset: number,
  ) {}

  /** `length` bytes from `from` on, or as many as there are. `from` may reach back within the block. */
  readonly read = (from: number, length: number): Uint8Array => {
    const pieces = this.pieces(from, length).map(({ block, start, end }) =>
      this.chip.decoded(block).user.subarray(start, end),
    );
    const bytes = pieces.length === 1 ? pieces[0] : joinBytes(pieces);
    this.spent += bytes.length;
    return bytes;
  };

  moved(by: number): Cursor {
    return new Cursor(this.chip, this.block, this.offset + by);
  }

  /** Describes the `length` bytes from here. `checksum` is whether theirs holds, if they have one. */
  place(kind: TableKind, description: string, length: number, checksum?: boolean): Place {
    const layout = this.chip.layoutAt(this.block);
    const pageBytes = outputPageSize(layout);
    const inBlock =
      Math.floor(this.offset / pageBytes) * layout.geometry.pageSize + (this.offset % pageBytes);
    const damaged = !this.chip.isGood(this.block) || !(checksum ?? this.decodes(length));
    const integrity = damaged ? 'damaged' : checksum ? 'verified' : 'unchecked';
    return {
      kind,
      block: this.block,
      offset: this.block * this.chip.blockSize + inBlock,
      description,
      integrity,
    };
  }

  private decodes(length: number): boolean {
    return this.pieces(0, length).every(({ block, start, end }) => {
      const layout = this.chip.layoutAt(block);
      const [pageBytes, perPage] = [outputPageSize(layout), verdictsPerPage(layout)];
      const [first, last] = [Math.floor(start / pageBytes), Math.ceil(end / pageBytes)];
      return !anyUncorrectable(this.chip.decoded(block).verdicts.subarray(first * perPage, last * perPage));
    });
  }

  /** The bytes `[start, end)` of each block that a read takes. */
  private pieces(from: number, length: number): { block: number; start: number; end: number }[] {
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
      if (block >= chip.blockCount) return;
      const layout = chip.layoutAt(block);
      const size = outputPageSize(layout) * layout.geometry.pagesPerBlock;
      if (size === 0) return;
      path.push({ block, start, end: start + size });
    }
  }
}
