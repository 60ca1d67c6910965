import { Malformed } from '../../binary/malformed';
import { Block, type Unpacked } from './block';

const END_OF_BLOCK = 0xffffffff;
const SAME_DISTANCE = 2;
/** Matches from further back are one byte longer than they say. */
const NEAR_DISTANCE = 0xd00;

/** Decompresses one UCL NRV2B block, whose control bits come in bytes of their own among the data. */
export function decompressUcl(input: Uint8Array, maxOutput: number): Unpacked {
  const block = new Block(input, maxOutput);
  let control = 0;
  let bitsLeft = 0;

  function bit(): number {
    if (bitsLeft === 0) [control, bitsLeft] = [block.byte(), 8];
    return (control >> --bitsLeft) & 1;
  }

  /** A number of 2 or more: after an implied 1, each of its bits is followed by a bit that says "last". */
  function gamma(): number {
    let value = 1;
    do {
      value = value * 2 + bit();
      if (value > END_OF_BLOCK) throw new Malformed('A number is too long');
    } while (!bit());
    return value;
  }

  let distance = 1;
  for (;;) {
    while (bit()) block.literals(1);
    const high = gamma();
    if (high !== SAME_DISTANCE) {
      const code = (high - 3) * 256 + block.byte();
      if (code === END_OF_BLOCK) return block.result();
      distance = code + 1;
    }
    const length = bit() * 2 + bit() || gamma() + 2;
    block.match(distance, length + (distance > NEAR_DISTANCE ? 2 : 1));
  }
}
