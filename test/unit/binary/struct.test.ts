import { describe, expect, test } from 'vitest';
import { bytesAt, uint16At, uint32At, uint64At, uint8At } from '../../../core/binary/bytes';
import { crc32, crc32Le, msbFirstCrc } from '../../../core/binary/crc';
import { hexToBytes } from '../../../core/binary/hex';
import { Malformed } from '../../../core/binary/malformed';
import { arrayOf, bytes, chars, padding, struct, u16, u32, u64 } from '../../../core/binary/struct';
import { cStringAt } from '../../../core/binary/text';

const PAIR = struct('pair', { a: u16, b: u16 });
const RECORD = struct('record', {
  magic: u32,
  unused: padding(1),
  size: u64,
  name: chars(6),
  key: bytes(2),
  pairs: arrayOf(PAIR.field, 1),
});
const VALUE = {
  magic: 0xf1020304,
  size: 2 ** 52 + 5,
  name: 'яд',
  key: Uint8Array.of(9, 8),
  pairs: [{ a: 1, b: 2 }],
};

test.each([
  ['big', 'f1020304 00 0010000000000005 d18fd0b40000 0908 00010002'],
  ['little', '040302f1 00 0500000000001000 d18fd0b40000 0908 01000200'],
] as const)('a struct is read and written %s-endian', (order, digits) => {
  const stored = hexToBytes(digits.replaceAll(' ', ''))!;
  expect(RECORD.read(Uint8Array.of(7, 7, 7, ...stored).subarray(1), 2, order)).toEqual(VALUE);
  expect(RECORD.encode(VALUE, order)).toEqual(stored);
  expect([RECORD.size, RECORD.offsetOf('name')]).toEqual([25, 13]);
  expect(uint64At(stored, 5, order)).toBe(VALUE.size);
});

test('of a struct that is cut short, only whole fields are given', () => {
  expect(PAIR.readWhatFits(Uint8Array.of(1, 0, 2))).toStrictEqual({ a: 1 });
});

describe('a read outside a view is an error, though the buffer behind it goes on', () => {
  const view = new Uint8Array(64).fill(1, 0, 16).subarray(8, 16);
  test.each(
    Object.entries({
      struct: (at) => PAIR.read(view, at),
      uint8: (at) => uint8At(view, at + Math.sign(at)),
      uint16: (at) => uint16At(view, at, 'big'),
      uint32: (at) => uint32At(view, at, 'little'),
      uint64: (at) => uint64At(view, at, 'little'),
      bytes: (at) => bytesAt(view, at, 2),
      string: (at) => cStringAt(view, at),
    }),
  )('%s', (_, read) => {
    for (const at of [-1, 7, NaN]) expect(() => read(at)).toThrow(Malformed);
  });
});

test('the CRCs give the published check values', () => {
  const digits = Buffer.from('123456789');
  expect(crc32(digits.subarray(4), crc32(digits.subarray(0, 4)))).toBe(0xcbf43926);
  expect(crc32Le(0xffffffff, digits)).toBe(0x340bc6d9);
  expect(msbFirstCrc(digits, 32, 0x04c11db7, 0xffffffff)).toBe(0x0376e6e7);
  expect(msbFirstCrc(digits, 16, 0x8005, 0)).toBe(0xfee8);
});

test.each(['a', '0x10', '1g', '10 20'])('"%s" is not bare pairs of hex digits', (text) => {
  expect(hexToBytes(text)).toBeUndefined();
});
