import { Block, type Unpacked } from './block';

const FAR_DISTANCE = 16384;
/** The count of preceding literals that stands for four or more. */
const LONG_RUN = 4;

/**
 * Decompresses one LZO1X block. An opcode's top bits choose the kind of match, and a match's lowest two bits
 * count the literals after it. Opcodes below 16 change their meaning with the count of literals before them.
 */
export function decompressLzo(input: Uint8Array, maxOutput: number): Unpacked {
  const block = new Block(input, maxOutput);

  /** A length field of zero continues in the next bytes, each zero among them adding 255. */
  function lengthIn(opcode: number, mask: number): number {
    if ((opcode & mask) !== 0) return opcode & mask;
    let length = mask;
    let next: number;
    while ((next = block.byte()) === 0) length += 255;
    return length + next;
  }

  let literals = input[0] > 17 ? block.byte() - 17 : 0;
  block.literals(literals);
  for (;;) {
    const opcode = block.byte();
    let trailer = opcode;
    if (opcode >= 64) {
      block.match(block.byte() * 8 + ((opcode >> 2) & 7) + 1, (opcode >> 5) + 1);
    } else if (opcode >= 16) {
      const far = opcode < 32;
      const length = lengthIn(opcode, far ? 7 : 31) + 2;
      trailer = block.byte() | (block.byte() << 8);
      const distance = (trailer >> 2) + (far ? FAR_DISTANCE * (opcode & 8 ? 2 : 1) : 1);
      if (far && distance === FAR_DISTANCE) return block.result();
      block.match(distance, length);
    } else if (literals > 0) {
      const distance = block.byte() * 4 + (opcode >> 2) + 1;
      if (literals >= LONG_RUN) block.match(distance + 2048, 3);
      else block.match(distance, 2);
    } else {
      literals = lengthIn(opcode, 15) + 3;
      block.literals(literals);
      continue;
    }
    literals = trailer & 3;
    block.literals(literals);
  }
}
