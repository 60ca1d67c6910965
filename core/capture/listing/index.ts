/** Turns a listing of plain bytes back into them. Unlike a capture of pages, it says nothing of their geometry. */
import { InputError } from '../../errors';
import type { Gap } from '../../input';
import { addGap } from '../section';
import { LineSplitter, looksLikeText, printableLine } from '../text';
import { listingForm } from './forms';
import type { ListingForm } from './types';

const SURVEYED_LINES = 4096;
/** A longer stretch without rows is no loss on a line, but another command's output. */
const LONGEST_GAP = 1024 * 1024;
/** Records count from a load address, which is a multiple of this. */
const LOAD_ALIGNMENT = 16 * 1024 * 1024;
const FILL_BYTES = 256 * 1024;
const MISSING = new TextEncoder().encode('<MISSING BYTES!>');
const ERASED = Uint8Array.of(0xff);

interface Row {
  readonly address: number;
  readonly bytes: Uint8Array;
  readonly line: number;
  /** A `*` came before it, so the last row repeats up to this one. */
  readonly followsRepeat: boolean;
}

export function findListing(head: Uint8Array): ListingForm | undefined {
  const splitter = new LineSplitter();
  const lines = splitter.write(head);
  // A text of one endless line is cut where any form has whole bytes.
  const rest = splitter.finish();
  const whole = lines.length > 0 ? lines : [rest.slice(0, rest.length - (rest.length % 12))];
  const surveyed = whole
    .slice(0, SURVEYED_LINES)
    .map(printableLine)
    .filter((line) => line !== '');
  const trial = listingForm(surveyed);
  if (!trial || !looksLikeText(head)) return undefined;
  // A log that a chip stores may quote some rows. A form keeps state as it reads, so the result is a new one.
  const isRow = surveyed.map((line) => trial.read(line) !== undefined);
  return 2 * isRow.filter(Boolean).length > isRow.length - isRow.indexOf(true)
    ? listingForm(surveyed)
    : undefined;
}

/** An InputError's message continues the words "cannot read this listing:". */
export class ListingParser {
  readonly gaps: Gap[] = [];
  /** The line after the first gap. */
  firstFaultyLine?: number;
  private readonly splitter = new LineSplitter();
  private line = 0;
  private size = 0;
  private base?: number;
  private last: Uint8Array = new Uint8Array();
  private isRepeating = false;
  /** A row is written once the next has confirmed its address and its length. */
  private held?: Row;

  constructor(
    private readonly form: ListingForm,
    private readonly store: (bytes: Uint8Array) => void,
  ) {}

  write(chunk: Uint8Array): void {
    for (const text of this.splitter.write(chunk)) this.addLine(text);
  }

  finish(): void {
    this.addLine(this.splitter.finish());
    if (
      this.held &&
      (this.base === undefined || this.held.followsRepeat || this.isNext(this.held) || this.form.isSparse)
    )
      this.place(this.held);
    else if (this.held?.bytes.length) this.lose(this.held.bytes.length, this.held.line);
    if (this.size === 0) throw new InputError('none of its rows can be placed');
  }

  private addLine(text: string): void {
    this.line++;
    const { form, held, line } = this;
    const found = form.read(printableLine(text));
    if (found === 'repeat') this.isRepeating = true;
    // Among addressed rows, the next address shows what a garbled one took along.
    if (found === 'garbled' && (form.isSparse || form.isBare))
      throw new InputError(`line ${line} is garbled. Copy it again`);
    if (typeof found !== 'object') return;
    const address = found.address ?? (held ? held.address + held.bytes.length : 0);
    const row = { address, bytes: found.bytes, line, followsRepeat: this.isRepeating };
    [this.held, this.isRepeating] = [row, false];
    if (held) this.settle(held, row);
  }

  private isNext({ address }: Row): boolean {
    return address - (this.base ?? NaN) === this.size;
  }

  private settle(row: Row, next: Row): void {
    const { rowBytes = row.bytes.length, isSparse } = this.form;
    const room = next.address - row.address;
    if (this.form.isBare && row.bytes.length !== rowBytes)
      throw new InputError(
        `line ${row.line} has ${row.bytes.length} bytes where the others have ${rowBytes}. Copy it again`,
      );
    // hexdump pads the last word, and then gives the true end.
    if (next.bytes.length === 0 && room > 0 && room < row.bytes.length && !next.followsRepeat)
      return this.place({ ...row, bytes: row.bytes.subarray(0, room) });
    const isPlaced = room === row.bytes.length || this.isNext(row) || row.followsRepeat || next.followsRepeat;
    if (isSparse || (isPlaced && (row.bytes.length === rowBytes || room === row.bytes.length)))
      this.place(row);
    else if (this.base === undefined && room > 0 && room <= 4 * rowBytes) this.base = row.address;
  }

  private place({ address, bytes, line, followsRepeat }: Row): void {
    this.base ??= this.form.isSparse ? address - (address % LOAD_ALIGNMENT) : address;
    const skipped = address - this.base - this.size;
    if (skipped < 0 || (skipped > LONGEST_GAP && !followsRepeat && !this.form.isSparse)) {
      throw new InputError(
        `its addresses start anew at line ${line}. Save each listing as a file of its own, and name them in order`,
      );
    }
    if (followsRepeat && this.last.length > 0) this.fill(skipped, this.last);
    else if (this.form.isSparse) this.fill(skipped, ERASED);
    else if (skipped > 0) this.lose(skipped, line);
    this.store(bytes);
    this.size += bytes.length;
    this.last = bytes;
  }

  private lose(length: number, line: number): void {
    this.firstFaultyLine ??= line;
    addGap(this.gaps, { start: this.size, end: this.size + length });
    this.fill(length, MISSING);
  }

  private fill(length: number, pattern: Uint8Array): void {
    const tile = new Uint8Array(Math.min(length, FILL_BYTES - (FILL_BYTES % pattern.length)));
    for (let at = 0; at < tile.length; at++) tile[at] = pattern[at % pattern.length];
    for (let done = 0; done < length; done += tile.length) this.store(tile.subarray(0, length - done));
    this.size += length;
  }
}
