import type { Hash } from 'node:crypto';
import type { PendingFile } from '../output/pending-file';

const FLUSH_BYTES = 1024 * 1024;
const MAX_DIGITS = 16;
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
    for (let i = 0; i < piece.length; i++) bytes[length + i] = piece[i];
    this.length += piece.length;
    return this;
  }

  number(value: number): this {
    this.reserve(MAX_DIGITS);
    for (let bound = 10; value >= bound; bound *= 10) this.length++;
    let at = this.length++;
    do {
      const rest = Math.floor(value / 10);
      this.bytes[at--] = ZERO + (value - rest * 10);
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

export function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}
