import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Malformed, unlessMalformed } from '../../../core/binary/malformed';
import { decompress, rawLzma, unpack } from '../../../core/formats/compression';
import { Random } from '../../../core/random';
import { useNativeZlib } from '../../../electron/engine/native-zlib';
import { mutate } from '../../support/mutate';

const random = new Random(1);
const TEXT = readFileSync(import.meta.filename);
/** Bytes that look like calls in every instruction set. */
const CODE = Uint8Array.from({ length: 60_000 }, () =>
  random.pick([
    0,
    0,
    0xff,
    0xe8,
    0xe9,
    0xeb,
    0x48,
    0x01,
    0xf0,
    0xf8,
    0x40,
    0x7f,
    0x94,
    0x90,
    random.below(256),
  ]),
);
const MIXED = Buffer.concat([TEXT, random.bytes(70_000), Buffer.alloc(2_200_000), CODE, TEXT]);

const through =
  (command: string) =>
  (input: Uint8Array): Buffer => {
    const [program, ...options] = command.split(' ');
    return execFileSync(program, options, { input, maxBuffer: Infinity });
  };

const PACKERS = [
  ['deflate', '', deflateRawSync],
  ['zlib', '', deflateSync],
  ['gzip', '', gzipSync],
  ['xz', 'CRC-64', through('xz -1')],
  ['xz', 'CRC-32, in blocks', through('xz -C crc32 -T2 --block-size=50000 --lzma2=preset=0,lc=1,lp=3,pb=0')],
  ['xz', 'SHA-256', through('xz -0 -C sha256')],
  ['lzma', '', through('xz -1 -F lzma')],
  ['zstd', '', through('zstd -3')],
] as const;

const same = (a: Uint8Array, b: Uint8Array) => Buffer.compare(a, b) === 0;

describe.each(PACKERS)('%s %s', (method, _, pack) => {
  const small = pack(TEXT);

  test('unpacks what its own tool packed, and finds its end', () => {
    for (const plain of [MIXED, TEXT, Buffer.alloc(0)]) {
      const packed = pack(plain);
      const { output, consumed } = unpack(method, Buffer.concat([packed, packed]), plain.length);
      expect([same(output, plain), consumed]).toEqual([true, packed.length]);
    }
  });

  test('refuses to write too much, or to read past the end', () => {
    expect(() => decompress(method, small, TEXT.length - 1)).toThrow(Malformed);
    for (const length of [0, 5, 100, small.length - 1])
      expect(() => decompress(method, small.subarray(0, length), TEXT.length)).toThrow(Malformed);
  });

  test('refuses damage, or has no checksum', () => {
    for (let round = 0; round < 200; round++) {
      const output = unlessMalformed(() => decompress(method, mutate(new Uint8Array(small), random), 20_000));
      if (output && ['zlib', 'gzip', 'xz'].includes(method)) expect(same(output, TEXT)).toBe(true);
    }
  });
});

test.each(['x86', 'x86=start=4096', 'powerpc', 'arm', 'armthumb', 'arm64', 'sparc', 'delta=dist=3 --x86'])(
  'xz undoes the filter %s',
  (filter) => {
    const packed = through(`xz -C none --${filter} --lzma2=preset=0`)(CODE);
    expect(same(decompress('xz', packed, CODE.length), CODE)).toBe(true);
  },
);

test('LZMA matches reach back over stored chunks, and over the pieces that its kernel takes', () => {
  const noise = random.bytes(200_000);
  const nibbles = random.bytes(1_500_000).map((byte) => byte & 15);
  const plain = Buffer.concat([noise, TEXT, nibbles, noise, random.bytes(200_000), nibbles, noise]);
  for (const method of ['xz', 'lzma']) {
    const packed = through(`xz -3 -F ${method}`)(plain);
    expect(packed.length).toBeLessThan(1_400_000);
    expect(same(decompress(method, packed, plain.length), plain)).toBe(true);
  }
});

test('LZMA goes on after a stream that outgrew the memory it keeps', () => {
  for (const plain of [Buffer.alloc(40_000_000, TEXT), TEXT])
    expect(same(decompress('xz', through('xz -0 -C crc32')(plain), plain.length), plain)).toBe(true);
});

test('raw LZMA ends at its size or its end mark', () => {
  const packed = through('xz -F raw --lzma1=preset=0,lc=0,lp=0,pb=0')(TEXT);
  const method = rawLzma({ lc: 0, lp: 0, pb: 0 });
  for (const max of [TEXT.length, 100_000]) expect(same(decompress(method, packed, max), TEXT)).toBe(true);
});

test.each([
  ['lz4', [0x1f, 0x61, 1, 0, 1, 0x20, 0x62, 0x63], `${'a'.repeat(21)}bc`],
  ['rtime', [0x61, 0, 0x62, 0, 0x61, 4, 0x63, 1], 'abababaca'],
])('%s repeats bytes over themselves', (method, packed, plain) => {
  expect(Buffer.from(decompress(method, Uint8Array.from(packed), plain.length)).toString()).toBe(plain);
});

test("Node's zlib stands in with the same results and refusals", () => {
  useNativeZlib();
  const packed = deflateSync(TEXT);
  const { output, consumed } = unpack('zlib', Buffer.concat([packed, packed]), TEXT.length);
  expect([same(output, TEXT), consumed]).toEqual([true, packed.length]);
  expect(() => decompress('zlib', packed, TEXT.length - 1)).toThrow(Malformed);
  expect(() => decompress('zlib', packed.subarray(0, -1), TEXT.length)).toThrow(Malformed);
});
