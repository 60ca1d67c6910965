/** Every method is synchronous, writes at most `maxOutput` bytes, and throws `Malformed` for data that is not its own. */
import { Malformed } from '../../binary/malformed';
import type { Unpacked } from './block';
import { inflate } from './deflate';
import { decompressLz4 } from './lz4';
import { decompressLzma, decompressRawLzma } from './lzma';
import type { LzmaProperties } from './lzma-decoder';
import { decompressLzo } from './lzo';
import { decompressRtime } from './rtime';
import { decompressUcl } from './ucl';
import { decompressXz } from './xz';
import { decompressZstd } from './zstd';

export type Decompressor = (input: Uint8Array, maxOutput: number) => Unpacked;

/** The method "lines" makes text of strings that end with a NUL. */
const LINE_FEED = 0x0a;

const METHODS = new Map<string, Decompressor>([
  ['deflate', (input, maxOutput) => inflate('deflate', input, maxOutput)],
  ['zlib', (input, maxOutput) => inflate('zlib', input, maxOutput)],
  ['gzip', (input, maxOutput) => inflate('gzip', input, maxOutput)],
  ['lines', (input) => ({ output: input.map((byte) => byte || LINE_FEED), consumed: input.length })],
  ['lz4', decompressLz4],
  ['lzma', decompressLzma],
  ['lzo', decompressLzo],
  ['rtime', decompressRtime],
  ['ucl', decompressUcl],
  ['xz', decompressXz],
  ['zstd', decompressZstd],
]);

/** Lets a platform put a quicker implementation in a method's place, such as Node's zlib. */
export function replaceMethod(method: string, decompressor: Decompressor): void {
  METHODS.set(method, decompressor);
}

/** The method for LZMA data that states neither its properties nor its size, and starts after `skip` bytes. */
export function rawLzma({ lc, lp, pb }: LzmaProperties, skip = 0): string {
  return `lzma:${lc},${lp},${pb},${skip}`;
}

export const isKnownMethod = (method: string): boolean => METHODS.has(method) || method.startsWith('lzma:');

/** Unpacks the stream that `input` starts with. Other bytes may follow it, unless the method is LZ4 or raw LZMA. */
export function unpack(method: string, input: Uint8Array, maxOutput: number): Unpacked {
  if (method.startsWith('lzma:')) {
    const [lc, lp, pb, skip] = method.slice('lzma:'.length).split(',').map(Number);
    return decompressRawLzma(input, maxOutput, { lc, lp, pb }, skip);
  }
  const decompressor = METHODS.get(method);
  if (!decompressor) throw new Malformed(`The compression "${method}" is not supported.`);
  return decompressor(input, maxOutput);
}

export function decompress(method: string, input: Uint8Array, maxOutput: number): Uint8Array {
  return unpack(method, input, maxOutput).output;
}
