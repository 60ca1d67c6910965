import { expect, it } from 'vitest';
import { suggestCode } from '../../../core/layout/edits/suggest-code';
import { NAMED_CODES } from '../../../presets/codes';

const suggested = (message, parity) => suggestCode(message * 8, parity * 8, NAMED_CODES)?.code;

it.each([
  [512, 13, 8, 0x201b],
  [516, 7, 4, 0x201b],
  [512, 15, 8, 0x201b],
  [512, 12, 8, 0x201b],
  [512, 26, 16, 0x201b],
  [512, 234 / 8, 18, 0x201b],
  [1024, 42, 24, 0x402b],
  [2080, 30, 16, 0x8003],
])('takes %d bytes with %d of parity for BCH-%d', (message, parity, t, poly) => {
  expect(suggested(message, parity)).toEqual({ kind: 'bch', t, poly });
});

it('prefers a named code that fits exactly', () => {
  expect(suggested(256, 3)).toMatchObject({ kind: 'hamming', step: 256 });
  expect(suggested(512, 3)).toMatchObject({ kind: 'hamming', step: 512 });
  expect(suggested(516, 10)).toMatchObject({ kind: 'rs', t: 4 });
});

it('has no answer without parity, or for a message that no field holds', () => {
  expect(suggested(512, 0)).toBeUndefined();
  expect(suggested(16384, 40)).toBeUndefined();
});
