import { describe, expect, it } from 'vitest';
import { parsePattern, parsePlace } from '../../../renderer/grid/queries';
import { formatBit, parseBit, parseRange } from '../../../renderer/paint/rangeText';

describe('a typed range', () => {
  it.each([
    '512-525',
    '512+13',
    '0x200+0xD',
    '[512, 525]',
    '[512, 525)',
    '512..525',
    '512 525',
    '512 to 525',
  ])('reads %s', (text) => expect(parseRange(text, 2112)).toEqual({ start: 512 * 8, end: 525 * 8 }));

  it('takes one byte, and bits', () => {
    expect(parseRange('372', 2112)).toEqual({ start: 2976, end: 2984 });
    expect(parseRange('2057.4+52 bits', 2112)).toEqual({ start: 16460, end: 16512 });
    for (let bit = 0; bit < 24; bit++) expect(parseBit(formatBit(bit))).toBe(bit);
  });

  it.each(['', 'abc', '5-5', '9-3', '-4', '1-2-3', '1.8-4', '0-2113', '1e3'])(
    'refuses "%s" in words',
    (text) => expect(parseRange(text, 2112)).toBeTypeOf('string'),
  );
});

describe('a typed place', () => {
  const place = (text, unit = 'page') =>
    parsePlace(text, unit, { pageSize: 2048, oobSize: 64, pagesPerBlock: 64 }, 2 ** 25);

  it('is in the chosen unit, unless it names another', () => {
    expect(place('3', 'block')).toEqual({ page: 192, offset: 0 });
    expect(place('b3')).toEqual({ page: 192, offset: 0 });
    expect(place(`offset ${2112 * 30_000_000 + 7}`)).toEqual({ page: 30_000_000, offset: 7 });
  });

  it('must lie in the dump', () => {
    expect(place('block 524288')).toBe('The last block is 524,287.');
    expect(place('-1')).toBeTypeOf('string');
  });
});

it('reads a search pattern as UTF-8 or as whole bytes in hex', () => {
  expect([...parsePattern('é', 'text')]).toEqual([0xc3, 0xa9]);
  expect([...parsePattern('0x55, 42 49', 'hex')]).toEqual([0x55, 0x42, 0x49]);
  expect(parsePattern('554', 'hex')).toBeTypeOf('string');
});
