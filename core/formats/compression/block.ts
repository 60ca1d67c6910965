import { Malformed } from '../../binary/malformed';

/** The input and output of one block of an LZ77 stream. Every access is checked. */
export class Block {
  private readonly output: Uint8Array;
  private read = 0;
  private written = 0;

  constructor(
    private readonly input: Uint8Array,
    maxOutput: number,
  ) {
    this.output = new Uint8Array(maxOutput);
  }

  byte(): number {
    if (this.read >= this.input.length) throw new Malformed('The input ends early');
    return this.input[this.read++];
  }

  literals(count: number): void {
    this.reserve(count);
    for (let i = 0; i < count; i++) this.output[this.written++] = this.byte();
  }

  /** Repeats earlier output. The copy may overlap itself. */
  match(distance: number, length: number): void {
    this.reserve(length);
    if (distance > this.written) throw new Malformed('A match starts before the output');
    for (let i = 0; i < length; i++, this.written++)
      this.output[this.written] = this.output[this.written - distance];
  }

  result(): Uint8Array {
    return this.output.subarray(0, this.written);
  }

  private reserve(count: number): void {
    if (count > this.output.length - this.written) throw new Malformed('The output is too long');
  }
}
