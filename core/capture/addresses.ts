import type { Line, Row } from './lines';

export type LineHandler = (line: Line, lineNumber: number) => void;

const MAX_HELD_LINES = 1024;

/**
 * Passes lines on, but garbles each row whose address fits neither the row before nor the row after. One wrong
 * digit would otherwise put its bytes in another row's place.
 */
export class AddressCheck {
  private expected: number | undefined;
  private doubted: { row: Row; address: number; lineNumber: number } | undefined;
  private readonly held: [Line, number][] = [];

  /** CFE counts the rows of the OOB from `pageSize` on. */
  constructor(
    private readonly next: LineHandler,
    private readonly pageSize: number,
  ) {}

  add(line: Line, lineNumber: number): void {
    const address = line.kind === 'row' ? line.address : undefined;
    if (line.kind !== 'row' || address !== undefined || this.held.length > MAX_HELD_LINES)
      this.flush(address);
    if (line.kind === 'page') this.expected = line.address;
    if (line.kind === 'oob') this.expected = line.isCfe ? this.pageSize : 0;

    if (line.kind !== 'row' || address === undefined) {
      if (this.doubted) this.held.push([line, lineNumber]);
      else this.next(line, lineNumber);
    } else if (address === this.expected) this.accept(line, address, lineNumber);
    else this.doubted = { row: line, address, lineNumber };
  }

  /** Settles the row in doubt, given the address of the row after it. */
  flush(nextAddress?: number): void {
    if (!this.doubted) return;
    const { row, address, lineNumber } = this.doubted;
    this.doubted = undefined;
    if (nextAddress === address + span(row)) this.accept(row, address, lineNumber);
    else {
      this.next({ kind: 'row', label: row.label, length: row.length }, lineNumber);
      if (this.expected !== undefined) this.expected += span(row);
    }
    for (const [line, number] of this.held.splice(0)) this.next(line, number);
  }

  private accept(row: Row, address: number, lineNumber: number): void {
    this.expected = address + span(row);
    this.next(row, lineNumber);
  }
}

function span({ length }: Row): number {
  return length > 8 ? 16 : 8;
}
