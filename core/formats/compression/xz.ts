/**
 * One xz stream, after XZ Utils' doc/xz-file-format.txt. Every checksum in it is checked.
 *
 *     header | block header, LZMA2 chunks, padding, check | … | index of the blocks | footer
 *
 * The filters for IA-64 and RISC-V are not supported.
 */
import { sha256 } from '@noble/hashes/sha2.js';
import { areUint8ArraysEqual } from 'uint8array-extras';
import { hasSignature, uint32At, uint8At } from '../../binary/bytes';
import { crc32, crc64 } from '../../binary/crc';
import { Malformed } from '../../binary/malformed';
import { Block, type Unpacked } from './block';
import { readLzma2 } from './lzma';
import { undoFilter } from './xz-filters';

export const XZ_MAGIC = '\xfd7zXZ\0';

const CHECK_OFFSET = 7;
const FOOTER_BYTES = 12;
const LZMA2 = 0x21;
const BLOCK_FLAGS = { filterCount: 0x03, packedSize: 0x40, size: 0x80 };

/** By their ids. Each takes the stored check from `block`. */
const CHECKS: Partial<Record<number, (data: Uint8Array, block: Block) => boolean>> = {
  0: () => true,
  1: (data, block) => crc32(data) === uint32At(block.take(4), 0, 'little'),
  4: (data, block) => areUint8ArraysEqual(crc64(data), block.take(8)),
  10: (data, block) => areUint8ArraysEqual(sha256(data), block.take(32)),
};

/** Whether the stream that starts with `head` has a checksum of its content. */
export const xzHasCheck = (head: Uint8Array): boolean => uint8At(head, CHECK_OFFSET) !== 0;

function demand(condition: unknown, what: string): asserts condition {
  if (!condition) throw new Malformed(`The xz stream has a bad ${what}.`);
}

/** Seven bits a byte, the lowest first. */
function number(block: Block): number {
  let value = 0;
  for (let scale = 1, byte = 0x80; byte & 0x80; scale *= 128) {
    demand(scale < 2 ** 63, 'number');
    byte = block.byte();
    value += (byte & 0x7f) * scale;
  }
  return value;
}

const skipPadding = (block: Block) => block.take(-block.read & 3);

function demandCrc(block: Block, from: number, what: string): void {
  const covered = block.input.subarray(from, block.read);
  demand(crc32(covered) === uint32At(block.take(4), 0, 'little'), what);
}

/** Returns the filters to undo after LZMA2, in that order. */
function readBlockHeader(block: Block): { id: number; properties: Uint8Array }[] {
  const start = block.read;
  const fields = new Block(block.take(4 * block.byte() - 1), 0);
  demandCrc(block, start, 'block header');
  const flags = fields.byte();
  if (flags & BLOCK_FLAGS.packedSize) number(fields);
  if (flags & BLOCK_FLAGS.size) number(fields);
  const filters = Array.from({ length: (flags & BLOCK_FLAGS.filterCount) + 1 }, () => ({
    id: number(fields),
    properties: fields.take(number(fields)),
  }));
  demand(filters.pop()?.id === LZMA2, 'chain of filters');
  return filters.reverse();
}

export function decompressXz(input: Uint8Array, maxOutput: number): Unpacked {
  const block = new Block(input, maxOutput);
  demand(hasSignature(block.take(XZ_MAGIC.length), 0, XZ_MAGIC), 'magic');
  const checkHolds = CHECKS[block.take(2)[1]];
  demandCrc(block, XZ_MAGIC.length, 'header');
  demand(checkHolds, 'kind of check');

  const sizes: number[] = [];
  while (uint8At(input, block.read) !== 0) {
    const filters = readBlockHeader(block);
    const start = block.written;
    readLzma2(block);
    const data = block.output.subarray(start, block.written);
    for (const { id, properties } of filters) undoFilter(id, properties, data);
    skipPadding(block);
    demand(checkHolds(data, block), 'checksum');
    sizes.push(data.length);
  }

  const index = block.read++;
  demand(number(block) === sizes.length, 'index');
  for (const size of sizes) demand(number(block) > 0 && number(block) === size, 'index');
  skipPadding(block);
  demandCrc(block, index, 'index');
  demand(hasSignature(block.take(FOOTER_BYTES), FOOTER_BYTES - 2, 'YZ'), 'footer');
  return block.result();
}
