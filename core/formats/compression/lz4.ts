import { Block, type Unpacked } from './block';

const MIN_MATCH = 4;

/** One LZ4 block, with no frame round it. Each token's two halves count literals, and then a match. */
export function decompressLz4(input: Uint8Array, maxOutput: number): Unpacked {
  const block = new Block(input, maxOutput);

  /** A half of 15 goes on in the next bytes, for as long as they are 255. */
  function lengthIn(half: number): number {
    let length = half;
    for (let more = half === 15 ? 255 : 0; more === 255; length += more) more = block.byte();
    return length;
  }

  for (;;) {
    const token = block.byte();
    block.literals(lengthIn(token >> 4));
    if (block.atEnd) return block.result();
    const distance = block.byte() + 256 * block.byte();
    block.match(distance, lengthIn(token & 15) + MIN_MATCH);
  }
}
