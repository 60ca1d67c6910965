import { Malformed } from '../../binary/malformed';

/** A stream that states no size starts with this much room, which doubles as needed. */
const FIRST_ROOM = 1024 * 1024;
/** Shorter copies are quicker byte by byte. */
const BULK_BYTES = 48;

/** What a stream unpacks to, and how many of the input's bytes it took. */
export interface Unpacked {
  readonly output: Uint8Array;
  readonly consumed: number;
}

/** The input and output of an LZ77 stream. Every access is checked. */
export class Block {
  /** Its first `written` bytes are valid. `reserve` may replace it. */
  output: Uint8Array;
  read = 0;
  written = 0;

  constructor(
    readonly input: Uint8Array,
    readonly maxOutput: number,
  ) {
    this.output = new Uint8Array(Math.min(maxOutput, FIRST_ROOM));
  }

  get atEnd(): boolean {
    return this.read >= this.input.length;
  }

  byte(): number {
    if (this.read >= this.input.length) throw new EndsEarly();
    return this.input[this.read++];
  }

  take(count: number): Uint8Array {
    if (count > this.input.length - this.read) throw new EndsEarly();
    return this.input.subarray(this.read, (this.read += count));
  }

  put(byte: number): void {
    this.reserve(1);
    this.output[this.written++] = byte;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.output.set(bytes, this.written);
    this.written += bytes.length;
  }

  /** Copies from the input. */
  literals(count: number): void {
    if (count >= BULK_BYTES) return this.append(this.take(count));
    this.reserve(count);
    for (let i = 0; i < count; i++) this.output[this.written++] = this.byte();
  }

  /** Repeats earlier output. The copy may overlap itself. */
  match(distance: number, length: number): void {
    this.reserve(length);
    if (distance < 1 || distance > this.written) throw new Malformed('A match starts outside the output.');
    const { output, written } = this;
    const end = (this.written += length);
    if (length >= BULK_BYTES && distance >= length)
      output.copyWithin(written, written - distance, end - distance);
    else for (let at = written; at < end; at++) output[at] = output[at - distance];
  }

  result(): Unpacked {
    return { output: this.output.subarray(0, this.written), consumed: this.read };
  }

  reserve(count: number): void {
    if (count > this.output.length - this.written) this.grow(this.written + count);
  }

  private grow(size: number): void {
    if (size > this.maxOutput) throw new TooLong(`It unpacks to more than ${this.maxOutput} bytes.`);
    const larger = new Uint8Array(Math.min(this.maxOutput, Math.max(size, 2 * this.output.length)));
    larger.set(this.output);
    this.output = larger;
  }
}

/** Packed data that is sound as far as it was read, but gives more than its caller allows. */
export class TooLong extends Malformed {}

/** Packed data that is sound as far as it was read, and asks for more input. */
export class EndsEarly extends Malformed {
  constructor() {
    super('The packed data ends early.');
  }
}
