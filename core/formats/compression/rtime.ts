import { Block, type Unpacked } from './block';

/**
 * JFFS2's own method: pairs of a byte and a count. After the byte, that many more are copied from where the same
 * byte last stood. It has no end mark, so `size` must be exact.
 */
export function decompressRtime(input: Uint8Array, size: number): Unpacked {
  const block = new Block(input, size);
  const positionAfter = new Uint32Array(256);
  while (block.written < size) {
    const [value, count] = [block.byte(), block.byte()];
    block.put(value);
    const distance = block.written - positionAfter[value];
    positionAfter[value] = block.written;
    block.match(distance, count);
  }
  return block.result();
}
