import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { removeCodeword, updateCodeword } from '../../../core/layout/edits/codewords';
import { moveItem } from '../../../core/layout/edits/lists';
import {
  belongsToCodeword,
  moveEdge,
  paint,
  removePart,
  resizeRange,
} from '../../../core/layout/edits/paint';
import { bitLength, byteRange, union } from '../../../core/layout/ranges';
import { roleMap, ROLES, segmentAtBit } from '../../../core/layout/roles';
import { blank, inBytes, painted } from './support';

const reversed = (layout) => updateCodeword(layout, 0, (c) => ({ ...c, message: moveItem(c.message, 0, 1) }));

describe('paint', () => {
  it('makes codeword 1 with the first stroke', () => {
    const layout = painted(blank(), ['data', 0, 512]);
    expect(layout.codewords).toEqual([{ message: [byteRange(0, 512)], parity: [] }]);
    expect(inBytes(layout.user)).toEqual([[0, 512]]);
  });

  it('keeps address order whatever the order of the strokes', () => {
    const layout = painted(blank(), ['data', 600, 700, 1], ['data', 465, 517], ['data', 0, 464]);
    expect(inBytes(layout.user)).toEqual([
      [0, 464],
      [465, 517],
      [600, 700],
    ]);
    expect(inBytes(layout.codewords[0].message)).toEqual([
      [0, 464],
      [465, 517],
    ]);
  });

  it('keeps an order that the user chose', () => {
    const chosen = reversed(painted(blank(), ['data', 0, 512], ['protected', 2050, 2054]));
    const layout = painted(chosen, ['protected', 2054, 2056], ['protected', 500, 512], ['data', 600, 601]);
    expect(inBytes(layout.codewords[0].message)).toEqual([
      [2050, 2056],
      [0, 512],
      [600, 601],
    ]);
    expect(inBytes(layout.user)).toEqual([
      [0, 500],
      [600, 601],
    ]);
  });

  it('lets spare bytes stay protected', () => {
    const layout = painted(blank(), ['data', 0, 516], ['spare', 512, 520]);
    expect(inBytes(layout.codewords[0].message)).toEqual([[0, 516]]);
    expect([inBytes(layout.user), inBytes(layout.spare)]).toEqual([[[0, 512]], [[512, 520]]]);
  });

  it('stops at the end of the page', () => {
    expect(inBytes(painted(blank(), ['user', 2100, 9000]).user)).toEqual([[2100, 2112]]);
  });

  it('leaves each bit with the role of the last stroke over it, in one range only', () => {
    const bit = fc.nat(160);
    const role = fc.constantFrom(...ROLES.filter((each) => each !== 'spare' && each !== 'field'));
    const strokes = fc.array(fc.tuple(bit, bit, role, fc.nat(2)), { maxLength: 12 });
    const property = fc.property(strokes, (all) => {
      const expected = Array(160).fill('none');
      let layout = blank(16, 4);
      for (const [start, end, role, codeword] of all) {
        layout = paint(layout, { start, end }, role, codeword);
        expected.fill(belongsToCodeword(role) ? `${role}${codeword}` : role, start, end);
      }
      const segments = expected.map((_, at) => segmentAtBit(roleMap(layout), at));
      expect(segments.map(({ role, codeword }) => `${role}${codeword ?? ''}`)).toEqual(expected);
      const ranges = layout.codewords.flatMap(({ message, parity }) => [...message, ...parity]);
      expect(bitLength(ranges)).toBe(bitLength(union(ranges)));
      expect(layout.user).toEqual(union(layout.user));
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe('changing ranges', () => {
  const layout = painted(blank(), ['data', 0, 512], ['parity', 512, 525], ['data', 528, 1040, 1]);

  it('moves an edge either way', () => {
    expect(moveEdge(layout, 512 * 8, 516 * 8)).toEqual(painted(layout, ['data', 512, 516]));
    expect(inBytes(moveEdge(layout, 512 * 8, 510 * 8).codewords[0].parity)).toEqual([[510, 525]]);
    expect(inBytes(moveEdge(layout, 525 * 8, 519 * 8).codewords[0].parity)).toEqual([[512, 519]]);
    expect(inBytes(moveEdge(layout, 0, 80).user)).toEqual([
      [10, 512],
      [528, 1040],
    ]);
  });

  it('resizes a range in its place, with its user data', () => {
    const split = reversed(painted(layout, ['protected', 2050, 2054]));
    const resized = resizeRange(split, 0, 'message', 1, byteRange(4, 514));
    expect(inBytes(resized.codewords[0].message)).toEqual([
      [2050, 2054],
      [4, 514],
    ]);
    expect(inBytes(resized.codewords[0].parity)).toEqual([[514, 525]]);
    expect(inBytes(resized.user)).toEqual([
      [4, 514],
      [528, 1040],
    ]);
    expect(resizeRange(split, 0, 'message', 0, byteRange(2060, 2064)).user).toEqual(split.user);
  });

  it('stops exporting what is removed', () => {
    expect(inBytes(removePart(layout, 0, 'message', 0).user)).toEqual([[528, 1040]]);
    expect(removeCodeword(layout, 1)).toEqual(painted(blank(), ['data', 0, 512], ['parity', 512, 525]));
  });
});

describe('a spare field', () => {
  const tagged = paint(painted(blank(), ['protected', 2050, 2060]), byteRange(2052, 2056), 'field');
  const rangesOf = ({ spareFields }) => spareFields.map(({ ranges }) => inBytes(ranges));

  it('comes with its first stroke, and stays protected', () => {
    expect(inBytes(tagged.codewords[0].message)).toEqual([[2050, 2060]]);
    expect(roleMap(tagged).segments[2]).toEqual({
      ...byteRange(2052, 2056),
      role: 'field',
      field: 0,
      fieldName: 'field1',
      codeword: 0,
    });
  });

  it('gives way to another field and to the eraser, but not to protection', () => {
    expect(rangesOf(paint(tagged, byteRange(2054, 2058), 'field', 1))).toEqual([
      [[2052, 2054]],
      [[2054, 2058]],
    ]);
    expect(rangesOf(painted(tagged, ['none', 2052, 2053]))).toEqual([[[2053, 2056]]]);
    expect(painted(tagged, ['protected', 2050, 2060])).toEqual(tagged);
  });

  it('follows its edge both ways', () => {
    expect(rangesOf(moveEdge(tagged, 2056 * 8, 2058 * 8))).toEqual([[[2052, 2058]]]);
    expect(rangesOf(moveEdge(tagged, 2056 * 8, 2054 * 8))).toEqual([[[2052, 2054]]]);
  });
});

describe('roleMap', () => {
  it('follows user order and swaps to the output', () => {
    const map = roleMap({ ...blank(), user: [byteRange(2040, 2050), byteRange(10, 20)], swaps: [[0, 2048]] });
    expect([2040, 2048, 0, 10, 20].map((offset) => map.outputOfByte[offset])).toEqual([0, -1, 8, 10, -1]);
    expect([...map.byteOfOutput.subarray(7, 11)]).toEqual([2047, 0, 2049, 10]);
  });

  it('handles data that starts inside a byte', () => {
    const map = roleMap({ ...blank(), user: [byteRange(0, 2), { start: 34, end: 50 }] });
    expect([...map.byteOfOutput]).toEqual([0, 1, 4, 5]);
  });

  it('leaves out what lies beyond the page', () => {
    const { segments } = roleMap({ ...blank(), user: [byteRange(2100, 1e12)] });
    expect(inBytes(segments)).toEqual([
      [0, 2100],
      [2100, 2112],
    ]);
  });
});
