import { Decompress } from 'fzstd';
import { hasSignature } from '../../binary/bytes';
import { Malformed } from '../../binary/malformed';
import { Block, type Unpacked } from './block';

export const ZSTD_MAGIC = '\x28\xb5\x2f\xfd';

/** What RFC 8878 asks every decoder to allow. */
const USUAL_WINDOW = 8 * 1024 * 1024;
const RLE_BLOCK = 1;

/** Steps over one frame. fzstd would go on to whatever follows, and allocate any window that a header asks for. */
function skipFrame(block: Block): void {
  const number = (bytes: number) => block.take(bytes).reduceRight((sum, byte) => sum * 256 + byte, 0);
  if (!hasSignature(block.take(4), 0, ZSTD_MAGIC)) throw new Malformed('This is no zstd frame.');
  const flags = block.byte();
  const isOneSegment = (flags & 0x20) !== 0;
  const window = isOneSegment ? 0 : 2 ** (10 + (block.byte() >> 3));
  if (number([0, 1, 2, 4][flags & 3]) !== 0) throw new Malformed('The zstd frame needs a dictionary.');
  const size = number([Number(isOneSegment), 2, 4, 8][flags >> 6]);
  if (Math.max(window, size) > Math.max(USUAL_WINDOW, block.maxOutput))
    throw new Malformed('The zstd frame is too large.');

  for (let isLast = false; !isLast;) {
    const header = number(3);
    isLast = (header & 1) !== 0;
    block.take(((header >> 1) & 3) === RLE_BLOCK ? 1 : header >> 3);
  }
  if (flags & 0x04) block.take(4);
}

/** One frame. Its checksum, which file systems leave out, is not checked. */
export function decompressZstd(input: Uint8Array, maxOutput: number): Unpacked {
  const block = new Block(input, maxOutput);
  skipFrame(block);
  try {
    new Decompress((piece) => block.append(piece)).push(input.subarray(0, block.read), true);
  } catch (error) {
    throw error instanceof Malformed ? error : new Malformed(`zstd fails: ${(error as Error).message}.`);
  }
  return block.result();
}
