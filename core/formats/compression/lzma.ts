/** The three wrappers of LZMA data: none, the 13-byte header of .lzma files, and the chunks of LZMA2. */
import { Malformed } from '../../binary/malformed';
import { struct, u32, u64, u8 } from '../../binary/struct';
import { Block, EndsEarly, TooLong, type Unpacked } from './block';
import { LzmaDecoder, lzmaProperties, type LzmaProperties } from './lzma-decoder';

export const LZMA_HEADER = struct('lzma_header', { properties: u8, dictionary_size: u32, size: u64 });
/** All ones: an end mark follows the data. */
export const UNKNOWN_SIZE = 2 ** 64;

export function decompressLzma(input: Uint8Array, maxOutput: number): Unpacked {
  const block = new Block(input, maxOutput);
  const { properties, size } = LZMA_HEADER.read(block.take(LZMA_HEADER.size));
  if (size !== UNKNOWN_SIZE && size > maxOutput)
    throw new TooLong(`It unpacks to more than ${maxOutput} bytes.`);
  const stop = new LzmaDecoder(block).reset(lzmaProperties(properties)).decode(size);
  if (size === UNKNOWN_SIZE ? stop !== 'marked' : block.written !== size)
    throw block.atEnd ? new EndsEarly() : new Malformed('The LZMA data is not as long as its header says.');
  return block.result();
}

/**
 * Data after `skip` bytes, with no size. It ends at `maxOutput`, at an end mark or with the input. In the last case
 * a few zeros may follow its true end, since they cost next to no bits.
 */
export function decompressRawLzma(
  input: Uint8Array,
  maxOutput: number,
  properties: LzmaProperties,
  skip: number,
): Unpacked {
  const block = new Block(input, maxOutput);
  block.take(skip);
  new LzmaDecoder(block).reset(properties).decode(maxOutput);
  return block.result();
}

/** A chunk's first byte. From `packed` on, its low bits are the top of the chunk's size. */
const CONTROL = {
  end: 0,
  storedAfresh: 1,
  stored: 2,
  packed: 0x80,
  newState: 0xa0,
  newProperties: 0xc0,
  afresh: 0xe0,
};

/** Appends the chunks at the block's read position to its output. */
export function readLzma2(block: Block): void {
  const size = () => block.byte() * 256 + block.byte() + 1;
  let dictionary = new LzmaDecoder(block);
  let properties: LzmaProperties | undefined;
  let decoder: LzmaDecoder | undefined;
  for (let control; (control = block.byte()) !== CONTROL.end;) {
    if (control === CONTROL.storedAfresh || control >= CONTROL.afresh) {
      [dictionary, properties, decoder] = [new LzmaDecoder(block), undefined, undefined];
    }
    if (control <= CONTROL.stored) {
      block.literals(size());
      continue;
    }
    const end = block.written + (control & 0x1f) * 0x10000 + size();
    const packedSize = size();
    if (control >= CONTROL.newProperties) properties = lzmaProperties(block.byte());
    if (properties && properties.lc + properties.lp > 4)
      throw new Malformed('These are no LZMA2 properties.');
    if (control >= CONTROL.newState) decoder = properties && dictionary.reset(properties);
    if (control < CONTROL.packed || !decoder) throw new Malformed('An LZMA2 chunk is out of order.');
    const packedEnd = block.read + packedSize;
    decoder.decode(end);
    if (packedEnd > block.input.length) throw new EndsEarly();
    if (block.written !== end || block.read !== packedEnd || !decoder.isFlushed)
      throw new Malformed('An LZMA2 chunk is not as long as its header says.');
  }
}
