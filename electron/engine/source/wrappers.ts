/** Sources that rearrange other sources. They trust their caller to stay within `size`. */
import type { ByteSource } from '../../../core/source';

export function sliceSource(inner: ByteSource, start: number, size: number): ByteSource {
  return { size, read: (offset, into) => inner.read(start + offset, into) };
}

export function concatSource(parts: readonly ByteSource[], size: number): ByteSource {
  return {
    size,
    read(offset, into) {
      let partStart = 0;
      for (const part of parts) {
        const from = Math.max(offset, partStart);
        const to = Math.min(offset + into.length, partStart + part.size);
        if (from < to) part.read(from - partStart, into.subarray(from - offset, to - offset));
        partStart += part.size;
      }
    },
  };
}

/** Reverses the bytes of each word. `inner` holds whole words up to `size`. */
export function swapSource(inner: ByteSource, bits: 16 | 32, size: number): ByteSource {
  const wordBytes = bits / 8;
  const word = new Uint8Array(wordBytes);

  function readWords(offset: number, into: Uint8Array): void {
    inner.read(offset, into);
    const view = Buffer.from(into.buffer, into.byteOffset, into.length);
    if (bits === 16) view.swap16();
    else view.swap32();
  }

  function readWithinWord(offset: number, into: Uint8Array): void {
    const within = offset % wordBytes;
    readWords(offset - within, word);
    into.set(word.subarray(within, within + into.length));
  }

  return {
    size,
    read(offset, into) {
      const head = Math.min(into.length, (wordBytes - (offset % wordBytes)) % wordBytes);
      const tailStart = into.length - ((into.length - head) % wordBytes);
      if (head > 0) readWithinWord(offset, into.subarray(0, head));
      if (tailStart > head) readWords(offset + head, into.subarray(head, tailStart));
      if (tailStart < into.length) readWithinWord(offset + tailStart, into.subarray(tailStart));
    },
  };
}

/** Takes `turns[i]` bytes from each part i in turn, round after round: data and OOB, or the pages of dies. */
export function interleaveSource(
  parts: readonly ByteSource[],
  turns: readonly number[],
  size: number,
): ByteSource {
  const roundBytes = turns.reduce((sum, turn) => sum + turn, 0);
  let scratch = new Uint8Array(0);

  function readPart(
    part: ByteSource,
    turnStart: number,
    turn: number,
    offset: number,
    into: Uint8Array,
  ): void {
    const givenBefore = (position: number) =>
      Math.floor(position / roundBytes) * turn +
      Math.min(turn, Math.max(0, (position % roundBytes) - turnStart));
    const first = givenBefore(offset);
    const length = givenBefore(offset + into.length) - first;
    if (length === 0) return;
    if (scratch.length < length) scratch = new Uint8Array(length);
    part.read(first, scratch.subarray(0, length));
    for (let done = 0; done < length;) {
      const within = (first + done) % turn;
      const piece = scratch.subarray(done, Math.min(length, done + turn - within));
      into.set(piece, Math.floor((first + done) / turn) * roundBytes + turnStart + within - offset);
      done += piece.length;
    }
  }

  return {
    size,
    read(offset, into) {
      let turnStart = 0;
      parts.forEach((part, index) => {
        readPart(part, turnStart, turns[index], offset, into);
        turnStart += turns[index];
      });
    },
  };
}
