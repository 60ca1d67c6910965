import type { Gap } from '../input';
import type { Row } from './lines';

export interface Placement {
  /** Offsets in the section. */
  readonly missing: readonly Gap[];
  /** Rows without addresses do not add up, so none of them has a known place. */
  readonly unplaced: boolean;
}

/** The rows of one page's data, or of its OOB. */
export class Section {
  private readonly addressed = new Map<number, readonly number[] | undefined>();
  /** An intact row's bytes, or how many bytes a stretch of garbled rows seems to have had. */
  private readonly sequence: (readonly number[] | number)[] = [];
  /** Roughly. */
  bytesSeen = 0;

  constructor(
    readonly size: number,
    private readonly rowBytes: number,
  ) {}

  /** Adds a row that says where it belongs. Two that disagree on a place cancel out. */
  addAt(offset: number, { bytes: printed, length }: Row): void {
    this.bytesSeen += length;
    // `mtd dump` fills a short last row with what follows it in memory.
    const bytes = printed?.slice(0, this.size - offset);
    const isWhole = length === this.rowBytes || length === this.size - offset;
    if (!bytes || offset % this.rowBytes !== 0 || !isWhole) return;
    const agrees =
      !this.addressed.has(offset) || this.addressed.get(offset)?.every((byte, i) => byte === bytes[i]);
    this.addressed.set(offset, agrees ? bytes : undefined);
  }

  /** Adds a row whose place follows only from the rows around it. */
  append({ bytes, length }: Row): void {
    this.bytesSeen += length;
    const { sequence } = this;
    if (sequence.length > this.size) return;
    const isShortLast = length === this.size % this.rowBytes;
    const last = sequence.at(-1);
    if (bytes && (length === this.rowBytes || isShortLast)) sequence.push(bytes);
    else if (typeof last === 'number') sequence[sequence.length - 1] = last + length;
    else sequence.push(length);
  }

  /** Writes the rows whose place is certain. */
  placeInto(target: Uint8Array): Placement {
    const rowCount = Math.ceil(this.size / this.rowBytes);
    const rows =
      this.addressed.size > 0
        ? Array.from({ length: rowCount }, (_, row) => this.addressed.get(row * this.rowBytes))
        : this.rowsInSequence(rowCount);
    if (!rows) return { missing: [{ start: 0, end: this.size }], unplaced: true };

    const missing: Gap[] = [];
    rows.forEach((bytes, row) => {
      const start = row * this.rowBytes;
      const end = Math.min(this.size, start + this.rowBytes);
      if (bytes?.length === end - start) target.set(bytes, start);
      else addGap(missing, { start, end });
    });
    return { missing, unplaced: false };
  }

  /** If the intact rows alone fill the section, what looked garbled was noise. Otherwise it must fill the rest. */
  private rowsInSequence(rowCount: number): (readonly number[] | undefined)[] | undefined {
    const intact = this.sequence.filter((item) => typeof item !== 'number');
    if (intact.length === rowCount) return intact;
    if (this.bytesSeen > 2 * this.size) return undefined;
    const rows = this.sequence.flatMap((item) =>
      typeof item === 'number' ? Array.from<undefined>({ length: this.rowsIn(item) }) : [item],
    );
    return rows.length === rowCount ? rows : undefined;
  }

  /** Less than half a row may as well be noise, so it stands for none. */
  private rowsIn(garbledBytes: number): number {
    return Math.round(garbledBytes / this.rowBytes);
  }
}

/** Appends to gaps in ascending order, joining those that touch. */
export function addGap(gaps: Gap[], gap: Gap): void {
  const last = gaps.at(-1);
  if (last?.end === gap.start) gaps[gaps.length - 1] = { start: last.start, end: gap.end };
  else if (gap.end > gap.start) gaps.push(gap);
}
