import type { Hash } from 'node:crypto';
import type { PendingFile } from '../output/pending-file';

const FLUSH_BYTES = 1024 * 1024;
const MAX_DIGITS = 16;
/** Shorter pieces are quicker byte by byte. */
const BULK_BYTES = 48;
const ZERO = 0x30;

/** Builds a file of millions of lines from bytes and whole numbers, several times faster than from strings. */
export class TextBuffer {
  private bytes = new Uint8Array(64 * 1024);
  private length = 0;

  /** Bytes that have reached the file. */
  flushed = 0;

  constructor(
    readonly file: PendingFile,
    readonly hash?: Hash,
  ) {}

  text(piece: Uint8Array): this {
    this.reserve(piece.length);
    const { bytes, length } = this;
    if (piece.length >= BULK_BYTES) bytes.set(piece, length);
    else for (let i = 0; i < piece.length; i++) bytes[length + i] = piece[i];
    this.length += piece.length;
    return this;
  }

  /** One ASCII character, by its code. */
  character(code: number): this {
    this.reserve(1);
    this.bytes[this.length++] = code;
    return this;
  }

  number(value: number): this {
    if (value < 10) return this.character(ZERO + value);
    this.reserve(MAX_DIGITS);
    const { bytes } = this;
    let at = this.length;
    for (let bound = 10; value >= bound; bound *= 10) at++;
    this.length = at + 1;
    do {
      // Dividing whole numbers is several times as fast, where they fit.
      const rest = value < 2 ** 31 ? ((value | 0) / 10) | 0 : Math.floor(value / 10);
      bytes[at--] = ZERO + (value - rest * 10);
      value = rest;
    } while (value > 0);
    return this;
  }

  get isFull(): boolean {
    return this.length >= FLUSH_BYTES;
  }

  async flush(): Promise<void> {
    const text = this.bytes.subarray(0, this.length);
    this.hash?.update(text);
    await this.file.append(text);
    this.flushed += text.length;
    this.length = 0;
  }

  private reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const grown = new Uint8Array(2 * (this.length + more));
    grown.set(this.bytes);
    this.bytes = grown;
  }
}

/** Node takes short ones from a pool, where a `TextEncoder` would allocate for each. */
export function utf8(text: string): Uint8Array {
  return Buffer.from(text);
}
